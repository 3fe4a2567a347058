#include "polarspectrum/form.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>
#include <utility>

#include "code/echelon.hpp"
#include "code/elimination.hpp"
#include "code/patterns.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

template <class Test>
std::vector<Limb> positions_where(const std::vector<int>& copies, Test test) {
  const int size = static_cast<int>(copies.size());
  std::vector<Limb> mask(limbs_for(size));
  for (int j = 0; j < size; ++j) {
    if (test(copies[j])) flip_bit(mask.data(), j);
  }
  return mask;
}

// The vectors u of the punctured unit words: adding them changes nothing that is sent.
// They reach echelon form by the butterflies of the transform, without elimination. In
// x = (v + w | w), a one at j and a one at j + half give the same v. So either can stand for bit j
// of v, and if both are punctured, their sum has v = 0 and stands for bit j of w.
Echelon unseen_span(const std::vector<int>& copies) {
  const int size = static_cast<int>(copies.size());
  Echelon unseen(size);
  BitMatrix rows(static_cast<int>(std::count(copies.begin(), copies.end(), 0)), size);
  if (rows.rows() == 0) return unseen;
  std::vector<Limb*> row_at(size);
  for (int j = 0, row = 0; j < size; ++j) {
    if (copies[j] != 0) continue;
    row_at[j] = rows[row++];
    flip_bit(row_at[j], j);
    polar_transform(row_at[j], size);
  }
  for (int half = size / 2; half > 0; half /= 2) {
    for (int j = 0; j < size; ++j) {
      if ((j & half) == 0 || row_at[j] == nullptr) continue;
      if (row_at[j - half] == nullptr) {
        std::swap(row_at[j - half], row_at[j]);
      } else {
        add_limbs(row_at[j], row_at[j - half], rows.limbs());
      }
    }
  }
  for (int row = 0; row < rows.rows(); ++row) unseen.insert(rows[row]);
  return unseen;
}

// Passes on the combinations of its input rows that are zero at every shortened position.
class ShorteningFilter {
 public:
  explicit ShorteningFilter(const std::vector<int>& copies)
      : size_(static_cast<int>(copies.size())),
        shortened_(positions_where(copies, [](int count) { return count == kShortened; })),
        held_back_(0, size_),
        row_of_position_(size_, -1) {}

  // Changes `u` by earlier rows until it passes, or keeps it to correct later ones.
  bool passes(Limb* u) {
    const int limbs = held_back_.limbs();
    if (first_bit(shortened_.data(), limbs) < 0) return true;
    polar_transform(u, size_);
    for (int k = 0; k < limbs; ++k) {
      while (const Limb hits = u[k] & shortened_[k]) {
        int& row = row_of_position_[(k * kLimbBits) + __builtin_ctzll(hits)];
        if (row < 0) {
          row = held_back_.rows();
          std::copy_n(u, limbs, held_back_.add_row());
          check_interrupt();
          return false;
        }
        add_limbs(u, held_back_[row], limbs);
      }
    }
    polar_transform(u, size_);
    return true;
  }

 private:
  int size_;
  std::vector<Limb> shortened_;
  BitMatrix held_back_;
  std::vector<int> row_of_position_;
};

// Calls each(u, seen) for the rows that pass shortening. `seen` is u modulo the unseen vectors.
template <class Each>
void for_each_sent_row(const BitMatrix& rows, const std::vector<int>& copies, const Echelon& unseen,
                       Each each) {
  const int size = static_cast<int>(copies.size());
  if (rows.columns() != size) {
    throw std::invalid_argument("rows of " + std::to_string(rows.columns()) +
                                " bits do not fit mother length " + std::to_string(size));
  }
  ShorteningFilter shortening(copies);
  std::vector<Limb> u(rows.limbs());
  std::vector<Limb> seen;
  for (int row = 0; row < rows.rows(); ++row) {
    if (row % kLimbBits == 0) check_interrupt();
    std::copy_n(rows[row], rows.limbs(), u.begin());
    if ((u.back() & ~low_bits(size)) != 0) {
      throw std::invalid_argument("row " + std::to_string(row) + " has a one past mother length " +
                                  std::to_string(size));
    }
    if (!shortening.passes(u.data())) continue;
    seen = u;
    unseen.reduce(seen.data());
    each(u.data(), seen.data());
  }
}

}  // namespace

BitMatrix surviving_rows(const BitMatrix& rows, const std::vector<int>& copies) {
  BitMatrix kept(0, rows.columns());
  Echelon span(rows.columns());
  for_each_sent_row(rows, copies, unseen_span(copies), [&](const Limb* u, Limb* seen) {
    if (span.insert(seen)) std::copy_n(u, rows.limbs(), kept.add_row());
  });
  return kept;
}

std::vector<int> dynamic_frozen_bits(const Form& form) {
  const BitMatrix& rows = form.rows();
  std::vector<Limb> touched(limbs_for(form.mother_length()));
  for (int row = 0; row < rows.rows(); ++row) {
    for (int k = 0; k < rows.limbs(); ++k) touched[k] |= rows[row][k];
  }
  for (const int pivot : form.pivots()) flip_bit(touched.data(), pivot);
  std::vector<int> bits;
  for_each_bit(touched.data(), rows.limbs(), [&](int bit) { bits.push_back(bit); });
  return bits;
}

Form::Form(const BitMatrix& rows, std::vector<int> copies)
    : copies_(std::move(copies)), length_(sent_length(copies_)) {
  const Echelon unseen = unseen_span(copies_);
  BitMatrix sent(rows.rows(), rows.columns());  // its last rows may stay zero
  int count = 0;
  for_each_sent_row(rows, copies_, unseen, [&](const Limb* /*u*/, const Limb* seen) {
    std::copy_n(seen, sent.limbs(), sent[count++]);
  });
  Reduced basis = reduced_echelon(std::move(sent));
  rows_ = std::move(basis.rows);
  pivots_ = std::move(basis.pivots);
  unseen_rows_ = unseen.reduced_rows();
}

int Form::distance_floor() const {
  const std::vector<int> distances = coset_distances(copies_);
  int least = length_;
  for (const int pivot : pivots_) least = std::min(least, distances[pivot]);
  return least;
}

int Form::weight_step() const {
  const auto odd = positions_where(copies_, [](int count) { return count > 0 && count % 2 == 1; });
  std::vector<Limb> x(rows_.limbs());
  for (int row = 0; row < dimension(); ++row) {
    std::copy_n(rows_[row], rows_.limbs(), x.begin());
    polar_transform(x.data(), mother_length());
    Limb sum = 0;
    for (int k = 0; k < rows_.limbs(); ++k) sum ^= x[k] & odd[k];
    if (__builtin_parityll(sum) != 0) return 1;
  }
  return 2;
}

}  // namespace polarspectrum
