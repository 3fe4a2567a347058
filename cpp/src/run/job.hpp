#pragma once

// A job that comes in parts. Threads and estimates here, and progress, checkpoints and clusters in
// Python, know a job by this header alone.

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "polarspectrum/bits.hpp"
#include "polarspectrum/counts.hpp"
#include "run/work.hpp"

namespace polarspectrum {

constexpr int kMaxThreads = 1024;

// A piece of a job, as ASCII text that only the job can read.
using Part = std::string;

// Parts of one stratum take like times. The pieces of a part are in later strata than the part.
using Stratum = std::pair<int, int>;

// Takes each word x that a listing job finds, at mother length.
using WordSink = std::function<void(const Limb* x, int weight)>;

// How often each path of the code ran, by name.
using Statistics = std::map<std::string, std::int64_t>;

// One thread's work on a job. It can stop between any two steps, and hand back the rest as parts.
class Worker {
 public:
  enum class Share : std::uint8_t { kSome, kAll };
  // Says where to write a part of this stratum, or drops the part by returning null.
  using Receiver = std::function<Part*(Stratum)>;

  virtual ~Worker() = default;

  // Begins a part, once nothing waits. Throws std::invalid_argument if it is none of this job.
  virtual void start(const Part& part) = 0;
  // Goes on for about this much work. Returns how many parts wait.
  virtual int run(Work work) = 0;
  // Gives away parts that wait, the largest first.
  virtual void give(Share share, const Receiver& receiver) = 0;
  // What has been counted since the last call. Parts may still wait.
  virtual Counts take_counts() = 0;

  // For estimates by sampling. A job that makes its own needs no strata.
  virtual Stratum stratum_of(const Part& /*part*/) { return {}; }
  // From here on its counts are not wanted, and it may skip work whose amount it knows.
  virtual void limit_steps(double /*work*/) {}
  [[nodiscard]] virtual double skipped_work() const { return 0; }
  [[nodiscard]] virtual Work work() const = 0;

  virtual void add_to(Statistics& statistics) const = 0;
};

// The counts of the finished parts, the measure of those parts, and the parts that remain.
struct JobState {
  Counts counts;
  BigInt covered;
  std::vector<Part> parts;
};

struct CoverageError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// In modelled work, so that the same sampling gives the same forecast.
struct Sampling {
  double work = 0;  // to sample for, roughly
  std::uint64_t seed = 0;
  double ceiling = 1e21;  // a forecast is cut short once it is past this
  bool strict = false;    // and then also once it has taken much more than `work`
};

// An estimate of modelled work.
struct Forecast {
  double work = 0;
  bool is_cut_short = false;  // so the work is more than that
  double spent = 0;           // the work that it took
  double pace = 1;  // the clock's nanoseconds for one of work: for the user, and for no decision
};

// Whether to stop, given the counts so far.
using IsEnough = std::function<bool(const Counts& counts)>;

// However a job is cut into parts, their counts have the same sum. One call runs at a time.
class Job {
 public:
  virtual ~Job() = default;

  // The name that says what this job's parts and counts mean, so that it can be made again.
  [[nodiscard]] virtual std::string route() const = 0;
  [[nodiscard]] virtual Part whole() const = 0;
  // A size that is positive, and no less than those of the part's pieces together.
  [[nodiscard]] virtual BigInt measure(const Part& part) const = 0;
  [[nodiscard]] virtual std::unique_ptr<Worker> make_worker() const = 0;
  // A worker that also hands each nonzero word to `words`, for a job that finds each by itself.
  [[nodiscard]] virtual std::unique_ptr<Worker> make_lister(const WordSink& /*words*/) const {
    throw std::logic_error("route " + route() + " lists no words");
  }
  // The job's result, from the counts of all its parts.
  [[nodiscard]] virtual Counts result(const Counts& counts) const { return counts; }

  [[nodiscard]] JobState start() const { return {{}, 0, {whole()}}; }

  // Works on the parts, the last first, for about `seconds`, and makes some progress however few
  // they are. Threads live for one call, so a process may fork between calls. After an exception,
  // `state` is of no use. `is_enough` is asked at growing intervals, by any one thread at a time.
  // It also stops after about `work` on all threads together; one thread always at the same place.
  void advance(JobState& state, double seconds, int threads, const IsEnough& is_enough = {},
               double work = kEndless);

  // The work of these parts.
  [[nodiscard]] virtual Forecast forecast(const std::vector<Part>& parts,
                                          const Sampling& sampling) const;
  // An estimate of their time on one thread, from sampling for about `seconds`. May be infinite.
  [[nodiscard]] double remaining_seconds(const std::vector<Part>& parts, double seconds,
                                         std::uint64_t seed = 0) const;

  // The measure that is neither covered nor waiting: 0 unless a part was lost or done twice.
  [[nodiscard]] BigInt missing(const JobState& state) const {
    BigInt rest = measure(whole()) - state.covered;
    for (const Part& part : state.parts) rest -= measure(part);
    return rest;
  }

  // The result. Throws CoverageError unless the finished parts are exactly the whole.
  [[nodiscard]] Counts finish(const JobState& state) const {
    const BigInt rest = measure(whole()) - state.covered;
    if (rest == 0 && state.parts.empty()) return result(state.counts);
    throw CoverageError(std::string("a part of the work was ") +
                        (rest > 0 ? "lost" : "done twice") + ", so the counts would be wrong");
  }

  [[nodiscard]] Statistics statistics() const {
    Statistics sum;
    for (const std::unique_ptr<Worker>& worker : workers_) {
      if (!worker) continue;
      worker->add_to(sum);
      sum["work"] += worker->work();
    }
    return sum;
  }

 private:
  std::vector<std::unique_ptr<Worker>> workers_;  // kept between calls, for their tables
};

// From 0 up to 1, and the same with every library, which the standard's distributions are not.
template <class Random64>
double random_share(Random64& random) {
  return static_cast<double>(random() >> 11) * 0x1p-53;
}

// A part or a route, cut short and made printable for a message.
inline std::string in_quotes(const std::string& text) {
  constexpr std::size_t kShown = 40;
  std::string shown = text.substr(0, kShown);
  for (char& letter : shown) letter = letter < ' ' || letter > '~' ? '?' : letter;
  return "'" + shown + "'";
}

// These throw std::invalid_argument.
void check_seconds(double seconds);
void check_threads(int threads);

}  // namespace polarspectrum
