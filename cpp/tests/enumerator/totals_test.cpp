#include "enumerator/totals.hpp"

#include <boost/test/unit_test.hpp>

#include "brute_force.hpp"
#include "tree/visit/accumulator.hpp"

namespace polarspectrum::testing {

BOOST_AUTO_TEST_SUITE(totals)

BOOST_AUTO_TEST_CASE(agree_with_unbounded_integers_around_every_width) {
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    Totals totals(2);
    Counts expected;
    for (int term = 0; term < 50; ++term) {
      const int weight = random.below(3);
      const int bits = 1 + random.below(127);
      const Wide value = ((Wide{1} << (bits - 1)) - 1) + (Wide{1} << (bits - 1));
      const int exponent = std::max(0, 124 - bits + random.below(seed % 2 == 0 ? 3 : 200));
      totals.add(weight, value, exponent);
      expected[weight] += BigInt(value) << exponent;
    }
    BOOST_TEST_INFO("seed " << seed);
    BOOST_TEST(text(totals.take()) == text(expected));
  }
}

BOOST_AUTO_TEST_CASE(a_negative_exponent_divides) {
  Totals totals(1);
  totals.add(0, Wide{5} << 100, -100);
  totals.add(1, BigInt(7) << 300, -299);
  BOOST_TEST(text(totals.take()) == "0:5 1:14 ");
  BOOST_TEST(totals.take().empty());
}

BOOST_AUTO_TEST_CASE(an_accumulator_takes_back_what_follows_a_mark) {
  Accumulator accumulator(9);
  accumulator.add_words(4, 200, 3);
  const std::size_t mark = accumulator.mark();
  accumulator.add_words(9, 0, 1);
  accumulator.take_back(mark);
  accumulator.add_words(4, 0, 1);
  BOOST_TEST(text(accumulator.totals().take()) == text({{4, (BigInt(3) << 200) + 1}}));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
