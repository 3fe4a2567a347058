#include "code/related_forms.hpp"

#include <algorithm>
#include <vector>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {

std::vector<int> bit_reversal(int size) {
  std::vector<int> image(size);
  for (int j = 0; j < size; ++j) image[j] = (image[j / 2] / 2) + (j % 2 * (size / 2));
  return image;
}

// G commutes with every permutation of the index bits, so u moves as x does.
Form bit_reversed_form(const Form& form) {
  const int size = form.mother_length();
  const std::vector<int> image = bit_reversal(size);
  std::vector<int> copies(size);
  for (int j = 0; j < size; ++j) copies[image[j]] = form.copies()[j];
  BitMatrix rows(form.dimension(), size);
  for (int row = 0; row < rows.rows(); ++row) {
    check_interrupt();
    for_each_bit(form.rows()[row], rows.limbs(), [&](int bit) { flip_bit(rows[row], image[bit]); });
  }
  return {rows, copies};
}

// Reversing the order of indices transposes G. So the words of the reversed checks on u are the
// checks on x, reversed. Puncturing and shortening trade places under duality.
Form dual_form(const Form& form) {
  const int size = form.mother_length();
  const int last = size - 1;
  std::vector<int> copies(size);
  std::transform(form.copies().rbegin(), form.copies().rend(), copies.begin(), [](int count) {
    if (count == 1) return 1;
    return count == 0 ? kShortened : 0;
  });
  std::vector<int> check_of(size, 0);
  for (const int pivot : form.pivots()) check_of[pivot] = -1;
  BitMatrix checks(0, size);
  for (int bit = last; bit >= 0; --bit) {
    if (check_of[bit] < 0) continue;
    check_of[bit] = checks.rows();
    flip_bit(checks.add_row(), last - bit);
  }
  for (int row = 0; row < form.dimension(); ++row) {
    check_interrupt();
    for_each_bit(form.rows()[row], checks.limbs(), [&](int bit) {
      if (check_of[bit] >= 0) flip_bit(checks[check_of[bit]], last - form.pivots()[row]);
    });
  }
  return {checks, copies};
}

Form tail_form(const Form& form, int first_row) {
  BitMatrix rows(form.dimension() - first_row, form.mother_length());
  std::copy(form.rows()[first_row], form.rows()[form.dimension()], rows[0]);
  return {rows, form.copies()};
}

}  // namespace polarspectrum
