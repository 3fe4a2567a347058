#include "polarspectrum/paper.hpp"

#include <boost/test/unit_test.hpp>
#include <cstdint>
#include <set>
#include <stdexcept>
#include <vector>

#include "brute_force.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum::testing {
namespace {

Counts coset_by_brute_force(const std::vector<int>& copies, const std::vector<bool>& prefix) {
  const int size = static_cast<int>(copies.size());
  const int fixed = static_cast<int>(prefix.size());
  Limb start = 0;
  Limb sent = 0;
  for (int i = 0; i < fixed; ++i) start |= static_cast<Limb>(prefix[i]) << i;
  for (int j = 0; j < size; ++j) sent |= static_cast<Limb>(copies[j] != 0) << j;
  std::set<Limb> seen;
  Counts counts;
  for (Limb rest = 0; rest < Limb{1} << (size - fixed); ++rest) {
    Limb x = start | (rest << fixed);
    x = polar_transform(x);
    const int weight = sent_weight(&x, copies);
    if (weight >= 0 && seen.insert(x & sent).second) ++counts[weight];
  }
  return counts;
}

// C_0 to C_s by the paper's loop as it is written, with every MWEF computed from the leaves.
std::vector<std::uint64_t> plain_list_sizes(const Form& form, int w_end, int stages) {
  std::vector<std::vector<Limb>> list{std::vector<Limb>(form.rows().limbs())};
  std::vector<std::uint64_t> sizes;
  for (int i = 0, row = 0; i < stages; ++i) {
    std::vector<std::vector<Limb>> extended = list;
    if (row < form.dimension() && form.pivots()[row] == i) {
      for (auto& u : list) add_limbs(u.data(), form.rows()[row], form.rows().limbs());
      extended.insert(extended.end(), list.begin(), list.end());
      ++row;
    }
    sizes.push_back(extended.size());
    list.clear();
    for (const auto& u : extended) {
      std::vector<bool> prefix(i + 1);
      for (int j = 0; j <= i; ++j) prefix[j] = test_bit(u.data(), j);
      const Counts mwef = coset_minimum(form.copies(), prefix);
      if (!mwef.empty() && mwef.begin()->first <= w_end) list.push_back(u);
    }
  }
  return sizes;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(paper)

BOOST_AUTO_TEST_CASE(example_of_the_paper) {
  const std::vector<int> copies{0, 1, 0, 1, 0, 1, 0, 1};
  BOOST_TEST(text(coset_counts(copies, {false, false, false, false}, 2)) == "0:1 2:2 ");
  BOOST_TEST(text(coset_counts(copies, {false, false, false, true}, 2)) == "2:4 ");
}

BOOST_AUTO_TEST_CASE(cosets_agree_with_brute_force) {
  for (int seed = 0; seed < 1000; ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    Random random(seed);
    const int size = 1 << random.below(6);
    const std::vector<int> copies = random_copies(random, size);
    std::vector<bool> prefix(size - random.below(std::min(size, 11) + 1));
    const int density = random.below(50);
    for (auto&& bit : prefix) bit = random.percent(density);
    const int w_end = random.below(sent_length(copies) + 2);

    const Counts all = coset_by_brute_force(copies, prefix);
    const Counts lightest = all.empty() ? all : Counts{*all.begin()};
    BOOST_TEST(text(coset_minimum(copies, prefix)) == text(lightest));
    BOOST_TEST(text(coset_counts(copies, prefix, w_end)) ==
               text(Counts(all.begin(), all.upper_bound(w_end))));
  }
}

BOOST_AUTO_TEST_CASE(list_agrees_with_brute_force) {
  for (int seed = 0; seed < 600; ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const Form form = random_form(seed, 9, 11);
    const int w_end = Random(~seed).below(form.length() + 2);
    BOOST_TEST(text(list_counts(form, w_end).counts) == text(brute_force(form, w_end)));
  }
}

BOOST_AUTO_TEST_CASE(list_sizes_are_those_of_the_plain_loop) {
  for (int seed = 0; seed < 100; ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const Form form = random_form(seed, 6, 7);
    const int w_end = Random(~seed).below(form.length() + 1);
    const auto sizes = list_counts(form, w_end).list_sizes;
    BOOST_TEST(sizes == plain_list_sizes(form, w_end, static_cast<int>(sizes.size())),
               boost::test_tools::per_element());
  }
}

BOOST_AUTO_TEST_CASE(counts_pass_128_bits) {
  for (const int punctured : {0, 124, 125, 200}) {
    std::vector<int> copies(256, 1);
    std::fill_n(copies.begin(), punctured, 0);
    const int length = 256 - punctured;
    BOOST_TEST(text(coset_counts(copies, {}, 256)) == text(binomials(length, length)));
    BOOST_TEST(text(list_counts(polar_form(copies, 0), 256).counts) ==
               text(binomials(length, length)));
  }
}

BOOST_AUTO_TEST_CASE(weights_near_the_limit_do_not_saturate) {
  for (int seed = 0; seed < 100; ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const Form light = random_form(seed, 6, 6);
    std::vector<int> copies = light.copies();
    for (int& count : copies) count *= count > 0 ? kMaxLength / light.length() : 1;
    const Form form(light.rows(), copies);
    BOOST_TEST(text(list_counts(form, kMaxLength).counts) == text(brute_force(form, kMaxLength)));
  }
}

BOOST_AUTO_TEST_CASE(long_codes) {
  const std::vector<int> copies(8192, 1);
  BOOST_TEST(text(coset_counts(copies, {}, 20)) == text(binomials(8192, 20)));
  const Form form = polar_form(copies, 12, 7000);
  BOOST_TEST(text(list_counts(form, 4096).counts) == text(brute_force(form, 4096)));
}

BOOST_AUTO_TEST_CASE(limits_and_interrupts_stop_the_list) {
  const Form hopeless = polar_form(std::vector<int>(256, 1), 4);
  BOOST_CHECK_THROW(list_counts(hopeless, 256, {1 << 20, 1e9}), MemoryLimitError);
  BOOST_CHECK_THROW(list_counts(hopeless, 256, {1 << 30, 0}), TimeLimitError);
  const InterruptScope scope([] { throw std::domain_error("stop"); });
  BOOST_CHECK_THROW(list_counts(hopeless, 256), std::domain_error);
  BOOST_CHECK_THROW(coset_counts(std::vector<int>(8192, 1), {}, 8192), std::domain_error);
}

BOOST_AUTO_TEST_CASE(refuses_bad_arguments) {
  BOOST_CHECK_THROW(coset_counts({1, 1, 1}, {}, 1), std::invalid_argument);
  BOOST_CHECK_THROW(coset_counts({1}, {false, false}, 1), std::invalid_argument);
  BOOST_CHECK_THROW(coset_counts({1}, {}, -1), std::invalid_argument);
  BOOST_CHECK_THROW(list_counts(polar_form({1}, 0), -1), std::invalid_argument);
  BOOST_CHECK_THROW(list_counts(polar_form({1}, 0), 1, {1, -1}), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
