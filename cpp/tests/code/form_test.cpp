#include "polarspectrum/form.hpp"

#include <boost/test/unit_test.hpp>
#include <set>
#include <stdexcept>
#include <vector>

#include "brute_force.hpp"
#include "code/echelon.hpp"
#include "code/patterns.hpp"
#include "code/related_forms.hpp"

namespace polarspectrum::testing {
namespace {

// The distinct sent words that the rows give, with zeros where nothing is sent.
std::set<std::vector<Limb>> sent_words(const BitMatrix& rows, const std::vector<int>& copies) {
  std::set<std::vector<Limb>> words;
  for_each_word(rows, [&](std::vector<Limb> x) {
    if (sent_weight(x.data(), copies) < 0) return;
    for (int j = 0; j < rows.columns(); ++j) {
      if (copies[j] == 0 && test_bit(x.data(), j)) flip_bit(x.data(), j);
    }
    words.insert(x);
  });
  return words;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(form)

BOOST_AUTO_TEST_CASE(transform_sums_over_binary_supersets) {
  for (const int size : {1, 2, 32, 64, 256}) {
    for (int i = 0; i < size; ++i) {
      std::vector<Limb> x(limbs_for(size));
      flip_bit(x.data(), i);
      polar_transform(x.data(), size);
      for (int j = 0; j < size; ++j) BOOST_REQUIRE_EQUAL(test_bit(x.data(), j), (i & j) == j);
    }
  }
}

BOOST_AUTO_TEST_CASE(holds_each_sent_word_once) {
  for (int seed = 0; seed < 400; ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    Random random(seed);
    const int size = 1 << random.below(8);
    const std::vector<int> copies = random_copies(random, size);
    const BitMatrix rows = random_rows(random, size, random.below(std::min(size, 10) + 1));
    const Form form(rows, copies);
    const auto words = sent_words(rows, copies);
    BOOST_TEST((sent_words(form.rows(), copies) == words));
    BOOST_TEST(words.size() == Limb{1} << form.dimension());
    const BitMatrix surviving = surviving_rows(rows, copies);
    BOOST_TEST(surviving.rows() == form.dimension());
    BOOST_TEST((sent_words(surviving, copies) == words));
  }
}

BOOST_AUTO_TEST_CASE(is_in_reduced_echelon_form) {
  for (int seed = 0; seed < 200; ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const Form form = random_form(seed, 8, 40);
    for (int row = 0; row < form.dimension(); ++row) {
      BOOST_TEST(first_bit(form.rows()[row], form.rows().limbs()) == form.pivots()[row]);
      for (int earlier = 0; earlier < row; ++earlier) {
        BOOST_REQUIRE(!test_bit(form.rows()[earlier], form.pivots()[row]));
      }
    }
    BOOST_TEST((Form(form.rows(), form.copies()) == form));
  }
}

BOOST_AUTO_TEST_CASE(unseen_rows_are_the_reduced_words_of_the_punctured_positions) {
  for (int seed = 0; seed < 200; ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    Random random(seed);
    const int size = 1 << random.below(10);
    const int share = random.below(9);
    std::vector<int> copies(size, 1);
    Echelon expected(size);
    for (int j = 0; j < size; ++j) {
      if (random.below(8) >= share) continue;
      copies[j] = 0;
      std::vector<Limb> unit(limbs_for(size));
      flip_bit(unit.data(), j);
      polar_transform(unit.data(), size);
      expected.insert(unit.data());
    }
    BOOST_TEST((Form(BitMatrix(0, size), copies).unseen_rows() == expected.reduced_rows()));
  }
}

BOOST_AUTO_TEST_CASE(the_dual_is_the_span_of_the_checks_under_any_pattern) {
  for (int seed = 0; seed < 300; ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    Random random(seed);
    const int size = 1 << random.below(9);
    std::vector<int> copies = random_copies(random, size);
    for (int& count : copies) count = std::min(count, 1);
    const Form form(random_rows(random, size, random.below(size + 1)), copies);
    const Form dual = dual_form(form);
    BOOST_TEST((dual == Form(reversed_checks(form.rows(), form.pivots()), dual.copies())));
    BOOST_TEST((dual_form(dual) == form));
  }
}

BOOST_AUTO_TEST_CASE(floor_and_step_agree_with_the_spectrum) {
  for (int seed = 0; seed < 300; ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const Form form = random_form(seed, 7, 10);
    bool all_even = true;
    for (const auto& [weight, count] : brute_force(form, form.length())) {
      BOOST_TEST((weight == 0 ? count == 1 : weight >= form.distance_floor()));
      all_even = all_even && weight % 2 == 0;
    }
    BOOST_TEST(form.weight_step() == (all_even ? 2 : 1));
  }
}

BOOST_AUTO_TEST_CASE(patterns_give_each_bit_its_distance_and_freedom) {
  for (int seed = 0; seed < 100; ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    Random random(seed);
    const int size = 1 << random.below(4);
    const std::vector<int> copies = random_copies(random, size);
    std::vector<int> least(size, kMaxLength + 1);
    Limb ever_one = 0;
    for (Limb u = 1; u < Limb{1} << size; ++u) {
      const Limb x = polar_transform(u);
      const int weight = sent_weight(&x, copies);
      if (weight < 0) continue;
      least[first_bit(&u, 1)] = std::min(least[first_bit(&u, 1)], weight);
      ever_one |= u;
    }
    std::vector<int> distances = coset_distances(copies);
    for (int& distance : distances) distance = std::min(distance, kMaxLength + 1);
    BOOST_TEST(distances == least);
    BOOST_TEST(unforced_bits(copies)[0] == ever_one);
  }
}

BOOST_AUTO_TEST_CASE(bit_reversal_reverses_the_index_bits) {
  BOOST_TEST(bit_reversal(8) == std::vector<int>({0, 4, 2, 6, 1, 5, 3, 7}));
}

BOOST_AUTO_TEST_CASE(released_names_remain) {
  BitMatrix matrix(1, kWordBits + 1);
  const std::vector<Word> ones(words_for(kWordBits + 1), 1);
  add_words(matrix[0], ones.data(), matrix.words());
  BOOST_TEST((test_bit(matrix[0], 0) && test_bit(matrix[0], kWordBits)));
}

BOOST_AUTO_TEST_CASE(refuses_bad_patterns_and_rows) {
  BOOST_CHECK_THROW(Form(BitMatrix(0, 3), {1, 1, 1}), std::invalid_argument);
  BOOST_CHECK_THROW(Form(BitMatrix(0, 2), {1, -2}), std::invalid_argument);
  BOOST_CHECK_THROW(Form(BitMatrix(0, 2), {1, kMaxLength}), std::invalid_argument);
  BOOST_CHECK_THROW(Form(BitMatrix(1, 4), {1, 1}), std::invalid_argument);
  BitMatrix too_wide(1, 2);
  flip_bit(too_wide[0], 2);
  BOOST_CHECK_THROW(Form(too_wide, {1, 1}), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
