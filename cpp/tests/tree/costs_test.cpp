// The min-sum kernels against their definitions. The tests of the ways cover the other kernels.

#include <boost/test/unit_test.hpp>

#include "brute_force.hpp"
#include "simd/dispatch.hpp"
#include "tree/kernels/table.hpp"

namespace polarspectrum::testing {

BOOST_AUTO_TEST_SUITE(costs)

BOOST_AUTO_TEST_CASE(children_get_the_min_sum_costs_at_every_level) {
  for (const std::string& level : simd_levels()) {
    const auto& chosen = kernels_named<TreeKernels>(level);
    Random random(1);
    for (int half = 1; half <= 128; half *= 2) {
      std::vector<Cost> parent(512);
      std::vector<Cost> left(256);
      std::vector<Cost> right(256);
      std::vector<Limb> v(2);
      for (int j = 0; j < 2 * half; ++j) {
        const int price = random.percent(20) ? kInfiniteCost - random.below(3) : random.below(5);
        parent[j] = static_cast<Cost>(random.percent(50) ? price : -price);
        if (j < half && random.percent(50)) flip_bit(v.data(), j);
      }
      chosen.left_costs(parent.data(), half, left.data());
      chosen.right_costs(parent.data(), v.data(), half, right.data());
      for (int j = 0; j < half; ++j) {
        const int a = parent[j];
        const int b = parent[half + j];
        BOOST_TEST(left[j] == std::min(a, b) - std::min(0, a + b));
        const int sum = test_bit(v.data(), j) ? b - a : b + a;
        BOOST_TEST(right[j] == std::clamp(sum, -kInfiniteCost, kInfiniteCost));
      }
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
