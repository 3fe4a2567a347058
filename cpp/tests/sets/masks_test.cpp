#include "sets/masks.hpp"

#include <boost/test/unit_test.hpp>

#include "brute_force.hpp"

namespace polarspectrum::testing {
namespace {

// The least weight of a word on these columns that meets every mask, or the sum of all and one.
int lightest_escape(const BitMatrix& masks, const std::vector<int>& copies) {
  int lightest = std::accumulate(copies.begin(), copies.end(), 1);
  for (Limb word = 0; word < Limb{1} << copies.size(); ++word) {
    int missed = 0;
    while (missed < masks.rows() && (masks[missed][0] & word) != 0) ++missed;
    if (missed == masks.rows()) lightest = std::min(lightest, sent_weight(&word, copies));
  }
  return lightest;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(masks)

BOOST_AUTO_TEST_CASE(every_light_word_is_zero_under_some_mask) {
  std::vector<int> with_masks(kMostLevel + 1);
  for (int seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    std::vector<int> copies(1 + random.below(14));
    const int most_copies = random.percent(60) ? 1 : 2 + random.below(3);
    for (int& count : copies) count = 1 + random.below(most_copies);
    std::vector<int> chosen(copies.size());
    std::iota(chosen.begin(), chosen.end(), 0);
    std::stable_sort(chosen.begin(), chosen.end(),
                     [&](int a, int b) { return copies[a] > copies[b]; });
    const int budget = random.below(8);
    const int level = random.below(kMostLevel + 1);
    const BitMatrix masks = covering_masks(chosen, copies, budget, level);
    BOOST_TEST_INFO("seed " << seed);
    if (masks.rows() == 1 && masks[0][0] == 0) continue;
    BOOST_REQUIRE_GT(lightest_escape(masks, copies), budget);
    ++with_masks[level];
  }
  BOOST_TEST(with_masks[0] == 0);
  BOOST_TEST(*std::min_element(with_masks.begin() + 1, with_masks.end()) > 30);
}

BOOST_AUTO_TEST_CASE(a_block_of_level_t_has_the_words_of_a_simplex_code) {
  for (int level = 1; level <= kMostLevel; ++level) {
    const std::vector<int> copies((1 << level) - 1, 1);
    std::vector<int> chosen(copies.size());
    std::iota(chosen.begin(), chosen.end(), 0);
    const BitMatrix masks = covering_masks(chosen, copies, level - 1, level);
    BOOST_TEST(masks.rows() == (1 << level) - 1);
    for (int row = 0; row < masks.rows(); ++row) {
      BOOST_TEST(sent_weight(masks[row], copies) == 1 << (level - 1));
    }
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
