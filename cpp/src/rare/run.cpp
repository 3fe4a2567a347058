#include "rare/run.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

class RunsWorker final : public Worker {
 public:
  RunsWorker(const MakeRun& make_run, std::uint64_t stream, FrameRange whole)
      : make_run_(make_run), stream_(stream), whole_(whole) {}

  void start(const Part& part) override { rest_ = whole_.piece(part); }

  int run(Work work) override {
    if (!run_) run_ = make_run_(split_mix(stream_, rest_.first++));
    step();
    work_ += work;
    return static_cast<int>(run_ || rest_.size() > 0);
  }

  void give(Share share, const Receiver& receiver) override {
    if (share == Share::kSome && run_ && rest_.size() == 1) share = Share::kAll;
    rest_.give(share, 1, receiver);
  }

  // A population is too large for a part, so a run under way is finished first.
  Counts take_counts() override {
    while (run_) step();
    return std::exchange(counts_, {});
  }

  Stratum stratum_of(const Part& part) override { return whole_.piece(part).stratum(); }
  [[nodiscard]] Work work() const override { return work_; }

  void add_to(Statistics& statistics) const override {
    for (const auto& [name, count] : statistics_) statistics[name] += count;
  }

 private:
  void step() {
    check_interrupt();
    if (run_->step()) return;
    const auto whole = [](double rate) { return BigInt(std::ldexp(rate, kRateBits)); };
    int key = 0;
    for (const Rates& rates : run_->rates) {
      const BigInt rate = whole(rates.errors);
      for (const BigInt& term :
           {rate, BigInt(rate * rate), BigInt(rate * rate * rate), whole(rates.ml_errors),
            whole(rates.undetected_errors), whole(rates.bit_errors)}) {
        if (term != 0) counts_[key] += term;
        ++key;
      }
    }
    if (run_->frames > 0) counts_[kFramesKey] += run_->frames;
    std::exchange(run_, nullptr)->add_to(statistics_);
  }

  const MakeRun& make_run_;
  std::uint64_t stream_;
  FrameRange whole_, rest_;
  std::unique_ptr<Run> run_;
  Counts counts_;
  Statistics statistics_;
  Work work_ = 0;
};

class RunsJob final : public Job {
 public:
  RunsJob(MakeRun make_run, std::uint64_t stream, FrameRange runs)
      : make_run_(std::move(make_run)), stream_(stream), runs_(runs) {}

  [[nodiscard]] std::string route() const override { return whole(); }
  [[nodiscard]] Part whole() const override { return runs_.text(); }
  [[nodiscard]] BigInt measure(const Part& part) const override { return runs_.piece(part).size(); }
  [[nodiscard]] std::unique_ptr<Worker> make_worker() const override {
    return std::make_unique<RunsWorker>(make_run_, stream_, runs_);
  }

 private:
  MakeRun make_run_;
  std::uint64_t stream_;
  FrameRange runs_;
};

}  // namespace

std::unique_ptr<Job> runs_job(MakeRun make_run, std::uint64_t stream, FrameRange runs) {
  runs.check();
  return std::make_unique<RunsJob>(std::move(make_run), stream, runs);
}

void check_amplitudes(const std::vector<double>& amplitudes) {
  const auto is_fair = [](double amplitude) { return amplitude >= 1e-20 && amplitude <= 1e20; };
  if (amplitudes.empty() || !std::all_of(amplitudes.begin(), amplitudes.end(), is_fair) ||
      !std::is_sorted(amplitudes.begin(), amplitudes.end())) {
    throw std::invalid_argument("amplitudes must rise, from 1e-20 to at most 1e20");
  }
}

}  // namespace polarspectrum
