#include "code/elimination.hpp"

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <numeric>
#include <stdexcept>
#include <utility>
#include <vector>

#include "brute_force.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum::testing {
namespace {

Reduced by_gauss_jordan(BitMatrix rows, const std::vector<int>& order) {
  Reduced reduced{BitMatrix(0, rows.columns()), {}};
  for (const int column : order) {
    const int rank = static_cast<int>(reduced.pivots.size());
    int found = rank;
    while (found < rows.rows() && !test_bit(rows[found], column)) ++found;
    if (found == rows.rows()) continue;
    if (found != rank) std::swap_ranges(rows[rank], rows[rank + 1], rows[found]);
    for (int row = 0; row < rows.rows(); ++row) {
      if (row != rank && test_bit(rows[row], column))
        add_limbs(rows[row], rows[rank], rows.limbs());
    }
    reduced.pivots.push_back(column);
    reduced.rows.add_row();
  }
  std::copy(rows[0], rows[reduced.rows.rows()], reduced.rows[0]);
  return reduced;
}

// One bit in `rarity` is drawn. Some columns are zero or copies, and some rows are sums.
BitMatrix deficient_matrix(Random& random, int height, int width, int rarity) {
  BitMatrix rows(height, width);
  for (int j = 0; j < width; ++j) {
    const int kind = random.below(8);
    for (int row = 0; row < height && kind > 0; ++row) {
      const bool is_copy = kind == 1 && j > 0;
      if (is_copy ? test_bit(rows[row], j - 1) : random.below(rarity) == 0) flip_bit(rows[row], j);
    }
  }
  for (int row = 2; row < height; row += 1 + random.below(20)) {
    std::copy_n(rows[row - 2], rows.limbs(), rows[row]);
    add_limbs(rows[row], rows[row - 1], rows.limbs());
  }
  return rows;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(elimination)

// Hundreds of dense rows take their sums from tables, and 2500 columns need two tiles.
BOOST_AUTO_TEST_CASE(agrees_with_the_textbook_in_any_order) {
  const std::vector<std::pair<int, int>> sizes{{0, 5},     {1, 1},     {40, 64},   {70, 65},
                                               {128, 128}, {500, 200}, {400, 2500}};
  Random random(1);
  for (const auto& [height, width] : sizes) {
    for (const int rarity : {2, 20, 300}) {
      BOOST_TEST_INFO_SCOPE(height << " by " << width << ", rarity " << rarity);
      const BitMatrix rows = deficient_matrix(random, height, width, rarity);
      std::vector<int> order(width);
      std::iota(order.begin(), order.end(), 0);
      const auto check = [&](const Reduced& found) {
        const Reduced expected = by_gauss_jordan(rows, order);
        BOOST_TEST(found.pivots == expected.pivots);
        BOOST_TEST((found.rows == expected.rows));
      };
      check(reduced_echelon(rows));
      for (int j = 1; j < width; ++j) std::swap(order[j], order[random.below(j + 1)]);
      check(reduced_echelon(rows, order));
    }
  }
}

BOOST_AUTO_TEST_CASE(can_be_stopped_in_every_strip) {
  Random random(2);
  const BitMatrix rows = deficient_matrix(random, 800, 640, 2);
  int checks = 0;
  const InterruptScope scope([&] {
    if (++checks == 2 * rows.limbs()) throw std::runtime_error("stop");
  });
  BOOST_CHECK_THROW(reduced_echelon(rows), std::runtime_error);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
