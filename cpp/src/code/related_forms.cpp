#include "code/related_forms.hpp"

#include <algorithm>
#include <utility>
#include <vector>

#include "code/elimination.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {

std::vector<int> bit_reversal(int size) {
  std::vector<int> image(size);
  for (int j = 0; j < size; ++j) image[j] = (image[j / 2] / 2) + (j % 2 * (size / 2));
  return image;
}

BitMatrix moved_columns(const BitMatrix& rows, const std::vector<int>& places, int columns) {
  BitMatrix moved(rows.rows(), columns);
  for (int row = 0; row < rows.rows(); ++row) {
    check_interrupt();
    for_each_bit(rows[row], rows.limbs(), [&](int bit) { flip_bit(moved[row], places[bit]); });
  }
  return moved;
}

BitMatrix reversed_checks(const BitMatrix& rows, const std::vector<int>& pivots) {
  const int last = rows.columns() - 1;
  std::vector<int> check_of(rows.columns(), 0);
  for (const int pivot : pivots) check_of[pivot] = -1;
  BitMatrix checks(0, rows.columns());
  for (int bit = last; bit >= 0; --bit) {
    if (check_of[bit] < 0) continue;
    check_of[bit] = checks.rows();
    flip_bit(checks.add_row(), last - bit);
  }
  for (int row = 0; row < rows.rows(); ++row) {
    check_interrupt();
    for_each_bit(rows[row], rows.limbs(), [&](int bit) {
      if (check_of[bit] >= 0) flip_bit(checks[check_of[bit]], last - pivots[row]);
    });
  }
  return checks;
}

BitMatrix mother_words(const Form& form) {
  BitMatrix words = form.rows();
  for (int row = 0; row < words.rows(); ++row) polar_transform(words[row], words.columns());
  return words;
}

// G commutes with every permutation of the index bits, so u moves as x does.
Form bit_reversed_form(const Form& form) {
  const int size = form.mother_length();
  const std::vector<int> image = bit_reversal(size);
  std::vector<int> copies(size);
  for (int j = 0; j < size; ++j) copies[image[j]] = form.copies()[j];
  return {moved_columns(form.rows(), image, size), copies};
}

// Reversing the order of indices transposes G. So the words of the reversed checks on u are the
// checks on x, reversed. Puncturing and shortening trade places under duality.
Form dual_form(const Form& form) {
  const int size = form.mother_length();
  std::vector<int> copies(size);
  std::transform(form.copies().rbegin(), form.copies().rend(), copies.begin(), [](int count) {
    if (count == 1) return 1;
    return count == 0 ? kShortened : 0;
  });
  // Checks on the unseen rows too are zero where the dual is shortened. Less those that lead at an
  // incapable bit, they are the dual's reduced rows, which leaves its Form nothing to eliminate.
  BitMatrix both = form.rows();
  const BitMatrix& unseen = form.unseen_rows();
  for (int row = 0; row < unseen.rows(); ++row) {
    std::copy_n(unseen[row], unseen.limbs(), both.add_row());
  }
  const Reduced span = reduced_echelon(std::move(both));
  const BitMatrix checks = reversed_checks(span.rows, span.pivots);
  const std::vector<int> distances = coset_distances(copies);
  BitMatrix rows(form.length() - form.dimension(), size);
  for (int check = 0, row = 0; check < checks.rows(); ++check) {
    if (distances[first_bit(checks[check], checks.limbs())] == 0) continue;
    std::copy_n(checks[check], checks.limbs(), rows[row++]);
  }
  return {rows, copies};
}

Form tail_form(const Form& form, int first_row) {
  BitMatrix rows(form.dimension() - first_row, form.mother_length());
  std::copy(form.rows()[first_row], form.rows()[form.dimension()], rows[0]);
  return {rows, form.copies()};
}

}  // namespace polarspectrum
