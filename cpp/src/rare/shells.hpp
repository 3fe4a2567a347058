#pragma once

#include <cstdint>
#include <vector>

#include "polarspectrum/form.hpp"
#include "rare/winning_noise.hpp"

namespace polarspectrum {

struct Listing {
  std::vector<Shell> shells;  // by rising weight
  bool is_whole = false;      // otherwise the counts are those so far
  double work = 0;
};

// The words heavier than `above` and no heavier than `w_end`, as far as about `work` goes. A
// shell's sample has up to `sample` words. It depends on the seed, and not on the order in which
// they come.
Listing list_shells(const Form& form, int above, int w_end, double work, int sample,
                    std::uint64_t seed);

}  // namespace polarspectrum
