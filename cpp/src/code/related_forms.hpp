#pragma once

#include "polarspectrum/form.hpp"

namespace polarspectrum {

// Each index with its bits in reverse order.
std::vector<int> bit_reversal(int size);

// The matrix with column k at places[k], and zeros in its other columns.
BitMatrix moved_columns(const BitMatrix& rows, const std::vector<int>& places, int columns);

// A basis of the vectors orthogonal to a reduced echelon form, each with its bits in reverse order.
BitMatrix reversed_checks(const BitMatrix& rows, const std::vector<int>& pivots);

// The words x = u G of the rows of a form.
BitMatrix mother_words(const Form& form);

// The same code with position j moved to the reverse of its index bits.
Form bit_reversed_form(const Form& form);

// The dual of the code as sent, with its positions in reverse order. Needs a form without repeats.
Form dual_form(const Form& form);

// The subcode of the rows from `first_row` on.
Form tail_form(const Form& form, int first_row);

}  // namespace polarspectrum
