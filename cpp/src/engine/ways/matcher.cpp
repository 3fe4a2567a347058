#include "engine/ways/matcher.hpp"

#include <algorithm>
#include <utility>

namespace polarspectrum {

// A key is a column's bits in the first checks. Any further checks are added into those first, to
// tell more columns apart, which leaves the system as a whole the same.
Matcher::Key Matcher::make_keys() {
  const Node& node = *job_->node;
  const Survey& survey = job_->survey;
  Residual& residual = job_->residual;
  const int keyed = std::min(residual.count(), kKeyBits);
  for (int k = keyed; k < residual.count(); ++k) {
    add_words(residual.check(k % kKeyBits), residual.check(k), residual.stride());
  }
  Key target = 0;
  for (int k = 0; k < keyed; ++k) target |= Key{residual.is_odd(k)} << k;
  Key* keys = at_least(keys_, node.words * kWordBits);
  space_.kernels.column_keys(residual.check(0), keyed, residual.stride(), node.size, keys);

  count_ = survey.paid_count;
  Column* column = at_least(columns_, count_);
  for (int c = 0; c < survey.class_count; ++c) {
    const int price = survey.classes[c].price;
    for_each_bit(survey.classes[c].positions, node.words,
                 [&](int position) { *column++ = {keys[position], price, position, 0}; });
  }
  return target;
}

void Matcher::fill_table() {
  constexpr int kSparsenessBits = 4;
  shift_ = __builtin_clz(count_) - kSparsenessBits;
  std::uint16_t* heads = at_least(heads_, std::size_t{1} << (kKeyBits - shift_));
  for (int i = 0; i < count_; ++i) {
    columns_[i].next = std::exchange(heads[slot(columns_[i].key)], i + 1);
  }
}

bool Matcher::meets_unkeyed_checks(int size) const {
  Residual& residual = job_->residual;
  for (int k = kKeyBits; k < residual.count(); ++k) {
    bool odd = residual.is_odd(k);
    for (int m = 0; m < size; ++m) odd = odd != test_bit(residual.check(k), members_[m]);
    space_.work += 1 + size;
    if (odd) return false;
  }
  return true;
}

}  // namespace polarspectrum
