#pragma once

#include <cstdint>
#include <vector>

#include "rare/batch_judge.hpp"
#include "rare/run.hpp"
#include "rare/winning_noise.hpp"

namespace polarspectrum {

// The errors whose winner is a word of these shells.
struct LightErrors {
  Reception reception;
  std::vector<Shell> shells;
  std::vector<double> amplitudes;
  bool examines = true;  // without it, there are no bit errors
  int frames = 128;      // at each amplitude
  bool fails = false;    // the winner fails the CRC, or else is returned
};

// Importance sampling. Throws std::invalid_argument.
MakeRun light_error_runs(LightErrors errors);

}  // namespace polarspectrum
