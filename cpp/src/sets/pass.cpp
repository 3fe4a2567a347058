#include "sets/pass.hpp"

#include <algorithm>
#include <numeric>

#include "sets/masks.hpp"

namespace polarspectrum {

Pass::Pass(const SetsPlan& plan, int set_index, int ones)
    : redundant(plan.code.rows.limbs()),
      plan_(plan),
      set_(set_index),
      scheme_(plan.scheme.passes[ones - 1]) {
  const std::vector<int>& copies = plan.code.copies;
  std::vector<int> inside;
  std::vector<int> outside;
  for (int column = 0; column < plan.code.columns(); ++column) {
    if (test_bit(set().members.data(), column)) {
      inside.push_back(copies[column]);
    } else {
      outside.push_back(column);
      flip_bit(redundant.data(), column);
    }
  }
  std::nth_element(inside.begin(), inside.begin() + ones - 1, inside.end());
  const int budget = plan.w_end - std::accumulate(inside.begin(), inside.begin() + ones, 0);
  if (budget < 0) return;
  std::stable_sort(outside.begin(), outside.end(),
                   [&](int a, int b) { return copies[a] > copies[b]; });
  int left = budget;
  for (auto column = outside.rbegin(); column != outside.rend(); ++column, ++most_redundant) {
    left -= copies[*column];
    if (left < 0) break;
  }
  masks = covering_masks(outside, copies, budget, scheme_.level);
  sweeps = scheme_.sweeps(plan.code.dimension(), ones);
}

int Pass::new_weight(const Limb* word, int mask) const {
  const int limbs = plan_.code.rows.limbs();
  const auto meets = [&](int index) {
    Limb shared = 0;
    for (int k = 0; k < limbs; ++k) shared |= word[k] & masks[index][k];
    return shared != 0;
  };
  const int weight = plan_.weight(word);
  if (weight > plan_.w_end || meets(mask)) return 0;
  for (int earlier = 0; earlier < mask; ++earlier) {
    if (!meets(earlier)) return 0;
  }
  return plan_.is_found_before(set_, word) ? 0 : weight;
}

}  // namespace polarspectrum
