#include "group/permutation.hpp"

#include <boost/test/unit_test.hpp>
#include <set>

#include "brute_force.hpp"
#include "group/symmetries.hpp"

namespace polarspectrum::testing {
namespace {

// x -> x + 1, x -> 4x and x -> -1/x generate PSL(2,7), with 7 as infinity.
Permutations projective_group() {
  return permutations_from_text("1-6.0.7/0.4.1.5.2.6.3.7/7.6.3.2.5.4.1.0", 8);
}

std::size_t group_order(const Permutations& generators, int size) {
  Permutations all{identity_permutation(size)};
  for (std::size_t k = 0; k < all.size(); ++k) {
    for (const Permutation& p : generators) {
      const Permutation next = composed(all[k], p);
      if (std::find(all.begin(), all.end(), next) == all.end()) all.push_back(next);
    }
  }
  return all.size();
}

// The sent words, each as the list of its bits in this order.
std::set<std::vector<bool>> words_in_order(const Form& form, const std::vector<int>& order) {
  std::set<std::vector<bool>> words;
  for_each_word(form.rows(), [&](const std::vector<Limb>& x) {
    std::vector<bool> bits;
    for (const int j : order) {
      if (form.copies()[j] > 0) bits.push_back(test_bit(x.data(), j));
    }
    words.insert(bits);
  });
  return words;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(permutations)

BOOST_AUTO_TEST_CASE(stabilisers_go_down_the_chain) {
  Permutations group = projective_group();
  for (const auto& [position, order] : {std::pair{7, 168U}, {0, 21U}, {1, 3U}, {2, 1U}}) {
    BOOST_TEST(group_order(group, 8) == order);
    group = stabiliser_of(group, position);
    for (const Permutation& p : group) BOOST_TEST(p[position] == position);
  }
}

BOOST_AUTO_TEST_CASE(a_long_orbit_leaves_a_whole_stabiliser) {
  // The affine maps of GF(256) on its elements, and on the differences of those from 256 on.
  Permutations group(2, identity_permutation(512));
  for (int x = 0; x < 256; ++x) {
    group[0][x] = std::min(2 * x, (2 * x) ^ 0x11D);
    group[0][256 + x] = 256 + group[0][x];
    group[1][x] = x ^ 1;
  }
  BOOST_TEST(group_order(stabiliser_of(group, 257), 512) == 256U);
}

BOOST_AUTO_TEST_CASE(stabilisers_stay_as_saved_parts_know_them) {
  BOOST_TEST(text_of(stabiliser_of(stabiliser_of(projective_group(), 7), 0)) ==
             "0.4.1.5.2.6.3.7/0.2.4.6.1.3.5.7");
}

BOOST_AUTO_TEST_CASE(texts_are_read_back_or_refused) {
  BOOST_TEST(text_of(projective_group()) == "1-6.0.7/0.4.1.5.2.6.3.7/7.6.3.2.5.4.1.0");
  BOOST_TEST(permutations_from_text("", 4).empty());
  for (const char* bad : {"0-2", "0-4", "0-3/", "/0-3", "0.0.1.2", "3-0", "0-3x", "0-3.", "-1-2",
                          "0--3", "99999999999", "0-3.0"}) {
    BOOST_CHECK_THROW(permutations_from_text(bad, 4), std::invalid_argument);
  }
}

BOOST_AUTO_TEST_CASE(the_verifier_agrees_with_the_list_of_words) {
  int kept = 0;
  int shifts = 0;
  for (int seed = 0; seed < 2000; ++seed) {
    const Form form = random_form(seed, 4, 9);
    const Verifier verifier(form);
    const Permutation identity = identity_permutation(form.mother_length());
    Random random(seed);
    Permutation p = identity;
    const int flipped = random.below(form.mother_length());
    for (int& j : p) j ^= flipped;
    std::swap(p[0], p[random.below(2) * random.below(form.mother_length())]);
    const bool is_kept = composed(p, form.copies()) == form.copies() &&
                         words_in_order(form, p) == words_in_order(form, identity);
    BOOST_TEST(verifier.keeps(p) == is_kept, "seed " << seed);
    kept += is_kept && p != identity ? 1 : 0;

    std::vector<int> order;
    std::copy_if(p.begin(), p.end(), std::back_inserter(order),
                 [&](int j) { return form.copies()[j] == 1; });
    if (form.length() < 2 || static_cast<int>(order.size()) != form.length()) continue;
    std::set<std::vector<bool>> early;
    std::set<std::vector<bool>> late;
    for (const std::vector<bool>& word : words_in_order(form, order)) {
      if (!word.back()) early.emplace(word.begin(), word.end() - 1);
      if (!word.front()) late.emplace(word.begin() + 1, word.end());
    }
    BOOST_TEST(verifier.is_shift(order) == (early == late), "seed " << seed);
    shifts += early == late ? 1 : 0;
  }
  BOOST_TEST(kept > 100);
  BOOST_TEST(shifts > 100);
}

BOOST_AUTO_TEST_CASE(what_is_found_on_odd_codes_keeps_their_words) {
  int found = 0;
  for (int seed = 0; seed < 1000; ++seed) {
    const Form form = random_form(seed, 5, 8);
    const Permutation identity = identity_permutation(form.mother_length());
    std::vector<int> sent;
    for (const int j : identity) sent.insert(sent.end(), std::max(form.copies()[j], 0), j);
    const Symmetries symmetries(form, sent);
    for (const Permutation& p : symmetries.generators()) {
      BOOST_TEST((p != identity && composed(p, form.copies()) == form.copies()), "seed " << seed);
      BOOST_TEST((words_in_order(form, p) == words_in_order(form, identity)), "seed " << seed);
      ++found;
    }
  }
  BOOST_TEST(found > 200);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
