#pragma once

// One independent and unbiased estimate of a part of the error rate, at several amplitudes. An
// amplitude is that of a symbol over the noise's deviation.

#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

#include "decode/frame_range.hpp"
#include "run/job.hpp"

namespace polarspectrum {

// For each frame that is sent.
struct Rates {
  double errors = 0;
  double ml_errors = 0;
  double undetected_errors = 0;
  double bit_errors = 0;
};

// Of the errors of one run at one amplitude, the plain decoder says how wrong so many are.
constexpr int kExaminedErrors = 8;

class Run {
 public:
  virtual ~Run() = default;

  // Does about a batch of frames for each of its population's. Returns whether there is more to do.
  virtual bool step() = 0;
  virtual void add_to(Statistics& statistics) const = 0;

  std::vector<Rates> rates;  // at the amplitudes that it has passed; 0 at any later ones
  std::int64_t frames = 0;   // that it has decoded
};

using MakeRun = std::function<std::unique_ptr<Run>(std::uint64_t seed)>;

// Rates are whole multiples of 2^-kRateBits, so that their sums are exact, in any order.
constexpr int kRateBits = 200;
constexpr double kLeastRate = 1e-50;  // a run ends here, while its rate still has ten digits

// The sums over the runs are under the key kRunSums * amplitude + sum.
enum RunSum : std::uint8_t { kRate, kSquare, kCube, kMlRate, kUndetectedRate, kBitRate, kRunSums };
constexpr int kFramesKey = -1;

// Its parts are ranges of runs, "first:end". Throws std::invalid_argument.
std::unique_ptr<Job> runs_job(MakeRun make_run, std::uint64_t stream, FrameRange runs);

// Throws std::invalid_argument unless they are from 1e-20 to 1e20 and never fall.
void check_amplitudes(const std::vector<double>& amplitudes);

}  // namespace polarspectrum
