#include "decode/searched_code.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "code/elimination.hpp"
#include "code/patterns.hpp"
#include "polarspectrum/form.hpp"

namespace polarspectrum {
namespace {

BitMatrix stacked(BitMatrix upper, const BitMatrix& lower) {
  if (upper.columns() != lower.columns()) {
    throw std::invalid_argument("the rows of the message and of the CRC differ in length");
  }
  for (int k = 0; k < lower.rows(); ++k) std::copy_n(lower[k], lower.limbs(), upper.add_row());
  return upper;
}

// A CRC bit is searched even if puncturing hides it, but not if shortening fixes it.
void add_crc_rows(BitMatrix& rows, const BitMatrix& message_rows, const BitMatrix& crc_rows,
                  std::vector<int> copies) {
  std::replace(copies.begin(), copies.end(), 0, 1);
  const BitMatrix all = surviving_rows(stacked(message_rows, crc_rows), copies);
  for (int k = surviving_rows(message_rows, copies).rows(); k < all.rows(); ++k) {
    std::copy_n(all[k], all.limbs(), rows.add_row());
  }
}

// As in a Form.
void clear_incapable_bits(BitMatrix& rows, const std::vector<int>& copies) {
  const BitMatrix unseen = Form(BitMatrix(0, rows.columns()), copies).unseen_rows();
  for (int k = 0; k < unseen.rows(); ++k) {
    const int pivot = first_bit(unseen[k], unseen.limbs());
    for (int row = 0; row < rows.rows(); ++row) {
      if (test_bit(rows[row], pivot)) add_limbs(rows[row], unseen[k], rows.limbs());
    }
  }
}

// The reduced echelon form. After the last limb of u, each row says which given ones it sums.
BitMatrix reduced_with_sources(const BitMatrix& rows) {
  const int sources = kLimbBits * rows.limbs();
  BitMatrix tagged(rows.rows(), sources + rows.rows());
  for (int k = 0; k < rows.rows(); ++k) {
    std::copy_n(rows[k], rows.limbs(), tagged[k]);
    flip_bit(tagged[k], sources + k);
  }
  return reduced_echelon(std::move(tagged)).rows;
}

}  // namespace

SearchedCode::SearchedCode(const BitMatrix& message_rows, const BitMatrix& crc_rows,
                           std::vector<int> copies, bool is_matrix)
    : copies_(std::move(copies)), row_at_(copies_.size(), -1) {
  sent_length(copies_);  // which checks them
  BitMatrix given = surviving_rows(message_rows, copies_);
  const int data_bits = given.rows();
  if (is_matrix) clear_incapable_bits(given, copies_);
  if (!is_matrix && crc_rows.rows() > 0) add_crc_rows(given, message_rows, crc_rows, copies_);
  const BitMatrix reduced = reduced_with_sources(given);

  const int limbs = given.limbs();
  message_rows_ = BitMatrix(data_bits, size());
  std::copy_n(given[0], data_bits * limbs, message_rows_[0]);
  rows_ = BitMatrix(given.rows(), size());
  messages_ = BitMatrix(given.rows(), data_bits);
  late_checks_ = BitMatrix(given.rows() - data_bits, size());
  for (int k = 0; k < given.rows(); ++k) {
    std::copy_n(reduced[k], limbs, rows_[k]);
    const int pivot = first_bit(rows_[k], limbs);
    row_at_[pivot] = k;
    for_each_bit(reduced[k] + limbs, reduced.limbs() - limbs, [&](int source) {
      if (source < data_bits) {
        flip_bit(messages_[k], source);
      } else {
        flip_bit(late_checks_[source - data_bits], pivot);
      }
    });
  }
}

bool SearchedCode::has_hidden_bits() const {
  const std::vector<int> distances = coset_distances(copies_);
  for (int i = 0; i < size(); ++i) {
    if (row_at_[i] >= 0 && distances[i] == 0) return true;
  }
  return false;
}

bool SearchedCode::passes_late_checks(const Limb* u) const {
  for (int check = 0; check < late_checks_.rows(); ++check) {
    Limb sum = 0;
    for (int k = 0; k < late_checks_.limbs(); ++k) sum ^= late_checks_[check][k] & u[k];
    if (__builtin_parityll(sum) != 0) return false;
  }
  return true;
}

std::vector<Limb> SearchedCode::u_of(const Limb* message) const {
  std::vector<Limb> u(rows_.limbs());
  for_each_bit(message, messages_.limbs(),
               [&](int k) { add_limbs(u.data(), message_rows_[k], rows_.limbs()); });
  return u;
}

std::vector<Limb> SearchedCode::message_of(const Limb* u) const {
  std::vector<Limb> message(messages_.limbs());
  for_each_bit(u, rows_.limbs(), [&](int i) {
    if (row_at_[i] >= 0) add_limbs(message.data(), messages_[row_at_[i]], messages_.limbs());
  });
  return message;
}

}  // namespace polarspectrum
