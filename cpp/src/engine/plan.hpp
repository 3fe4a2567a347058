#pragma once

#include <utility>

#include "engine/symmetry.hpp"
#include "kernels/dispatch.hpp"
#include "polarspectrum/search_options.hpp"

namespace polarspectrum {

// One search of one form: all that its threads share, and none of them changes.
struct Plan {
  Plan(const Form& form, int w_end, SearchOptions chosen)
      : options(std::move(chosen)),
        kernels(kernels_named(options.simd)),
        tree(form, w_end),
        symmetry(options.symmetry ? Symmetry(tree) : Symmetry()) {}

  SearchOptions options;
  const Kernels& kernels;
  Tree tree;
  Symmetry symmetry;
};

}  // namespace polarspectrum
