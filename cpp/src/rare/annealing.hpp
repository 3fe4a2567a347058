#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "rare/batch_judge.hpp"
#include "rare/lead.hpp"
#include "rare/run.hpp"
#include "rare/winning_noise.hpp"

namespace polarspectrum {

// A part of the errors.
struct ErrorClass {
  int light_weight = 0;       // no error that returns a winner of up to this weight
  std::optional<Lead> with;   // only errors in frames that have this lead
  std::vector<Lead> without;  // and none of these
  int failing_weight = 0;     // no error whose winner fails the CRC and has up to this weight
  // Or just those errors, with no leads. These are then all the searched words up to that weight.
  std::vector<Shell> failing;
};

struct Annealing {
  Reception reception;
  ErrorClass errors;
  double start = 1;  // an amplitude at which errors can be counted
  std::vector<double> amplitudes;
  bool examines = true;  // without it, there are no bit errors, and only ML ones are undetected

  // These change the variance and the time, but not the mean.
  int frames = 128;
  int draws = 1;      // for each of them at the start, so that about two are errors
  double sweeps = 4;  // for each unit of thermodynamic length
  double weight = 1;  // the rate is taken to fall as that of a word of this weight does

  double least_rate = kLeastRate;  // a run ends below this, and gives 0 for what is left
};

// Sequential Monte Carlo. Throws std::invalid_argument.
MakeRun annealing_runs(Annealing annealing);

// The thermodynamic length between two amplitudes: in one unit of it, the logarithms of the frames'
// weights spread by about 1.
double thermodynamic_length(const std::vector<int>& copies, double from, double to);

}  // namespace polarspectrum
