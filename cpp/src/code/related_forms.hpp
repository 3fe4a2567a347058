#pragma once

#include "polarspectrum/form.hpp"

namespace polarspectrum {

// Each index with its bits in reverse order.
std::vector<int> bit_reversal(int size);

// The same code with position j moved to the reverse of its index bits.
Form bit_reversed_form(const Form& form);

// The dual of the code as sent, with its positions in reverse order. Needs a form without repeats.
Form dual_form(const Form& form);

// The subcode of the rows from `first_row` on.
Form tail_form(const Form& form, int first_row);

}  // namespace polarspectrum
