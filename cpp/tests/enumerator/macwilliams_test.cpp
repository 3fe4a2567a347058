#include "enumerator/macwilliams.hpp"

#include <boost/test/unit_test.hpp>

#include "brute_force.hpp"

namespace polarspectrum::testing {
namespace {

Counts expanded(const Partition& partition, const std::map<std::uint32_t, int>& dual, int w_end) {
  std::vector<Cell> cells;
  for (const auto& [index, count] : dual) cells.insert(cells.begin(), {0, index, count});
  Totals totals(w_end);
  expand({partition}, cells, w_end, totals);
  return totals.take();
}

}  // namespace

BOOST_AUTO_TEST_SUITE(macwilliams)

BOOST_AUTO_TEST_CASE(counts_the_sets_that_meet_the_checks) {
  for (int seed = 0; seed < 300; ++seed) {
    Random random(seed);
    const int checks = random.below(5);
    Partition partition{random.below(5), 3 - checks, {}};
    std::vector<int> prices;
    std::vector<int> places;  // what a one at each position adds to a cell's index
    for (int price = 1 + random.below(3), place = 1; prices.size() < 7; price += 1 + seed % 3) {
      const int count = 1 + random.below(4);
      partition.groups.push_back({price, count});
      prices.insert(prices.end(), count, price);
      places.insert(places.end(), count, std::exchange(place, place * (count + 1)));
    }
    const int sets = 1 << prices.size();
    const Limb solution = random.below(sets);
    std::vector<Limb> dual{0};
    for (int check = 0; check < checks; ++check) {
      const Limb row = random.below(sets);
      for (int k = 0; k < 1 << check; ++k) dual.push_back(dual[k] ^ row);
    }
    std::map<std::uint32_t, int> cells;
    for (const Limb& h : dual) {
      cells[sent_weight(&h, places)] += __builtin_parityll(h & solution) != 0 ? -1 : 1;
    }
    const int w_end = partition.weight + random.below(30);
    Counts expected;
    for (Limb set = 0; set < static_cast<Limb>(sets); ++set) {
      const auto fails = [&](Limb h) { return __builtin_parityll(h & (set ^ solution)) != 0; };
      const int weight = partition.weight + sent_weight(&set, prices);
      if (weight <= w_end && std::none_of(dual.begin(), dual.end(), fails)) expected[weight] += 8;
    }
    BOOST_TEST_INFO("seed " << seed);
    BOOST_TEST(text(expanded(partition, cells, w_end)) == text(expected));
  }
}

// The even-weight code, at every length across the ends of 64 and of 128 bits.
BOOST_AUTO_TEST_CASE(is_exact_in_every_width) {
  for (int length = 1; length < 300; ++length) {
    for (const int w_end : {std::min(length, 9), std::min(length, 22), length}) {
      Counts even = binomials(length, w_end);
      for (int weight = 1; weight <= w_end; weight += 2) even.erase(weight);
      BOOST_TEST_INFO_SCOPE("length " << length << ", w_end " << w_end);
      BOOST_TEST((expanded({0, -1, {{1, length}}}, {{0, 1}, {length, 1}}, w_end) == even));
      BOOST_TEST((dual_spectrum({{0, 1}, {length, 1}}, length, 1, w_end) == even));
    }
  }
}

BOOST_AUTO_TEST_CASE(the_dual_of_the_simplex_code_is_the_hamming_code) {
  BOOST_TEST((dual_spectrum({{0, 1}, {4, 7}}, 7, 3, 7) == Counts{{0, 1}, {3, 7}, {4, 7}, {7, 1}}));
  BOOST_TEST(!dual_spectrum({{0, 1}, {3, 1}, {4, 6}}, 7, 3, 7).has_value());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
