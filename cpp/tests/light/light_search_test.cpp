#include "light/light_search.hpp"

#include <boost/test/unit_test.hpp>
#include <set>

#include "brute_force.hpp"
#include "code/related_forms.hpp"

namespace polarspectrum::testing {
namespace {

std::set<std::vector<Limb>> sent_words_of(const Form& form) {
  std::set<std::vector<Limb>> words;
  for_each_word(form.rows(), [&](std::vector<Limb> x) {
    for (int j = 0; j < form.mother_length(); ++j) {
      if (form.copies()[j] == 0 && test_bit(x.data(), j)) flip_bit(x.data(), j);
    }
    words.insert(x);
  });
  return words;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(light_search)

BOOST_AUTO_TEST_CASE(meets_the_lightest_word_of_small_codes) {
  for (int seed = 0; seed < 300; ++seed) {
    const Form form = random_form(seed, 7, 11);
    // From the zero code to the whole one, which leaves no word.
    const Form subcode = tail_form(form, Random(seed).below(form.dimension() + 1));
    const bool has_subcode = seed % 2 == 1;
    std::set<std::vector<Limb>> words = sent_words_of(form);
    for (const auto& x : sent_words_of(has_subcode ? subcode : tail_form(form, form.dimension()))) {
      words.erase(x);
    }
    int least = kMaxLength;
    for (const auto& x : words) least = std::min(least, sent_weight(x.data(), form.copies()));

    LightSearch search(form, has_subcode ? &subcode : nullptr, seed);
    BOOST_TEST_REQUIRE(search.weight().has_value() == !words.empty());
    search.search(1'000'000);
    if (words.empty()) continue;
    BOOST_TEST(search.weight().value_or(0) == least, "seed " << seed);
    BOOST_TEST(words.count(search.word()) == 1U);
    BOOST_TEST(sent_weight(search.word().data(), form.copies()) == least);
  }
}

BOOST_AUTO_TEST_CASE(depends_only_on_the_seed_and_the_total_of_work) {
  Random random(1);
  BitMatrix rows(150, 512);
  for (int row = 0; row < rows.rows(); ++row) {
    for (int j = 0; j < rows.columns(); ++j) {
      if (random.percent(50)) flip_bit(rows[row], j);
    }
  }
  const Form form(rows, std::vector<int>(512, 1));
  LightSearch at_once(form, nullptr, 5);
  LightSearch in_steps(form, nullptr, 5);
  LightSearch other(form, nullptr, 6);
  at_once.search(10'000'000);
  other.search(10'000'000);
  for (int step = 0; step < 1000; ++step) in_steps.search(10'000);
  BOOST_TEST((at_once.word() == in_steps.word()));
  BOOST_TEST((at_once.word() != other.word()));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
