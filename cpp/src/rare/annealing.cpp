#include "rare/annealing.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>

#include "polarspectrum/form.hpp"

namespace polarspectrum {
namespace {

constexpr double kLeastEffectiveShare = 0.7;  // of the frames, below which they are resampled
constexpr int kMovesForEachShift = 4;
// Over the root of the logarithm of the rate's fall. No one stride suits all kinds of error: 0.8 to
// 1.2 was best for SC at length 1024, and 1.2 to 1.8 for a list at length 256.
constexpr double kStrides[] = {0.65, 1.0, 1.5};
// The weights depend on a frame's sum and radius alone. To move those faster than the rest lowers a
// run's variance tenfold at length 1024 and above. At 128 it changes nothing.
constexpr double kSumStride = 1.7;

// Min-sum ignores the scale of a frame, so frames may grow as the amplitude rises. To grow with
// the root of 1 + (a / unit)^2 takes the most spread out of their weights.
struct Growth {
  explicit Growth(const std::vector<int>& copies) {
    for (const int count : copies) {
      positions += count > 0 ? 1 : 0;
      length += std::max(count, 0);
    }
  }
  [[nodiscard]] double unit() const { return std::sqrt(2 * positions / length); }
  [[nodiscard]] double scale(double a) const { return std::hypot(1.0, a / unit()); }
  [[nodiscard]] double length_to(double a) const {
    return std::sqrt(2 * positions) * std::asinh(a / unit());
  }
  [[nodiscard]] double amplitude_at(double along) const {
    return unit() * std::sinh(along / std::sqrt(2 * positions));
  }

  double positions = 0;
  double length = 0;
};

class AnnealingRun final : public Run {
 public:
  AnnealingRun(const Annealing& annealing, std::uint64_t seed)
      : setting_(annealing),
        copies_(annealing.reception.copies()),
        growth_(copies_),
        random_(seed),
        population_(copies_, annealing.frames, annealing.reception.simd),
        judge_(annealing.reception, annealing.start, random_,
               [this](Frame frame, Winner winner) { note(frame, winner); }),
        noise_(annealing.errors.failing, copies_),
        proposed_(population_.batches),
        lanes_(proposed_.size()),
        is_ml_(population_.frames()),
        would_be_ml_(is_ml_),
        errors_(population_.frames()),
        scales_(population_.frames(), 1) {
    const std::string& simd = annealing.reception.simd;
    if (annealing.errors.with) with_.emplace(*annealing.errors.with, copies_, simd);
    for (const Lead& lead : annealing.errors.without) without_.emplace_back(lead, copies_, simd);
  }

  bool step() override {
    if (drawn_ < setting_.draws) return with_ ? find_leads(with_->steepness()) : draw();
    ++sweeps_;
    const std::vector<double>& wanted = setting_.amplitudes;
    const double next =
        growth_.amplitude_at(growth_.length_to(setting_.start) + (sweeps_ / setting_.sweeps));
    while (rates.size() < wanted.size() && wanted[rates.size()] <= next) {
      rates.push_back(rates_at(wanted[rates.size()]));
    }
    if (rates.size() == wanted.size()) return false;
    population_.weights = weights_at(next);
    for (double& scale : scales_) scale *= growth_.scale(next) / growth_.scale(amplitude_);
    amplitude_ = next;
    if (!settle()) return false;
    const double fall = std::log(drawn_ / std::min(drawn_share_, 1.0)) +
                        (setting_.weight * (next - setting_.start) * (next + setting_.start) / 2);
    const double stride = kStrides[sweeps_ % std::size(kStrides)];
    rescale();
    // The sum is free to move where errors hardly depend on it, as in a long code.
    const double freedom = std::sqrt(growth_.length) / (setting_.weight * next);
    move(stride / std::sqrt(1 + fall), kSumStride * stride * freedom * std::min(freedom, 1.0),
         true);
    return true;
  }

  void add_to(Statistics& statistics) const override {
    judge_.add_to(statistics);
    statistics["moves taken"] += taken_;
  }

 private:
  [[nodiscard]] double sum_of(int k) const {
    return scales_[k] * population_.batches[k / kRowLanes].sum.lane[k % kRowLanes];
  }
  [[nodiscard]] double squares_of(int k) const {
    return scales_[k] * scales_[k] * population_.batches[k / kRowLanes].squares.lane[k % kRowLanes];
  }

  // Each frame keeps its last error, and weighs as many as it had. Returns whether the run goes on.
  bool draw() {
    amplitude_ = setting_.start;
    if (setting_.errors.failing.empty()) {
      move(1, 1, true);
    } else {
      draw_winners();
    }
    for (int k = 0; k < population_.frames(); ++k) errors_[k] += test_lane(k) ? 1 : 0;
    if (++drawn_ < setting_.draws) return true;
    for (int k = 0; k < population_.frames(); ++k) {
      population_.weights[k] = drawn_share_ * errors_[k] / static_cast<double>(drawn_);
    }
    return settle(1);
  }

