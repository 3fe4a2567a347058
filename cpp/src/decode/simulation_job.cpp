#include "decode/simulation_job.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "decode/frame_judge.hpp"
#include "decode/shortcut.hpp"
#include "polarspectrum/interrupt.hpp"
#include "simd/dispatch.hpp"

namespace polarspectrum {
namespace {

constexpr Frame kMostBins = 1 << 24;
constexpr double kStepWork = 2e6;

// One thread's decoders for one segment.
struct SegmentReceiver {
  SegmentReceiver(const DecodeKernels& kernels, const Segment& segment, const Channel& its_channel,
                  int list_size, int crc_paths, const Simulation& simulation)
      : channel(its_channel),
        llrs(segment.code.size() + kSentRows),
        shortcut(kernels, segment.tables.tree(), list_size, crc_paths, simulation.least_width),
        judge(kernels, segment.code, channel, list_size, crc_paths, simulation.is_rounded),
        plain_work(Work{40} * segment.code.size() * list_size) {}

  const Channel& channel;
  std::vector<LaneRow> llrs;
  Shortcut shortcut;
  FrameJudge judge;
  Work plain_work;
  std::vector<Frame> doubtful;
};

class SimulationWorker final : public Worker {
 public:
  SimulationWorker(const Simulation& simulation, const std::vector<Channel>& channels)
      : simulation_(simulation),
        kernels_(kernels_named<DecodeKernels>(simulation.simd)),
        has_shortcut_(simulation.has_shortcut && simulation.is_rounded) {
    for (std::size_t k = 0; k < channels.size(); ++k) {
      const Segment& segment = *simulation.segments[k];
      const int list_size = checked_list_size(segment.code, simulation.list_size);
      if (simulated_ties(segment.code, list_size) != Ties::kDrop) has_shortcut_ = false;
      receivers_.emplace_back(kernels_, segment, channels[k], list_size,
                              checked_crc_paths(segment.code, simulation.crc_paths), simulation);
    }
  }

  void start(const Part& part) override { rest_ = simulation_.frames().piece(part); }

  int run(Work work) override {
    for (const Work until = work_ + work; rest_.size() > 0 && work_ < until;) send_batch();
    return static_cast<int>(rest_.size() > 0);
  }

  void give(Share share, const Receiver& receiver) override { rest_.give(share, step(), receiver); }

  Counts take_counts() override {
    for (SegmentReceiver& receiver : receivers_) receiver.shortcut.flush(receiver.doubtful);
    judge_doubtful();
    return std::exchange(counts_, {});
  }

  Stratum stratum_of(const Part& part) override {
    return simulation_.frames().piece(part).stratum();
  }
  [[nodiscard]] Work work() const override { return work_; }

  void add_to(Statistics& statistics) const override {
    for (const SegmentReceiver& receiver : receivers_) receiver.shortcut.add_to(statistics);
    statistics["plain"] += judged_;
    statistics[kernels_.name] += 1;
  }

 private:
  // A whole batch of kRowLanes frames, unless the plain decoder makes that too long to wait for.
  [[nodiscard]] Frame step() const {
    const auto work = static_cast<double>(work_ + receivers_[0].plain_work);
    return static_cast<Frame>(std::clamp(kStepWork * (sent_ + 1) / work, 1.0, double{kRowLanes}));
  }

  void send_batch() {
    const Frame batch = rest_.first / kRowLanes * kRowLanes;
    const Frame end = std::min({batch + kRowLanes, rest_.first + step(), rest_.end});
    const auto lanes =
        static_cast<LaneMask>(low_bits(end - batch) & ~low_bits(rest_.first - batch));
    for (SegmentReceiver& receiver : receivers_) {
      if (has_shortcut_) {
        receiver.channel.draw(kernels_, batch, receiver.llrs.data());
        receiver.shortcut.add(receiver.llrs.data(), batch, lanes, receiver.doubtful);
        work_ += kRowLanes * static_cast<Work>(receiver.llrs.size());
      } else {
        for (Frame frame = rest_.first; frame < end; ++frame) receiver.doubtful.push_back(frame);
      }
    }
    sent_ += end - std::exchange(rest_.first, end);
    judge_doubtful();
  }

  void judge_doubtful() {
    for (std::size_t k = 0; k < receivers_.size(); ++k) {
      for (const Frame frame : receivers_[k].doubtful) judge(frame, k);
      receivers_[k].doubtful.clear();
    }
  }

  // Several segments may doubt a frame, at different times. The first that is wrong counts it.
  void judge(Frame frame, std::size_t doubter) {
    check_interrupt();
    ++judged_;
    const auto judgement_of = [&](std::size_t k) {
      work_ += receivers_[k].plain_work;
      return receivers_[k].judge.judge(frame, has_shortcut_);
    };
    Judgement whole = judgement_of(doubter);
    if (!whole.is_wrong) return;
    for (std::size_t k = 0; k < receivers_.size(); ++k) {
      if (k == doubter) continue;
      const Judgement other = judgement_of(k);
      if (other.is_wrong && k < doubter) return;
      whole.is_valid = whole.is_valid && other.is_valid;
      whole.bit_errors += other.bit_errors;
      whole.excess += other.excess;
    }
    const int bin =
        kOutcomes * static_cast<int>((frame - simulation_.first) / simulation_.bin_frames);
    counts_[bin + kFrameErrors] += 1;
    if (whole.bit_errors > 0) counts_[bin + kBitErrors] += whole.bit_errors;
    if (whole.is_valid) counts_[bin + kUndetectedErrors] += 1;
    if (whole.is_ml()) counts_[bin + kMlErrors] += 1;
  }

  const Simulation& simulation_;
  const DecodeKernels& kernels_;
  bool has_shortcut_;
  std::vector<SegmentReceiver> receivers_;
  FrameRange rest_;
  Counts counts_;
  Work work_ = 0;
  Frame sent_ = 0;
  std::int64_t judged_ = 0;
};

class SimulationJob final : public Job {
 public:
  explicit SimulationJob(Simulation simulation) : simulation_(std::move(simulation)) {
    for (const std::shared_ptr<const Segment>& segment : simulation_.segments) {
      checked_list_size(segment->code, simulation_.list_size);
      checked_crc_paths(segment->code, simulation_.crc_paths);
      const std::uint64_t stream = split_mix(simulation_.stream, channels_.size());
      channels_.emplace_back(segment->code.copies(), simulation_.sigma, stream);
    }
    simd_level_named(simulation_.simd);  // which checks the name
  }

  [[nodiscard]] std::string route() const override {
    return whole() + ":" + std::to_string(simulation_.bin_frames);
  }
  [[nodiscard]] Part whole() const override { return simulation_.frames().text(); }
  [[nodiscard]] BigInt measure(const Part& part) const override {
    return simulation_.frames().piece(part).size();
  }
  [[nodiscard]] std::unique_ptr<Worker> make_worker() const override {
    return std::make_unique<SimulationWorker>(simulation_, channels_);
  }

 private:
  Simulation simulation_;
  std::vector<Channel> channels_;
};

}  // namespace

std::unique_ptr<Job> simulation_job(const Simulation& simulation) {
  const FrameRange frames = simulation.frames();
  frames.check();
  if (simulation.bin_frames < 1 || frames.size() / simulation.bin_frames > kMostBins) {
    throw std::invalid_argument("frames " + frames.text() + " cannot be counted in bins of " +
                                std::to_string(simulation.bin_frames));
  }
  if (simulation.segments.empty()) throw std::invalid_argument("a code needs a segment");
  return std::make_unique<SimulationJob>(simulation);
}

}  // namespace polarspectrum
