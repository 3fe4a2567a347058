#include "spectrum/tally_job.hpp"

#include <map>
#include <stdexcept>

namespace polarspectrum {
namespace {

class TallyWorker final : public Worker {
 public:
  TallyWorker(const Job& listing, const TallyOf& tally_of, const BigInt& scale)
      : scale_(scale), lister_(listing.make_lister([this, &tally_of](const Limb* x, int weight) {
          const Tally tally = tally_of(x);
          if (tally.times > 0) sums_[{weight, tally.divisor}] += tally.times;
        })) {}

  void start(const Part& part) override { lister_->start(part); }
  int run(Work amount) override { return lister_->run(amount); }
  void give(Share share, const Receiver& receiver) override { lister_->give(share, receiver); }
  [[nodiscard]] Work work() const override { return lister_->work(); }
  void add_to(Statistics& statistics) const override { lister_->add_to(statistics); }

  Counts take_counts() override {
    Counts counts;
    for (const auto& [key, times] : std::exchange(sums_, {})) {
      const auto [weight, divisor] = key;
      if (divisor == 0 || scale_ % divisor != 0) {
        throw std::logic_error("a word's share of its orbit is not whole");
      }
      counts[weight] += scale_ / divisor * BigInt(times);
    }
    return counts;
  }

 private:
  const BigInt& scale_;
  std::map<std::pair<int, std::uint64_t>, unsigned __int128> sums_;  // by weight and divisor
  std::unique_ptr<Worker> lister_;
};

}  // namespace

std::unique_ptr<Worker> TallyJob::make_worker() const {
  return std::make_unique<TallyWorker>(*listing_, tally_of_, scale_);
}

}  // namespace polarspectrum
