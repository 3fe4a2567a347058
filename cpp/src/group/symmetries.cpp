#include "group/symmetries.hpp"

#include <algorithm>

#include "group/finder.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

std::vector<int> first_copies(const Form& form, const std::vector<int>& sent, bool may_omit) {
  std::vector<int> order;
  std::vector<int> left = form.copies();
  if (may_omit && sent.empty()) {
    for (int j = 0; j < form.mother_length(); ++j) {
      if (left[j] > 0) order.push_back(j);
    }
    return order;
  }
  bool fits = static_cast<int>(sent.size()) == form.length();
  for (const int j : sent) {
    fits = fits && j >= 0 && j < form.mother_length() && left[j] > 0;
    if (fits && left[j]-- == form.copies()[j]) order.push_back(j);
  }
  if (!fits) throw std::invalid_argument("sent must have each position as often as it is sent");
  return order;
}

// The sent ones of a word that `named` maps out of the code, if there is one.
std::vector<int> lost_word(const Form& form, const std::vector<int>& sent,
                           const Permutation& named) {
  const Reduced code = reduced_echelon(sent_words(form));
  const int limbs = code.rows.limbs();
  std::vector<int> row_at(form.mother_length(), -1);
  for (int row = 0; row < code.rows.rows(); ++row) row_at[code.pivots[row]] = row;
  for (int row = 0; row < code.rows.rows(); ++row) {
    check_interrupt();
    std::vector<int> ones;
    std::vector<char> image(sent.size());
    std::vector<Limb> nearest(limbs);  // the one word that may agree with the image at the pivots
    for (int k = 0; k < form.length(); ++k) {
      if (!test_bit(code.rows[row], sent[k])) continue;
      ones.push_back(k);
      image[named[k]] = 1;
      const int j = sent[named[k]];
      if (row_at[j] >= 0 && !test_bit(nearest.data(), j)) {
        add_limbs(nearest.data(), code.rows[row_at[j]], limbs);
      }
    }
    for (int k = 0; k < form.length(); ++k) {
      if (test_bit(nearest.data(), sent[k]) != (image[k] != 0)) return ones;
    }
  }
  return {};
}

}  // namespace

Symmetries::Symmetries(Form form, const std::vector<int>& sent, const Permutations& named)
    : form_(std::move(form)), order_(first_copies(form_, sent, named.empty())) {
  const Permutation identity = identity_permutation(form_.mother_length());
  for (int index = 0; index < static_cast<int>(named.size()); ++index) {
    if (!is_permutation(named[index], form_.length())) throw NoSymmetry(index, {});
    const std::vector<int> images = composed(named[index], sent);
    Permutation p = identity;
    for (int k = 0; k < form_.length(); ++k) p[sent[k]] = images[k];
    if (composed(sent, p) == images && verifier().keeps(p)) {
      if (p != identity) named_.push_back(std::move(p));
    } else if (std::vector<int> word = lost_word(form_, sent, named[index]); !word.empty()) {
      throw NoSymmetry(index, std::move(word));
    }
    // Else it is a symmetry that parts the copies of a position, and goes unused.
  }
}

const Verifier& Symmetries::verifier() const {
  const std::scoped_lock lock(mutex_);
  if (!verifier_) verifier_.emplace(form_);
  return *verifier_;
}

Permutations Symmetries::search(const std::vector<Verifier>& codes) const {
  Permutations all = find_symmetries(codes, order_, form_.mother_length());
  for (const Permutation& p : named_) {
    if (std::find(all.begin(), all.end(), p) == all.end() && codes.back().keeps(p))
      all.push_back(p);
  }
  return all;
}

const Permutations& Symmetries::generators() const {
  const std::scoped_lock lock(mutex_);
  if (!generators_) generators_ = search({verifier()});
  return *generators_;
}

Permutations Symmetries::generators(const Form& other) const {
  if (other.copies() != form_.copies()) throw std::invalid_argument("the forms' copies differ");
  return search({verifier(), Verifier(other)});
}

const std::optional<std::vector<int>>& Symmetries::shift() const {
  const std::scoped_lock lock(mutex_);
  if (!shift_) shift_.emplace(verifier().is_shift(order_) ? std::optional(order_) : std::nullopt);
  return *shift_;
}

}  // namespace polarspectrum
