#pragma once

#include <cstdint>
#include <vector>

#include "polarspectrum/form.hpp"
#include "rare/batch_judge.hpp"
#include "rare/run.hpp"

namespace polarspectrum {

// The words of one weight.
struct Shell {
  int weight = 0;
  double count = 0;
  BitMatrix sample;  // all of them or a uniform sample, as words x
};

// The errors in which the decoder returns a word of these shells that beats the sent one.
struct LightErrors {
  Reception reception;
  std::vector<Shell> shells;
  std::vector<double> amplitudes;
  bool examines = true;  // without it, there are no bit errors
  int frames = 128;      // at each amplitude
};

// Importance sampling. Throws std::invalid_argument.
MakeRun light_error_runs(LightErrors errors);

int sent_weight(const Limb* x, const std::vector<int>& copies);

}  // namespace polarspectrum
