#pragma once

#include <algorithm>
#include <vector>

#include "kernels/kernels.hpp"
#include "polarspectrum/form.hpp"

namespace polarspectrum {

// What every thread of one search shares: the roles of the bits of u, and the layout of states.
//
// A state holds the values that the information bits so far give to the later frozen bits. It
// keeps only the words of u that have a dynamic frozen bit, the last word first, so that a later
// node reads a shorter prefix of it.
class Tree {
 public:
  Tree(const Form& form, int w_end);

  [[nodiscard]] const Form& form() const { return form_; }
  [[nodiscard]] int size() const { return form_.mother_length(); }
  [[nodiscard]] int w_end() const { return w_end_; }

  [[nodiscard]] const Word* info_bits() const { return info_bits_.data(); }
  [[nodiscard]] const Word* incapable_bits() const { return incapable_bits_.data(); }
  // Frozen bits that constrain a word: neither incapable nor zero by shortening alone.
  [[nodiscard]] const Word* check_bits() const { return check_bits_.data(); }

  [[nodiscard]] int infos_before(int bit) const { return infos_before_[bit]; }
  [[nodiscard]] int checks_before(int bit) const { return checks_before_[bit]; }
  // Leaders are the information bits that can be the first one of a word within w_end.
  [[nodiscard]] int leaders_in(int start, int end) const {
    return leaders_before_[end] - leaders_before_[start];
  }

  // The row of the pre-transform for an information bit, or the unseen row for an incapable one.
  [[nodiscard]] const Word* row(int bit) const { return row_of_bit_[bit]; }

  // How many words of a state matter from this bit on.
  [[nodiscard]] int state_words(int bit) const {
    return std::max(0, dynamic_end_ - std::max(bit / kWordBits, dynamic_begin_));
  }

  // The bits [start, start + size) of u if the information bits among them are all zero. Returns
  // whether any is set.
  bool frozen_range(const Word* state, int start, int size, Word* range) const {
    Word any = 0;
    for (int w = 0, k = start >> 6; w < words_for(size); ++w, ++k) {
      const Word held = k >= dynamic_begin_ && k < dynamic_end_ ? state[dynamic_end_ - 1 - k] : 0;
      range[w] = (held >> (start & 63)) & low_bits(size);
      any |= range[w];
    }
    return any != 0;
  }

  // The transform of that range: one word of the node's coset.
  void frozen_word(const Word* state, int start, int size, Word* word) const {
    if (frozen_range(state, start, size, word)) polar_transform(word, size);
  }

  void add_to_state(const Word* u, Word* state, int words) const {
    for (int k = 0; k < words; ++k) {
      state[k] ^= u[dynamic_end_ - 1 - k] & ~info_bits_[dynamic_end_ - 1 - k];
    }
  }

 private:
  void find_dynamic_words();

  const Form& form_;
  int w_end_;
  std::vector<Word> info_bits_;
  std::vector<Word> incapable_bits_;
  std::vector<Word> check_bits_;
  std::vector<int> infos_before_;
  std::vector<int> checks_before_;
  std::vector<int> leaders_before_;
  std::vector<const Word*> row_of_bit_;
  int dynamic_begin_ = 0;
  int dynamic_end_ = 0;
};

// Copies bits [start, start + size) for a size that is a power of two and divides the start.
inline void copy_range(const Word* bits, int start, int size, Word* range) {
  if (size < kWordBits) {
    range[0] = (bits[start / kWordBits] >> (start % kWordBits)) & low_bits(size);
  } else {
    std::copy_n(bits + (start / kWordBits), size / kWordBits, range);
  }
}

}  // namespace polarspectrum
