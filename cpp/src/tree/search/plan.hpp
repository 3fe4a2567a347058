#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "code/patterns.hpp"
#include "simd/dispatch.hpp"
#include "tree/symmetry/symmetry.hpp"

namespace polarspectrum {

// These change the path of a search and never its result, so that tests can force each path.
struct TreeOptions {
  // Some of way_names(), or all. Without "split", a node is split only if no way can take it.
  std::optional<std::vector<std::string>> ways;
  bool symmetry = true;
  std::string simd;                     // one of simd_levels(), or empty for the best
  std::int64_t step_work = 30'000'000;  // about the nanoseconds between chances to stop; up to 1e9
  int list_room = 1024;                 // the most words that wait at one node; at least 2
};

// One search of one form: all that its threads share, and none of them changes.
struct TreePlan {
  TreePlan(Form searched, int w_end, TreeOptions chosen, std::vector<std::uint32_t> late = {},
           std::vector<Limb> offset = {})
      : form(std::move(searched)),
        late_columns(std::move(late)),
        options(std::move(chosen)),
        kernels(kernels_named<TreeKernels>(options.simd)),
        tree(form, checked_w_end(w_end, form.length()), std::move(offset)),
        symmetry(options.symmetry ? Symmetry(tree) : Symmetry()) {}
  TreePlan(const TreePlan&) = delete;

  Form form;
  // Of LateChecks, if only the words that meet those are to be counted.
  std::vector<std::uint32_t> late_columns;
  TreeOptions options;
  const TreeKernels& kernels;
  Tree tree;
  Symmetry symmetry;
};

}  // namespace polarspectrum
