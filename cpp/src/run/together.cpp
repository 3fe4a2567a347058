#include "run/together.hpp"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

class Together {
 public:
  explicit Together(const SharedWork& work) : work_(work) {}

  int run(int threads) {
    attempt([&] {
      start_helpers(threads - 1);
      work_(failed_);
      wait_for_helpers();
    });
    for (std::thread& helper : helpers_) helper.join();
    if (error_) std::rethrow_exception(error_);
    return static_cast<int>(helpers_.size()) + 1;
  }

 private:
  template <class Step>
  void attempt(Step step) {
    try {
      step();
    } catch (...) {
      if (!failed_.exchange(true)) error_ = std::current_exception();
    }
  }

  void start_helpers(int count) {
    try {
      for (int k = 0; k < count; ++k) helpers_.emplace_back([this] { help(); });
    } catch (const std::system_error&) {
      return;  // the system allows no more
    }
  }

  void help() {
    const InterruptScope scope([this] {
      if (failed_) throw std::exception();
    });
    attempt([this] { work_(failed_); });
    const std::scoped_lock lock(mutex_);
    ++ended_;
    changed_.notify_all();
  }

  // Only this thread sees Ctrl-C, so it cannot just join them.
  void wait_for_helpers() {
    std::unique_lock lock(mutex_);
    while (ended_ < helpers_.size()) {
      changed_.wait_until(lock, std::chrono::system_clock::now() + std::chrono::milliseconds(10));
      lock.unlock();
      check_interrupt();
      lock.lock();
    }
  }

  const SharedWork& work_;
  std::vector<std::thread> helpers_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::size_t ended_ = 0;
  std::atomic<bool> failed_ = false;
  std::exception_ptr error_;  // the first
};

}  // namespace

int run_together(int threads, const SharedWork& work) { return Together(work).run(threads); }

}  // namespace polarspectrum
