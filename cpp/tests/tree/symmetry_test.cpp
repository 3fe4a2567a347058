#include "tree/symmetry/symmetry.hpp"

#include <boost/test/unit_test.hpp>
#include <map>
#include <numeric>

#include "brute_force.hpp"

namespace polarspectrum::testing {
namespace {

std::vector<int> pins_of(const Form& form, int first_one) {
  std::vector<int> bits;
  for (const Pin& pin : Symmetry(Tree(form, form.length())).pins_after(first_one)) {
    bits.push_back(pin.bit);
  }
  return bits;
}

Form convolved(const Form& form, Limb taps) {
  BitMatrix rows(form.dimension(), form.mother_length());
  for (int row = 0; row < rows.rows(); ++row) {
    rows[row][0] = (taps << form.pivots()[row]) & low_bits(rows.columns());
  }
  return {rows, form.copies()};
}

// The pinning rule itself: after each prefix, the two branches at a pin have the same weights.
int check_pins(const Form& form) {
  std::map<int, std::vector<int>> pins;
  for (const int pivot : form.pivots()) pins[pivot] = pins_of(form, pivot);
  std::map<std::tuple<int, Limb, int>, int> balance;  // by pin, prefix and weight
  for_each_word(form.rows(), [&](const std::vector<Limb>& x) {
    const Limb u = polar_transform(x[0]);
    for (const int pin : pins[first_bit(&u, 1)]) {
      const int weight = sent_weight(x.data(), form.copies());
      balance[{pin, u & low_bits(pin), weight}] += test_bit(&u, pin) ? 1 : -1;
    }
  });
  BOOST_TEST(std::all_of(balance.begin(), balance.end(), [](auto b) { return b.second == 0; }));
  return static_cast<int>(balance.size());
}

}  // namespace

BOOST_AUTO_TEST_SUITE(symmetry)

BOOST_AUTO_TEST_CASE(both_branches_at_a_pin_have_the_same_weights) {
  int codes_with_pins = 0;
  for (int seed = 0; seed < 600; ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const Form form = random_form(seed, 6, 9);
    codes_with_pins += check_pins(form) > 0 ? 1 : 0;
    codes_with_pins += check_pins(convolved(form, (2 * Random(seed).below(64)) + 1)) > 0 ? 1 : 0;
  }
  BOOST_TEST(codes_with_pins > 300);
}

// The lower triangular affine group is transitive on the lightest words of each row's coset, so
// the pins alone give RM(2,5) its 620 words of weight 8.
BOOST_AUTO_TEST_CASE(every_symmetry_of_a_reed_muller_code_is_found) {
  const Form form = polar_form(std::vector<int>(32, 1), 3);
  BOOST_TEST(pins_of(form, 7) == std::vector<int>({11, 13, 14, 15, 19, 21, 22, 23}));
  int lightest = 0;
  for (const int row : form.pivots()) {
    if (__builtin_popcount(row) == 3) lightest += 1 << pins_of(form, row).size();
  }
  BOOST_TEST(lightest == 620);
}

BOOST_AUTO_TEST_CASE(a_convolution_keeps_some_pins_and_unequal_copies_leave_none) {
  const Form pac = convolved(polar_form(std::vector<int>(32, 1), 3), 0b1101101);
  BOOST_TEST(check_pins(pac) > 0);
  BOOST_TEST(pins_of(pac, 7).back() == 23);  // the swap of the halves
  BOOST_TEST(pins_of(pac, 7).size() < 8);
  std::vector<int> copies(32);
  std::iota(copies.begin(), copies.end(), 1);
  BOOST_TEST(check_pins(Form(pac.rows(), copies)) == 0);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
