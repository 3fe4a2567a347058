#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "run/job.hpp"

namespace polarspectrum {

struct Summand {
  std::shared_ptr<Job> job;  // whose counts are by weight, or another sum
  BigInt factor;             // may be negative
  // It takes about as long as the term before it, so an estimate need not sample both.
  bool is_like_previous = false;
};

// A job whose result is the sum of its terms' results, each times its factor, over a divisor.
// A part is a term's number, a slash, and a part of that term. Each term's counts have keys of
// their own, all above any weight, so they say nothing until the end.
class SumJob : public Job {
 public:
  static constexpr int kMostTerms = 1 << 15;

  SumJob(std::string route, std::vector<Summand> terms, BigInt divisor = 1);

  [[nodiscard]] std::string route() const override { return route_; }
  [[nodiscard]] Part whole() const override { return {}; }
  [[nodiscard]] BigInt measure(const Part& part) const override;
  [[nodiscard]] std::unique_ptr<Worker> make_worker() const override;
  // Throws std::invalid_argument if a division is not exact, or a count is negative.
  [[nodiscard]] Counts result(const Counts& counts) const override;
  [[nodiscard]] Forecast forecast(const std::vector<Part>& parts,
                                  const Sampling& sampling) const override;

 private:
  std::string route_;
  std::vector<Summand> terms_;
  std::vector<int> first_keys_;  // of each term, and then the end of the last
  BigInt divisor_;
  BigInt whole_measure_;
};

}  // namespace polarspectrum