  // Importance sampling, as for light errors: only the word that was drawn may be the winner.
  void draw_winners() {
    drawn_share_ = noise_.union_bound(amplitude_);
    noise_.draw(population_, amplitude_, random_, proposed_);
    std::fill(lanes_.begin(), lanes_.end(), 0);
    frames += judge_.judge(proposed_, std::vector<LaneMask>(lanes_.size(), ~LaneMask{0}));
    accept();
  }

  // In place of the draws, subset simulation from no signal at all.
  bool find_leads(double root) {
    drawn_ = setting_.draws;
    if (!cull(crank_nicolson(0, 1), false)) return false;
    while (amplitude_ < setting_.start) {
      const double depth = 1 + (root * amplitude_);
      const double shift = std::min(0.5 / (root * depth), setting_.start - amplitude_);
      amplitude_ = std::min(amplitude_ + (0.5 / (root * depth)), setting_.start);
      if (!cull({1, shift, 0}, false)) return false;
      for (int k = 0; k < kMovesForEachShift; ++k) move(1.5 / depth, 0, false);
    }
    return cull({1, 0, 0}, true);
  }

  // Every frame takes this step, and those that then fail the test lose their weight.
  bool cull(const Step& step, bool decodes) {
    try_steps(std::vector(lanes_.size(), step), decodes);
    population_.batches.swap(proposed_);
    is_ml_ = would_be_ml_;
    for (int k = 0; k < population_.frames(); ++k) {
      if (!test_lane(k)) population_.weights[k] = 0;
    }
    return settle(1);
  }

  // A Crank-Nicolson step, with a stride of its own for the sum of the frame.
  void move(double stride, double sum_stride, bool decodes) {
    stride = std::min(stride, 1.0);
    sum_stride = std::clamp(sum_stride, stride, 1.0);
    const double keep = std::sqrt(1 - (stride * stride));
    const double less = keep - std::sqrt(1 - (sum_stride * sum_stride));
    const double more = std::sqrt(((sum_stride * sum_stride) - (stride * stride)) / growth_.length);
    std::vector<Step> steps(lanes_.size(), crank_nicolson(amplitude_, stride));
    for (int k = 0; k < population_.frames(); ++k) {
      Step& step = steps[k / kRowLanes];
      step.keep.lane[k % kRowLanes] *= static_cast<float>(scales_[k]);
      if (more == 0) continue;
      const double excess = (sum_of(k) / growth_.length) - amplitude_;
      step.drift.lane[k % kRowLanes] +=
          static_cast<float>((more * random_.normal()) - (less * excess));
    }
    try_steps(steps, decodes);
    accept();
  }

  // The proposed frames of `lanes_` replace the present ones.
  void accept() {
    for (std::size_t k = 0; k < lanes_.size(); ++k) {
      population_.take(static_cast<int>(k), proposed_[k], lanes_[k]);
      taken_ += __builtin_popcount(lanes_[k]);
    }
    for (int k = 0; k < population_.frames(); ++k) {
      if (!test_lane(k)) continue;
      is_ml_[k] = would_be_ml_[k];
      scales_[k] = 1;
    }
  }

  // A Metropolis move along each frame's radius, which needs no decoder.
  void rescale() {
    // Six deviations of the radius's logarithm. It must not depend on the frame.
    const double reach =
        6 / std::sqrt((2 * growth_.positions) + (amplitude_ * amplitude_ * growth_.length));
    for (int k = 0; k < population_.frames(); ++k) {
      const double squares = squares_of(k);
      const double step = reach * (random_.fraction() - 0.5);
      const double grown = std::exp(step);
      const double gain = (growth_.positions * step) + ((grown - 1) * amplitude_ * sum_of(k)) -
                          (((grown * grown) - 1) * squares / 2);
      if (random_.fraction() < std::exp(gain)) scales_[k] *= grown;
    }
  }

  // Leaves in `lanes_` the proposed frames that have the lead if they must. If it `decodes`,
  // only the errors of the class.
  void try_steps(const std::vector<Step>& steps, bool decodes) {
    std::vector<LaneMask> open(lanes_.size(), ~LaneMask{0});
    for (std::size_t k = 0; k < open.size(); ++k) {
      population_.propose(static_cast<int>(k), steps[k], random_, proposed_[k]);
      if (with_) open[k] = with_->frames_with(proposed_[k]);
      for (LeadTest& test : without_)
        open[k] &= decodes ? ~test.frames_with(proposed_[k]) : open[k];
      lanes_[k] = decodes ? 0 : open[k];
    }
    if (decodes) frames += judge_.judge(proposed_, open);
  }

