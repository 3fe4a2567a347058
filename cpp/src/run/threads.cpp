// Job::advance. The calling thread starts alone, and one that runs out of parts asks for some.

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>

#include "polarspectrum/interrupt.hpp"
#include "run/job.hpp"
#include "run/stopwatch.hpp"

namespace polarspectrum {
namespace {

constexpr Work kWorkBetweenChecks = 30'000;
constexpr double kSecondsAlone = 1e-3;
// A worker runs on a little, if that lets it stop with fewer waiting parts than this.
constexpr int kFewParts = 200;
constexpr double kMostOvertime = 0.02;
// Taking a worker's counts expands them, so they are looked at ever more rarely.
constexpr double kLeastBetweenLooks = 1e5;
constexpr double kGrowthOfLooks = 1.06;

bool is_past_overtime(double seconds, double allowed) {
  return seconds - allowed > std::min(allowed / 4, kMostOvertime);
}

struct Abandoned : std::exception {};

class Threads {
 public:
  Threads(const Job& job, JobState& state, std::unique_ptr<Worker>* workers, int threads,
          double seconds, const IsEnough& is_enough, double work)
      : job_(job),
        state_(state),
        workers_(workers),
        threads_(threads),
        seconds_(seconds),
        is_enough_(is_enough),
        work_(work) {}

  void run() {
    serve(0);
    try {
      std::unique_lock lock(mutex_);
      while (running_ > 0) wait(lock);
    } catch (...) {
      fail();
    }
    for (std::thread& helper : helpers_) helper.join();
    if (error_) std::rethrow_exception(error_);
  }

 private:
  // A thread covers the parts that it takes, less those that it gives back.
  void serve(int index) {
    try {
      std::unique_ptr<Worker>& worker = workers_[index];
      if (!worker) worker = job_.make_worker();
      BigInt covered;
      double next_look = kLeastBetweenLooks;
      for (Part part; take(part);) {
        covered += job_.measure(part);
        covered -= work(*worker, part, index, next_look);
      }
      hand_in_counts(*worker);
      const std::scoped_lock lock(mutex_);
      state_.covered += covered;
    } catch (...) {
      fail();
    }
  }

  // Until the part is done or the time is up. Returns the measure of what was given back.
  BigInt work(Worker& worker, const Part& part, int index, double& next_look) {
    BigInt given;
    Work reported = worker.work();
    worker.start(part);
    for (int waiting = 1; waiting > 0;) {
      waiting = worker.run(kWorkBetweenChecks);
      check_interrupt();
      const Work more = worker.work() - reported;
      reported += more;
      const auto worked = static_cast<double>(worked_ += more);
      if (is_enough_ && worked > next_look) {
        next_look = (kGrowthOfLooks * worked) + kLeastBetweenLooks;
        hand_in_counts(worker);
      }
      const double elapsed = clock_.seconds();
      if (elapsed >= seconds_ || worked >= work_) {
        closing_ = true;
        if (waiting < kFewParts || is_past_overtime(elapsed, seconds_) ||
            is_past_overtime(1e-9 * worked, 1e-9 * work_)) {
          break;
        }
        continue;
      }
      if (index == 0 && helpers_.empty() && elapsed > kSecondsAlone) start_helpers();
      if (waiting > 0 && hungry_) given += give_back(worker, Worker::Share::kSome);
    }
    return given + give_back(worker, Worker::Share::kAll);
  }

  void hand_in_counts(Worker& worker) {
    const Counts counts = worker.take_counts();
    const std::scoped_lock lock(mutex_);
    for (const auto& [weight, count] : counts) state_.counts[weight] += count;
    if (is_enough_ && is_enough_(state_.counts)) seconds_ = 0;
  }

  BigInt give_back(Worker& worker, Worker::Share share) {
    std::vector<Part> parts;
    worker.give(share, [&](Stratum) { return &parts.emplace_back(); });
    BigInt measure;
    for (const Part& part : parts) measure += job_.measure(part);
    const std::scoped_lock lock(mutex_);
    std::move(parts.begin(), parts.end(), std::back_inserter(state_.parts));
    if (share == Worker::Share::kSome) hungry_ = false;
    if (share == Worker::Share::kSome || --busy_ == 0 || closing_) changed_.notify_all();
    return measure;
  }

  bool take(Part& part) {
    std::unique_lock lock(mutex_);
    while (state_.parts.empty() && busy_ > 0 && !closing_) {
      hungry_ = true;
      wait(lock);
    }
    if (state_.parts.empty() || closing_) return false;
    part = std::move(state_.parts.back());
    state_.parts.pop_back();
    ++busy_;
    return true;
  }

  void wait(std::unique_lock<std::mutex>& lock) {
    changed_.wait_until(lock, std::chrono::system_clock::now() + std::chrono::milliseconds(10));
    lock.unlock();
    check_interrupt();
    lock.lock();
  }

  void start_helpers() {
    if (threads_ == 1) return;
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

  const Job& job_;
  JobState& state_;
  std::unique_ptr<Worker>* workers_;
  int threads_;
  std::atomic<double> seconds_;
  const IsEnough& is_enough_;
  double work_;
  std::atomic<Work> worked_ = 0;
  Stopwatch clock_;
  std::vector<std::thread> helpers_;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<bool> hungry_ = false;
  std::atomic<bool> closing_ = false;
  std::atomic<bool> failed_ = false;
  int busy_ = 0;
  int running_ = 0;
  std::exception_ptr error_;
};

}  // namespace

void check_seconds(double seconds) {
  if (!(seconds >= 0)) {
    throw std::invalid_argument("seconds " + std::to_string(seconds) + " must be 0 or more");
  }
}

void check_threads(int threads) {
  if (threads < 1 || threads > kMaxThreads) {
    throw std::invalid_argument("threads " + std::to_string(threads) + " must be from 1 to " +
                                std::to_string(kMaxThreads));
  }
}

void Job::advance(JobState& state, double seconds, int threads, const IsEnough& is_enough,
                  double work) {
  check_seconds(seconds);
  check_threads(threads);
  if (static_cast<int>(workers_.size()) < threads) workers_.resize(threads);
  try {
    Threads(*this, state, workers_.data(), threads, seconds, is_enough, work).run();
  } catch (...) {
    workers_.clear();  // they hold counts of parts that the caller will hand in again
    throw;
  }
}

}  // namespace polarspectrum
