#include "group/verifier.hpp"

#include <algorithm>
#include <utility>

#include "code/related_forms.hpp"
#include "code/transpose.hpp"

namespace polarspectrum {
namespace {

// The checks on the sent positions, each taken once.
BitMatrix sent_checks(const Form& form) {
  std::vector<int> once = form.copies();
  for (int& count : once) count = std::min(count, 1);
  const Form dual = once == form.copies() ? dual_form(form) : dual_form({form.rows(), once});
  Permutation mirror = identity_permutation(form.mother_length());
  std::reverse(mirror.begin(), mirror.end());
  return moved_columns(sent_words(dual), mirror, form.mother_length());
}

// Column k of the result is column order[k].
BitMatrix columns_in_order(const BitMatrix& rows, const std::vector<int>& order) {
  const BitMatrix columns = transposed(rows);
  BitMatrix picked(0, rows.rows());
  for (const int j : order) std::copy_n(columns[j], columns.limbs(), picked.add_row());
  return transposed(picked);
}

int sent_positions(const std::vector<int>& copies) {
  return static_cast<int>(std::count_if(copies.begin(), copies.end(), [](int n) { return n > 0; }));
}

}  // namespace

BitMatrix sent_words(const Form& form) {
  BitMatrix words = form.rows();
  std::vector<Limb> is_sent(words.limbs());
  for (int j = 0; j < form.mother_length(); ++j) {
    if (form.copies()[j] > 0) flip_bit(is_sent.data(), j);
  }
  for (int row = 0; row < words.rows(); ++row) {
    polar_transform(words[row], words.columns());
    for (int k = 0; k < words.limbs(); ++k) words[row][k] &= is_sent[k];
  }
  return words;
}

Verifier::Verifier(const Form& form)
    : copies_(form.copies()),
      is_dual_(2 * form.dimension() > sent_positions(copies_)),
      basis_(reduced_echelon(is_dual_ ? sent_checks(form) : sent_words(form))),
      words_(copies_.size()),
      checks_(copies_.size()) {
  FixedRandom random;
  for (Limb& column : checks_) column = random.next();
  for (int row = 0; row < basis_.rows.rows(); ++row) {
    if (row % kLimbBits == 0) check_interrupt();
    const Limb taken = random.next();
    Limb parities = 0;
    for_each_bit(basis_.rows[row], basis_.rows.limbs(), [&](int j) {
      words_[j] ^= taken;
      parities ^= checks_[j];
    });
    checks_[basis_.pivots[row]] ^= parities;
  }
}

// If an image is not in the code, each of the 64 pairs shows that with a chance of 1/4 or more.
bool Verifier::may_keep(const Permutation& p) const {
  Limb parities = 0;
  for (std::size_t j = 0; j < p.size(); ++j) parities ^= words_[j] & checks_[p[j]];
  return parities == 0 && composed(p, copies_) == copies_;
}

bool Verifier::keeps(const Permutation& p) const {
  if (!is_permutation(p, static_cast<int>(copies_.size()))) return false;
  // These are the images under the inverse, which is a symmetry if `p` is.
  return may_keep(p) && reduced_echelon(columns_in_order(basis_.rows, p)).rows == basis_.rows;
}

bool Verifier::is_shift(const std::vector<int>& order) const {
  const int length = static_cast<int>(order.size());
  std::vector<int> copies = copies_;
  for (const int j : order) {
    if (j < 0 || j >= static_cast<int>(copies.size()) || std::exchange(copies[j], 0) != 1) {
      return false;
    }
  }
  if (length < 2 || sent_positions(copies) > 0) return false;
  // The code shortened at the first position of `from`. For checks that is to drop the column.
  const auto shortened = [&](const std::vector<int>& from) {
    BitMatrix rows = columns_in_order(basis_.rows, from);
    for (int row = 0; is_dual_ && row < rows.rows(); ++row) rows[row][0] &= ~Limb{1};
    const Reduced span = reduced_echelon(std::move(rows));
    const int first = !span.pivots.empty() && span.pivots[0] == 0 ? 1 : 0;
    return std::vector<Limb>(span.rows[first], span.rows[span.rows.rows()]);
  };
  std::vector<int> last_first = order;
  std::rotate(last_first.begin(), last_first.end() - 1, last_first.end());
  return shortened(order) == shortened(last_first);
}

}  // namespace polarspectrum