  bool is_of_class(int frame, Winner winner) {
    const ErrorClass& errors = setting_.errors;
    const int weight = winner.x == nullptr ? 0 : sent_weight(winner.x, copies_);
    const bool is_failing = winner.fails && weight > 0 && weight <= errors.failing_weight;
    if (errors.failing.empty()) return winner.is_ml() ? weight > errors.light_weight : !is_failing;
    return is_failing && (drawn_ >= setting_.draws || noise_.is_word_of(frame, winner.x));
  }

  void note(Frame frame, Winner winner) {
    if (!is_of_class(static_cast<int>(frame), winner)) return;
    lanes_[frame / kRowLanes] |= LaneMask{1} << (frame % kRowLanes);
    would_be_ml_[frame] = winner.is_ml();
  }

  [[nodiscard]] bool test_lane(int frame) const {
    return ((lanes_[frame / kRowLanes] >> (frame % kRowLanes)) & 1) != 0;
  }

  // Resamples if the weights are uneven. Returns whether the run goes on.
  bool settle(double least_share = kLeastEffectiveShare) {
    const std::vector<double>& weights = population_.weights;
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    const double squares = std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0);
    if (sum < std::max(setting_.least_rate, kLeastRate) * population_.frames()) return false;
    if (sum * sum < least_share * squares * population_.frames()) {
      population_.resample(random_, [this](int to, int from) {
        is_ml_[to] = is_ml_[from];
        scales_[to] = scales_[from];
      });
    }
    return true;
  }

  // Each weight, times the density of its grown frame at `next` over that of the frame as it is.
  [[nodiscard]] std::vector<double> weights_at(double next) const {
    const double grown = growth_.scale(next) / growth_.scale(amplitude_);
    const double common = (growth_.positions * std::log(grown)) -
                          (growth_.length * (next - amplitude_) * (next + amplitude_) / 2);
    const double of_sum = (next * grown) - amplitude_;
    const double of_squares = ((grown * grown) - 1) / 2;
    std::vector<double> weights = population_.weights;
    for (int k = 0; k < population_.frames(); ++k) {
      weights[k] *= std::exp(common + (of_sum * sum_of(k)) - (of_squares * squares_of(k)));
    }
    return weights;
  }

  Rates rates_at(double amplitude) {
    const std::vector<double> weights = weights_at(amplitude);
    Rates found;
    for (int k = 0; k < population_.frames(); ++k) {
      found.errors += weights[k] / population_.frames();
      if (is_ml_[k]) found.ml_errors += weights[k] / population_.frames();
    }
    found.undetected_errors = found.ml_errors;
    const double share = found.errors / kExaminedErrors;
    double owed = random_.fraction() * share;
    for (int k = 0; setting_.examines && share > 0 && k < population_.frames(); ++k) {
      owed += weights[k] / population_.frames();
      while (owed >= share) {
        owed -= share;
        const Judgement judgement = judge_.examine(population_.batches, k);
        found.bit_errors += share * judgement.bit_errors;
        if (judgement.is_valid && !is_ml_[k]) found.undetected_errors += share;
      }
    }
    return found;
  }

  const Annealing& setting_;
  const std::vector<int>& copies_;
  Growth growth_;
  RandomStream random_;
  Population population_;
  BatchJudge judge_;
  WinningNoise noise_;
  std::vector<Batch> proposed_;
  std::vector<LaneMask> lanes_;
  std::vector<bool> is_ml_, would_be_ml_;
  std::optional<LeadTest> with_;
  std::vector<LeadTest> without_;
  std::vector<int> errors_;     // among the draws of each frame
  std::vector<double> scales_;  // a frame is what the population holds, times this
  double amplitude_ = 0;
  double drawn_share_ = 1;  // the weight of a frame that is drawn
  std::int64_t drawn_ = 0, sweeps_ = 0, taken_ = 0;
};

}  // namespace

MakeRun annealing_runs(Annealing annealing) {
  check_reception(annealing.reception, annealing.frames);
  if (annealing.draws < 1) throw std::invalid_argument("a run needs a draw");
  check_shells(annealing.errors.failing, annealing.reception.copies());
  if (!annealing.errors.failing.empty() &&
      (annealing.errors.with || !annealing.errors.without.empty())) {
    throw std::invalid_argument("a class of failing words cannot have leads");
  }
  check_amplitudes(annealing.amplitudes);
  check_amplitudes({annealing.start, annealing.amplitudes[0]});
  for (const double each : {annealing.sweeps, annealing.weight}) {
    if (std::isnan(each) || each < 0.01 || each > 1e6) {
      throw std::invalid_argument("sweeps and weight must be from 0.01 to 1e6");
    }
  }
  return [setting = std::make_shared<const Annealing>(std::move(annealing))](std::uint64_t seed) {
    return std::make_unique<AnnealingRun>(*setting, seed);
  };
}

double thermodynamic_length(const std::vector<int>& copies, double from, double to) {
  if (sent_length(copies) == 0) return 0;
  const Growth growth(copies);
  return growth.length_to(to) - growth.length_to(from);
}

}  // namespace polarspectrum
