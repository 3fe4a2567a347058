#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "run/job.hpp"

namespace polarspectrum {

// How many words a word stands for: `times` / `divisor`, which may be none.
struct Tally {
  std::uint32_t times = 1;
  std::uint64_t divisor = 1;
};

// For a word x at mother length. Threads call it at once.
using TallyOf = std::function<Tally(const Limb* x)>;

// The parts of a job that lists words, with each word counted as its tally times `scale`. Every
// divisor must divide `scale`, so that counts stay whole. The zero word is not listed or counted.
class TallyJob : public Job {
 public:
  TallyJob(std::unique_ptr<Job> listing, TallyOf tally_of, BigInt scale = 1)
      : listing_(std::move(listing)), tally_of_(std::move(tally_of)), scale_(std::move(scale)) {}

  [[nodiscard]] std::string route() const override { return listing_->route(); }
  [[nodiscard]] Part whole() const override { return listing_->whole(); }
  [[nodiscard]] BigInt measure(const Part& part) const override { return listing_->measure(part); }
  [[nodiscard]] std::unique_ptr<Worker> make_worker() const override;
  [[nodiscard]] Forecast forecast(const std::vector<Part>& parts,
                                  const Sampling& sampling) const override {
    return listing_->forecast(parts, sampling);
  }

 private:
  std::unique_ptr<Job> listing_;
  TallyOf tally_of_;
  BigInt scale_;
};

}  // namespace polarspectrum
