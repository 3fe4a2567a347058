#include "tree/ways/matcher.hpp"

#include <utility>

namespace polarspectrum {

void Matcher::fill_table() {
  constexpr int kSparsenessBits = 4;
  shift_ = __builtin_clz(columns_.count) - kSparsenessBits;
  std::uint16_t* heads = at_least(heads_, std::size_t{1} << (Columns::kKeyBits - shift_));
  std::uint16_t* next = at_least(next_, columns_.count);
  for (int i = 0; i < columns_.count; ++i)
    next[i] = std::exchange(heads[slot(columns_.keys[i])], i + 1);
  space_.work += 3 * columns_.count;
}

bool Matcher::meets_unkeyed_checks(int size) const {
  Residual& residual = visit_->residual;
  for (int k = Columns::kKeyBits; k < residual.count(); ++k) {
    bool odd = residual.is_odd(k);
    for (int m = 0; m < size; ++m) odd = odd != test_bit(residual.check(k), members_[m]);
    space_.work += 1 + size;
    if (odd) return false;
  }
  return true;
}

}  // namespace polarspectrum
