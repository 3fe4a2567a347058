// A job that has nothing to do with codes gets threads, estimates and the check of coverage.

#include "run/job.hpp"

#include <boost/test/unit_test.hpp>
#include <deque>

#include "brute_force.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum::testing {
namespace {

// Counts the numbers below 2^bits by their ones. The part "k" is the numbers whose binary digits
// start with those of k, less its leading one.
class OnesWorker final : public Worker {
 public:
  explicit OnesWorker(int bits) : bits_(bits) {}

  void start(const Part& part) override { waiting_.push_back(std::stoull(part)); }
  int run(Work work) override {
    for (const Work until = work_ + work; work_ < until && !waiting_.empty(); work_ += 500) {
      const Limb k = waiting_.back();
      waiting_.pop_back();
      if (k >> bits_ != 0) {
        ++counts_[__builtin_popcountll(k) - 1];
      } else {
        waiting_.insert(waiting_.end(), {2 * k, (2 * k) + 1});
      }
    }
    return static_cast<int>(waiting_.size());
  }
  void give(Share share, const Receiver& receiver) override {
    for (bool more = true; more && !waiting_.empty(); more = share == Share::kAll) {
      const Part part = std::to_string(waiting_.front());
      if (Part* place = receiver(stratum_of(part))) *place = part;
      waiting_.pop_front();
    }
  }
  Counts take_counts() override { return std::exchange(counts_, {}); }
  Stratum stratum_of(const Part& part) override {
    return {63 - __builtin_clzll(std::stoull(part)), 0};
  }
  void limit_steps(double /*work*/) override {}
  [[nodiscard]] Work work() const override { return work_; }
  void add_to(Statistics& statistics) const override { ++statistics["workers"]; }

 private:
  int bits_;
  Work work_ = 0;
  std::deque<Limb> waiting_;
  Counts counts_;
};

struct OnesJob final : Job {
  explicit OnesJob(int size) : bits(size) {}
  [[nodiscard]] std::string route() const override { return "ones"; }
  [[nodiscard]] Part whole() const override { return "1"; }
  [[nodiscard]] BigInt measure(const Part& part) const override {
    return BigInt(1) << (bits - OnesWorker(bits).stratum_of(part).first);
  }
  [[nodiscard]] std::unique_ptr<Worker> make_worker() const override {
    return std::make_unique<OnesWorker>(bits);
  }
  int bits;
};

}  // namespace

BOOST_AUTO_TEST_SUITE(jobs)

BOOST_AUTO_TEST_CASE(any_threads_and_slices_give_the_same_counts) {
  for (const int threads : {1, 2, 5}) {
    for (const double seconds : {0.0, 3e-3, 1e9}) {
      OnesJob job(16);
      JobState state = job.start();
      while (!state.parts.empty()) {
        job.advance(state, seconds, threads);
        BOOST_REQUIRE(job.missing(state) == 0);
      }
      BOOST_TEST(text(job.finish(state)) == text(binomials(16, 16)));
    }
  }
}

BOOST_AUTO_TEST_CASE(every_thread_takes_part_in_a_long_job) {
  OnesJob job(50);
  JobState state = job.start();
  while (job.statistics()["workers"] < 5) job.advance(state, 5e-3, 5);
  BOOST_TEST((job.missing(state) == 0 && state.covered > 0));
}

BOOST_AUTO_TEST_CASE(all_threads_stop_once_the_counts_are_enough_and_lose_none) {
  for (const int threads : {1, 3}) {
    OnesJob job(50);
    JobState state = job.start();
    job.advance(state, 1e9, threads, [](const Counts& counts) { return counts.size() > 12; });
    BOOST_TEST((state.counts.size() > 12 && !state.parts.empty() && job.missing(state) == 0));
    BigInt counted;
    for (const auto& [weight, count] : state.counts) counted += count;
    BOOST_TEST(counted == state.covered);
  }
}

BOOST_AUTO_TEST_CASE(only_the_whole_is_finished_on_threads) {
  for (const std::vector<Part>& parts : {std::vector<Part>{"2", "6"}, {"2", "3", "6"}}) {
    OnesJob job(16);
    JobState state{{}, 0, parts};
    job.advance(state, 1e9, 3);
    BOOST_TEST(job.missing(state) == (parts.size() == 2 ? 1 : -1) * (1 << 14));
    BOOST_CHECK_THROW((void)job.finish(state), CoverageError);
  }
  const OnesJob job(16);
  BOOST_CHECK_THROW((void)job.finish(job.start()), CoverageError);
}

BOOST_AUTO_TEST_CASE(a_job_that_would_take_years_is_estimated_without_doing_it) {
  const OnesJob job(50);
  BOOST_TEST(job.remaining_seconds({job.whole()}, 1e-3) > 1e6);
  BOOST_TEST(job.remaining_seconds({}, 1e-3) == 0);
}

BOOST_AUTO_TEST_CASE(an_interrupt_stops_every_thread_and_leaves_no_counts_behind) {
  OnesJob job(50);
  {
    int checks = 0;
    const InterruptScope scope([&] {
      if (++checks == 1000) throw std::domain_error("stop");
    });
    JobState state = job.start();
    BOOST_CHECK_THROW(job.advance(state, 1e9, 3), std::domain_error);
  }
  JobState leaf{{}, 0, {std::to_string(Limb{1} << 50)}};
  job.advance(leaf, 1e9, 3);
  BOOST_TEST(text(leaf.counts) == "0:1 ");
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
