#include "engine/crew.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

#include "engine/cell_book.hpp"
#include "engine/stopwatch.hpp"
#include "engine/walker.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

constexpr Work kWorkBetweenChecks = 30'000;
constexpr double kSecondsAlone = 1e-3;
// A walker runs on a little, if that lets it stop with fewer waiting prefixes than this.
constexpr int kFewParts = 200;
constexpr double kMostOvertime = 0.02;

struct Abandoned : std::exception {};

}  // namespace

// The calling thread starts alone. A thread that runs out of parts asks the others for some.
class Crew::Shift {
 public:
  Shift(Crew& crew, std::vector<Part>& parts, double seconds, int threads)
      : crew_(crew), parts_(parts), seconds_(seconds), threads_(threads) {}

  Counts run() {
    serve(0);
    try {
      std::unique_lock lock(mutex_);
      while (running_ > 0) wait(lock);
    } catch (...) {
      fail();
    }
    for (std::thread& helper : helpers_) helper.join();
    if (error_) std::rethrow_exception(error_);
    return std::move(counts_);
  }

 private:
  void serve(int index) {
    try {
      std::unique_ptr<Walker>& walker = crew_.walkers_[index];
      if (!walker) walker = std::make_unique<Walker>(crew_.plan_);
      const std::int64_t visits = walker->visits();
      for (Part part; take(part);) {
        walker->start(part);
        walk(*walker, index);
      }
      const Counts counts = walker->tally().book().take();
      const std::scoped_lock lock(mutex_);
      add_counts(counts_, counts);
      crew_.visits_ += walker->visits() - visits;
    } catch (...) {
      fail();
    }
  }

  void walk(Walker& walker, int index) {
    for (bool more = true; more;) {
      more = walker.run(kWorkBetweenChecks);
      check_interrupt();
      const double elapsed = clock_.seconds();
      const double overtime = elapsed - seconds_;
      if (overtime >= 0) closing_ = true;
      if (overtime >= 0 &&
          (overtime > std::min(seconds_ / 4, kMostOvertime) || walker.waiting() < kFewParts)) {
        break;
      }
      if (overtime >= 0) continue;
      if (index == 0 && !hired_ && elapsed > kSecondsAlone) hire();
      if (more && hungry_) {
        const std::scoped_lock lock(mutex_);
        walker.give_some(parts_);
        hungry_ = false;
        changed_.notify_all();
      }
    }
    const std::scoped_lock lock(mutex_);
    walker.give_all(parts_);
    if (--busy_ == 0 || closing_) changed_.notify_all();
  }

  bool take(Part& part) {
    std::unique_lock lock(mutex_);
    while (parts_.empty() && busy_ > 0 && !closing_) {
      hungry_ = true;
      wait(lock);
    }
    if (parts_.empty() || closing_) return false;
    part = std::move(parts_.back());
    parts_.pop_back();
    ++busy_;
    return true;
  }

  void wait(std::unique_lock<std::mutex>& lock) {
    changed_.wait_until(lock, std::chrono::system_clock::now() + std::chrono::milliseconds(10));
    lock.unlock();
    check_interrupt();
    lock.lock();
  }

  void hire() {
    hired_ = true;
    helpers_.reserve(threads_ - 1);
    const std::scoped_lock lock(mutex_);
    try {
      for (int index = 1; index < threads_; ++index) {
        helpers_.emplace_back([this, index] { help(index); });
        ++running_;
      }
    } catch (const std::system_error&) {
      threads_ = running_ + 1;  // the system allows no more, and these get the same counts
    }
  }

  void help(int index) {
    const InterruptScope scope([this] {
      if (failed_) throw Abandoned();
    });
    serve(index);
    const std::scoped_lock lock(mutex_);
    --running_;
    changed_.notify_all();
  }

  void fail() {
    const std::scoped_lock lock(mutex_);
    if (!error_) error_ = std::current_exception();
    failed_ = closing_ = true;
    changed_.notify_all();
  }

  Crew& crew_;
  std::vector<Part>& parts_;
  double seconds_;
  int threads_;
  Stopwatch clock_;
  bool hired_ = false;
  std::vector<std::thread> helpers_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<bool> hungry_ = false;
  std::atomic<bool> closing_ = false;
  std::atomic<bool> failed_ = false;
  int busy_ = 0;
  int running_ = 0;
  Counts counts_;
  std::exception_ptr error_;
};

Crew::Crew(const Plan& plan) : plan_(plan) {}
Crew::~Crew() = default;

Counts Crew::work_on(std::vector<Part>& parts, double seconds, int threads) {
  if (static_cast<int>(walkers_.size()) < threads) walkers_.resize(threads);
  try {
    return Shift(*this, parts, seconds, threads).run();
  } catch (...) {
    walkers_.clear();  // they hold counts of parts that the caller will hand in again
    throw;
  }
}

}  // namespace polarspectrum
