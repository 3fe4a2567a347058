#pragma once

#include "code/echelon.hpp"
#include "polarspectrum/form.hpp"

namespace polarspectrum {

// Throws std::invalid_argument unless `subcode` has the copies of `code`, and only words of it.
void check_subcode(const Form& code, const Form& subcode);

// Tells which words of a code are in a subcode. Threads may share it.
class Subcode {
 public:
  Subcode(const Form& code, const Form& subcode);  // checks it

  // For a word x at mother length, whose bits at punctured positions mean nothing.
  [[nodiscard]] bool contains(const Limb* x) const;

 private:
  int size_;
  Echelon span_;  // of its vectors u, the unseen ones too
};

}  // namespace polarspectrum
