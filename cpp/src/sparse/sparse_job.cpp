#include "sparse/sparse_job.hpp"

#include <algorithm>
#include <map>
#include <random>
#include <stdexcept>
#include <utility>

#include "polarspectrum/interrupt.hpp"
#include "run/stopwatch.hpp"
#include "sets/scheme.hpp"

namespace polarspectrum {
namespace {

// Goes depth first, a one before a zero. So each one that it has decided has a zero that waits.
class SparseWorker final : public Worker {
 public:
  SparseWorker(const Growth& root, int size, WordSink words)
      : growth(root), forced_(root.decisions().size()), size_(size), words_(std::move(words)) {}

  void start(const Part& part) override {
    while (growth.decisions().size() > forced_) growth.undo();
    for (const int number : numbers_in(part, '.')) {
      if (!growth.is_open(number / 2)) {
        throw std::invalid_argument(in_quotes(part) + " is no part of this count");
      }
      growth.decide({number / 2, number % 2 == 1});
    }
    base_ = growth.decisions().size();
    waiting_ = 1;
  }

  // Decides a further one, if there can be one.
  bool descend() {
    ++steps_;
    const int position = growth.next_position();
    if (position < 0) return false;
    growth.decide({position, true});
    ++waiting_;
    return true;
  }

  // Goes on with the zero that has waited least.
  void retreat() {
    if (--waiting_ == 0) return;
    while (!growth.decisions().back().is_one) growth.undo();
    const int position = growth.decisions().back().position;
    growth.undo();
    growth.decide({position, false});
  }

  // A word counts only when all that contain it are done, since until then it is in a part.
  int run(Work amount) override {
    for (const Work until = work() + amount; waiting_ > 0 && work() < until;) {
      if (descend()) continue;
      if (growth.is_word()) count();
      retreat();
    }
    return waiting_;
  }

  void give(Share share, const Receiver& receiver) override {
    const std::vector<Growth::Decision>& decisions = growth.decisions();
    const auto hand_over = [&](std::size_t end, int flipped) {
      --waiting_;
      std::vector<int> numbers;
      for (std::size_t k = forced_; k < end; ++k) {
        numbers.push_back((2 * decisions[k].position) + (decisions[k].is_one ? 1 : 0));
      }
      if (flipped != 0) --numbers.back();
      if (Part* place = receiver({})) *place = joined(numbers, '.');
    };
    while (waiting_ > 1) {
      if (!decisions[base_++].is_one) continue;
      hand_over(base_, 1);
      if (share == Share::kSome) return;
    }
    if (share == Share::kAll && waiting_ == 1) hand_over(decisions.size(), 0);
  }

  Counts take_counts() override {
    const Counts counts(counts_.begin(), counts_.end());
    counts_.clear();
    return counts;
  }

  [[nodiscard]] bool is_done() const { return waiting_ == 0; }
  [[nodiscard]] Work work() const override { return growth.work(); }
  void add_to(Statistics& statistics) const override { statistics["sparse_steps"] += steps_; }

  Growth growth;

 private:
  void count() {
    ++counts_[growth.weight()];
    if (!words_ || growth.weight() == 0) return;
    x_.assign(limbs_for(size_), 0);
    for (const int position : growth.ones()) flip_bit(x_.data(), position);
    words_(x_.data(), growth.weight());
  }

  std::size_t forced_;    // the decisions of the job
  std::size_t base_ = 0;  // those whose other values are no longer this worker's
  int waiting_ = 0;
  int size_;
  WordSink words_;
  std::vector<Limb> x_;
  std::map<int, std::int64_t> counts_;
  std::int64_t steps_ = 0;
};

}  // namespace

SparseJob::SparseJob(std::shared_ptr<const SparseChecks> checks, int w_end,
                     const std::vector<int>& ones, const std::vector<int>& zeros, WordSink words)
    : checks_(std::move(checks)), root_(*checks_, w_end), words_(std::move(words)) {
  for (const int position : zeros) {
    if (root_.is_open(position)) root_.decide({position, false});
  }
  for (const int position : ones) {
    if (!root_.is_open(position)) {
      throw std::invalid_argument("position " + std::to_string(position) + " cannot be a one");
    }
    root_.decide({position, true});
  }
}

// Read as the first digits of a number, the bits of a part give an interval [a, b). Its measure is
// b^2 - a^2, as in the tree search.
BigInt SparseJob::measure(const Part& part) const {
  const std::vector<int> numbers = numbers_in(part, '.');
  const int later = static_cast<int>(checks_->copies.size()) - static_cast<int>(numbers.size());
  if (later < 0) throw std::invalid_argument(in_quotes(part) + " is no part of this count");
  BigInt start;
  for (const int number : numbers) start = (2 * start) + (number % 2);
  return ((2 * start) + 1) << (2 * later);
}

std::unique_ptr<Worker> SparseJob::make_lister(const WordSink& words) const {
  return std::make_unique<SparseWorker>(root_, static_cast<int>(checks_->copies.size()), words);
}

// The search itself, but a branch is taken only by chance, and then stands for those left out. Its
// chance is `quota` times its share of the branches so far with as many ones and unsatisfied
// checks.
Forecast SparseJob::forecast(const std::vector<Part>& parts, const Sampling& sampling) const {
  constexpr double kDrawWork = 20;
  constexpr double kPrior = 1e6;  // the work for which the model's pace is trusted
  struct Seen {
    double size;
    double credit;  // chances add up to a whole one, which varies less than separate draws do
  };
  const Stopwatch clock;
  SparseWorker worker(root_, static_cast<int>(checks_->copies.size()), {});
  const Growth& growth = worker.growth;
  std::mt19937_64 random(sampling.seed);
  std::vector<double> stands_for(checks_->copies.size() + 1);  // by the number of ones
  Forecast found;
  bool is_exact = false;
  for (double quota = 2; !is_exact && 2 * found.spent <= sampling.work; quota *= 2) {
    std::map<Stratum, Seen> strata;
    const auto draws = [&](double size) {
      const Stratum stratum{growth.ones().size(), growth.unsatisfied()};
      Seen& seen = strata.try_emplace(stratum, Seen{0, random_share(random)}).first->second;
      seen.size += size;
      const double chance = std::min(quota * size / seen.size, 1.0);
      is_exact = is_exact && chance == 1;
      stands_for[growth.ones().size()] = size / chance;
      seen.credit += chance;
      if (seen.credit < 1) return false;
      seen.credit -= 1;
      check_interrupt();
      return true;
    };
    double total = 0;
    is_exact = true;
    for (const Part& part : parts) {
      worker.start(part);
      stands_for[growth.ones().size()] = 1;
      while (!worker.is_done()) {
        const double size = stands_for[growth.ones().size()];
        const Work before = worker.work();
        if (!worker.descend() || !draws(size)) worker.retreat();
        total += size * static_cast<double>(worker.work() - before);
        found.spent += kDrawWork + static_cast<double>(worker.work() - before);
        if (total > sampling.ceiling || (sampling.strict && found.spent > 2 * sampling.work)) {
          return {std::max(total, found.work), total > sampling.ceiling || quota == 2, found.spent};
        }
      }
    }
    found.work += (total - found.work) * (is_exact ? 1 : quota / ((2 * quota) - 2));  // by quotas
  }
  found.pace = ((1e9 * clock.seconds()) + kPrior) / (found.spent + kPrior);
  return found;
}

}  // namespace polarspectrum
