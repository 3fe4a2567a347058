// Errors that return different words are disjoint. So their rate is the union bound, times the
// share of frames, drawn so that one word wins, in which the decoder returns that very word.

#include "rare/light_errors.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

namespace polarspectrum {
namespace {

double gaussian_tail(double z) { return std::erfc(z / std::sqrt(2.0)) / 2; }

class LightRun final : public Run {
 public:
  LightRun(const LightErrors& errors, std::uint64_t seed)
      : setting_(errors),
        copies_(errors.reception.copies()),
        random_(seed),
        population_(copies_, errors.frames, errors.reception.simd),
        judge_(errors.reception, errors.amplitudes[0], random_,
               [this](Frame frame, const Limb* winner) { note(frame, winner); }),
        batches_(population_.batches),
        words_(population_.frames()) {}

  bool step() override {
    const double amplitude = setting_.amplitudes[rates.size()];
    std::vector<double> bounds;  // over the shells so far
    bounds.reserve(setting_.shells.size());
    double bound = 0;
    for (const Shell& shell : setting_.shells) {
      bounds.push_back(bound += shell.count * gaussian_tail(amplitude * std::sqrt(shell.weight)));
    }
    if (bound < kLeastRate) return false;
    for (std::size_t k = 0; k < batches_.size(); ++k) {
      population_.propose(static_cast<int>(k), crank_nicolson(amplitude, 1), random_, batches_[k]);
    }
    for (int frame = 0; frame < population_.frames(); ++frame) {
      const double along = (frame + random_.fraction()) / population_.frames() * bound;
      const auto at = std::upper_bound(bounds.begin(), bounds.end() - 1, along) - bounds.begin();
      let_win(frame, setting_.shells[at], amplitude);
    }
    hits_.clear();
    frames += judge_.judge(batches_, std::vector<LaneMask>(batches_.size(), ~LaneMask{0}));
    const double rate = bound * static_cast<double>(hits_.size()) / population_.frames();
    rates.push_back({rate, rate, rate, setting_.examines ? rate * mean_bit_errors() : 0});
    return rates.size() < setting_.amplitudes.size();
  }

  void add_to(Statistics& statistics) const override { judge_.add_to(statistics); }

 private:
  // Changes the noise along a word of the shell alone, so that the sum over that word is negative.
  void let_win(int frame, const Shell& shell, double amplitude) {
    const Limb* x = words_[frame] = shell.sample[random_.below(shell.sample.rows())];
    const double edge = amplitude * std::sqrt(shell.weight);
    const double beyond = std::max(gaussian_tail(edge) * (1 - random_.fraction()), 1e-300);
    const double z = std::sqrt(2.0) * boost::math::erfc_inv(2 * beyond);
    Batch& batch = batches_[frame / kRowLanes];
    double shift = (edge - z) * std::sqrt(shell.weight);
    for_each_bit(x, shell.sample.limbs(), [&](int j) { shift -= batch.at(j, frame % kRowLanes); });
    for_each_bit(x, shell.sample.limbs(), [&](int j) {
      batch.at(j, frame % kRowLanes) +=
          static_cast<float>(shift * std::max(copies_[j], 0) / shell.weight);
    });
  }

  void note(Frame frame, const Limb* winner) {
    if (winner == nullptr) return;
    difference_.assign(winner, winner + limbs_for(static_cast<int>(copies_.size())));
    add_limbs(difference_.data(), words_[frame], static_cast<int>(difference_.size()));
    if (sent_weight(difference_.data(), copies_) == 0) hits_.push_back(static_cast<int>(frame));
  }

  double mean_bit_errors() {
    random_.shuffle(hits_);
    hits_.resize(std::min<std::size_t>(hits_.size(), kExaminedErrors));
    double mean = 0;
    for (const int frame : hits_) {
      mean += judge_.examine(batches_, frame).bit_errors / static_cast<double>(hits_.size());
    }
    return mean;
  }

  const LightErrors& setting_;
  const std::vector<int>& copies_;
  RandomStream random_;
  Population population_;
  BatchJudge judge_;
  std::vector<Batch> batches_;
  std::vector<const Limb*> words_;  // of each frame
  std::vector<int> hits_;
  std::vector<Limb> difference_;
};

}  // namespace

int sent_weight(const Limb* x, const std::vector<int>& copies) {
  int weight = 0;
  for_each_bit(x, limbs_for(static_cast<int>(copies.size())),
               [&](int j) { weight += std::max(copies[j], 0); });
  return weight;
}

MakeRun light_error_runs(LightErrors errors) {
  const std::vector<int>& copies = errors.reception.copies();
  check_reception(errors.reception, errors.frames);
  check_amplitudes(errors.amplitudes);
  for (const Shell& shell : errors.shells) {
    bool is_fair = shell.weight > 0 && shell.sample.rows() > 0 && shell.count <= 1e18 &&
                   shell.count >= shell.sample.rows();
    for (int k = 0; k < shell.sample.rows(); ++k) {
      is_fair = is_fair && sent_weight(shell.sample[k], copies) == shell.weight;
    }
    if (!is_fair) {
      throw std::invalid_argument("the words of weight " + std::to_string(shell.weight) +
                                  " do not match that weight or their count");
    }
  }
  return [setting = std::make_shared<const LightErrors>(std::move(errors))](std::uint64_t seed) {
    return std::make_unique<LightRun>(*setting, seed);
  };
}

}  // namespace polarspectrum
