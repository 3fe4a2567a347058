#include "polarspectrum/form.hpp"

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>

#include "code/echelon.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

template <class Test>
std::vector<Word> positions_where(const std::vector<int>& copies, Test test) {
  const int size = static_cast<int>(copies.size());
  std::vector<Word> mask(words_for(size));
  for (int j = 0; j < size; ++j) {
    if (test(copies[j])) flip_bit(mask.data(), j);
  }
  return mask;
}

// The vectors u of the punctured unit words: adding them changes nothing that is sent.
Echelon unseen_span(const std::vector<int>& copies) {
  const int size = static_cast<int>(copies.size());
  Echelon unseen(size);
  std::vector<Word> unit(words_for(size));
  for (int j = 0; j < size; ++j) {
    if (copies[j] != 0) continue;
    std::fill(unit.begin(), unit.end(), 0);
    flip_bit(unit.data(), j);
    polar_transform(unit.data(), size);
    unseen.insert(unit.data());
  }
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
  bool passes(Word* u) {
    const int words = held_back_.words();
    if (first_bit(shortened_.data(), words) < 0) return true;
    polar_transform(u, size_);
    for (int k = 0; k < words; ++k) {
      while (const Word hits = u[k] & shortened_[k]) {
        int& row = row_of_position_[(k * kWordBits) + __builtin_ctzll(hits)];
        if (row < 0) {
          row = held_back_.rows();
          std::copy_n(u, words, held_back_.add_row());
          check_interrupt();
          return false;
        }
        add_words(u, held_back_[row], words);
      }
    }
    polar_transform(u, size_);
    return true;
  }

 private:
  int size_;
  std::vector<Word> shortened_;
  BitMatrix held_back_;
  std::vector<int> row_of_position_;
};

}  // namespace

int sent_length(const std::vector<int>& copies) {
  const std::size_t size = copies.size();
  if (size == 0 || (size & (size - 1)) != 0 || size > kMaxMotherLength) {
    throw std::invalid_argument("mother length " + std::to_string(size) +
                                " must be a power of two from 1 to " +
                                std::to_string(kMaxMotherLength));
  }
  std::int64_t length = 0;
  for (const int count : copies) {
    if (count < kShortened) {
      throw std::invalid_argument("a position cannot be sent " + std::to_string(count) + " times");
    }
    length += std::max(count, 0);
  }
  if (length > kMaxLength) {
    throw std::invalid_argument("length " + std::to_string(length) + " is above the limit of " +
                                std::to_string(kMaxLength) + " sent bits");
  }
  return static_cast<int>(length);
}

std::vector<int> coset_distances(const std::vector<int>& copies) {
  std::vector<int> cost(copies);
  std::replace(cost.begin(), cost.end(), kShortened, kMaxLength + 1);
  for (std::size_t half = cost.size() / 2; half > 0; half /= 2) {
    for (std::size_t group = 0; group < cost.size(); group += 2 * half) {
      for (std::size_t j = group; j < group + half; ++j) {
        const int sum = cost[j] + cost[j + half];
        cost[j] = std::min(cost[j], cost[j + half]);
        cost[j + half] = sum;
      }
    }
  }
  return cost;
}

Form::Form(const BitMatrix& rows, std::vector<int> copies)
    : copies_(std::move(copies)), length_(sent_length(copies_)) {
  const int size = mother_length();
  if (rows.columns() != size) {
    throw std::invalid_argument("rows of " + std::to_string(rows.columns()) +
                                " bits do not fit mother length " + std::to_string(size));
  }
  const Echelon unseen = unseen_span(copies_);
  ShorteningFilter shortening(copies_);
  Echelon basis(size);
  std::vector<Word> u(rows.words());
  for (int row = 0; row < rows.rows(); ++row) {
    std::copy_n(rows[row], rows.words(), u.begin());
    if ((u.back() & ~low_bits(size)) != 0) {
      throw std::invalid_argument("row " + std::to_string(row) + " has a one past mother length " +
                                  std::to_string(size));
    }
    if (!shortening.passes(u.data())) continue;
    unseen.reduce(u.data());
    basis.insert(u.data());
  }
  rows_ = basis.reduced_rows();
  unseen_rows_ = unseen.reduced_rows();
  pivots_ = basis.pivots();
}

int Form::distance_floor() const {
  const std::vector<int> distances = coset_distances(copies_);
  int least = length_;
  for (const int pivot : pivots_) least = std::min(least, distances[pivot]);
  return least;
}

int Form::weight_step() const {
  const auto odd = positions_where(copies_, [](int count) { return count > 0 && count % 2 == 1; });
  std::vector<Word> x(rows_.words());
  for (int row = 0; row < dimension(); ++row) {
    std::copy_n(rows_[row], rows_.words(), x.begin());
    polar_transform(x.data(), mother_length());
    Word sum = 0;
    for (int k = 0; k < rows_.words(); ++k) sum ^= x[k] & odd[k];
    if (__builtin_parityll(sum) != 0) return 1;
  }
  return 2;
}

}  // namespace polarspectrum
