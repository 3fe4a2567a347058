#include "code/subcode.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>
#include <vector>

namespace polarspectrum {
namespace {

Echelon span_with_unseen(const Form& form) {
  Echelon span(form.mother_length());
  std::vector<Limb> u;
  for (const BitMatrix* rows : {&form.rows(), &form.unseen_rows()}) {
    for (int row = 0; row < rows->rows(); ++row) {
      u.assign((*rows)[row], (*rows)[row + 1]);
      span.insert(u.data());
    }
  }
  return span;
}

}  // namespace

void check_subcode(const Form& code, const Form& subcode) {
  if (code.copies() != subcode.copies()) {
    throw std::invalid_argument("a subcode must have the code's positions and copies");
  }
  const Echelon whole = span_with_unseen(code);
  const BitMatrix& rows = subcode.rows();
  for (int row = 0; row < rows.rows(); ++row) {
    std::vector<Limb> u(rows[row], rows[row + 1]);
    whole.reduce(u.data());
    if (first_bit(u.data(), rows.limbs()) >= 0) {
      throw std::invalid_argument("the subcode has a word that is not in the code");
    }
  }
}

Subcode::Subcode(const Form& code, const Form& subcode)
    : size_(subcode.mother_length()), span_(span_with_unseen(subcode)) {
  check_subcode(code, subcode);
}

bool Subcode::contains(const Limb* x) const {
  std::array<Limb, limbs_for(kMaxMotherLength)> u;
  std::copy_n(x, limbs_for(size_), u.begin());
  polar_transform(u.data(), size_);
  span_.reduce(u.data());
  return first_bit(u.data(), limbs_for(size_)) < 0;
}

}  // namespace polarspectrum
