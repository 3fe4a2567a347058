#pragma once

#include <functional>

namespace polarspectrum {

// While it lives, long computations on this thread call `check` every few milliseconds at the
// least. The check stops them by throwing.
class InterruptScope {
 public:
  explicit InterruptScope(std::function<void()> check);
  ~InterruptScope();
  InterruptScope(const InterruptScope&) = delete;
  InterruptScope& operator=(const InterruptScope&) = delete;

 private:
  friend void check_interrupt();
  std::function<void()> check_;
  InterruptScope* outer_;
};

// Runs the check of this thread's innermost scope, if there is one.
void check_interrupt();

}  // namespace polarspectrum
