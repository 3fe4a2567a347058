#pragma once

#include <cstdint>
#include <limits>
#include <sstream>

#include "polarspectrum/interrupt.hpp"
#include "polarspectrum/paper.hpp"
#include "run/stopwatch.hpp"

namespace polarspectrum::paper {

// Counts arithmetic operations. Every loop reports here, so this is also where a run is stopped.
class Meter {
 public:
  explicit Meter(double seconds = std::numeric_limits<double>::infinity()) : seconds_(seconds) {}

  void add(std::uint64_t operations) {
    operations_ += operations;
    if (operations_ >= next_check_) check();
  }

  [[nodiscard]] std::uint64_t operations() const { return operations_; }

 private:
  static constexpr int kOperationsPerCheck = 8192;

  [[gnu::noinline]] void check() {
    next_check_ = operations_ + kOperationsPerCheck;
    check_interrupt();
    if (clock_.seconds() <= seconds_) return;
    std::ostringstream message;
    message << "the list method did not finish within the time limit of " << seconds_ << " s";
    throw TimeLimitError(message.str());
  }

  double seconds_;
  Stopwatch clock_;
  std::uint64_t operations_ = 0;
  std::uint64_t next_check_ = kOperationsPerCheck;
};

}  // namespace polarspectrum::paper
