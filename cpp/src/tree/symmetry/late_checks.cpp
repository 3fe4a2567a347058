#include "tree/symmetry/late_checks.hpp"

#include <stdexcept>
#include <string>
#include <utility>

#include "code/patterns.hpp"
#include "tree/kernels/table.hpp"

namespace polarspectrum {
bool has_late_checks(const Form& form) {
  const std::size_t count = dynamic_frozen_bits(form).size();
  return count > 0 && count <= kMostLateChecks;
}

LateChecks late_checks_of(const Form& form) {
  if (!has_late_checks(form)) {
    throw std::invalid_argument("a search by orbits needs a code with 1 to " +
                                std::to_string(kMostLateChecks) + " dynamic frozen bits");
  }
  const int size = form.mother_length();
  const int limbs = limbs_for(size);
  const std::vector<int> bits = dynamic_frozen_bits(form);

  // First the syndrome of each bit of u. It is zero on every row, and on every unseen vector.
  std::vector<std::uint32_t> columns(size);
  for (std::size_t check = 0; check < bits.size(); ++check) columns[bits[check]] = 1U << check;
  for (const BitMatrix* rows : {&form.rows(), &form.unseen_rows()}) {
    for (int row = 0; row < rows->rows(); ++row) {
      std::uint32_t sum = 0;
      for_each_bit((*rows)[row], limbs, [&](int bit) { sum ^= columns[bit]; });
      columns[first_bit((*rows)[row], limbs)] = sum;
    }
  }
  for (int step = 1; step < size; step *= 2) {
    for (int j = step; j < size; j = (j + 1) | step) columns[j] ^= columns[j - step];
  }

  BitMatrix units(0, size);
  for (const std::vector<int>* some : {&form.pivots(), &bits}) {
    for (const int bit : *some) flip_bit(units.add_row(), bit);
  }
  return {Form(units, form.copies()), std::move(columns)};
}

}  // namespace polarspectrum
