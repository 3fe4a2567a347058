#include "code/equal_columns.hpp"

#include <boost/test/unit_test.hpp>
#include <map>
#include <vector>

#include "brute_force.hpp"

namespace polarspectrum::testing {

BOOST_AUTO_TEST_SUITE(equal_columns)

BOOST_AUTO_TEST_CASE(agree_in_every_row) {
  for (int seed = 0; seed < 100; ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    Random random(seed);
    BitMatrix rows(random.below(200), 1 + random.below(200));
    std::map<std::vector<bool>, int> first_with;
    std::vector<int> expected;
    for (int j = 0; j < rows.columns(); ++j) {
      // A copy of some column, which half the time differs from it in one row.
      const int source = random.below(j + 1);
      const int changed = random.below((2 * rows.rows()) + 1);
      std::vector<bool> column;
      for (int row = 0; row < rows.rows(); ++row) {
        column.push_back(test_bit(rows[row], source) != (row == changed));
        if (column.back()) flip_bit(rows[row], j);
      }
      expected.push_back(first_with.emplace(column, j).first->second);
    }
    BOOST_TEST(first_equal_columns(rows) == expected);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
