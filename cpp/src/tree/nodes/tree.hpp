#pragma once

#include <algorithm>
#include <vector>

#include "polarspectrum/form.hpp"
#include "tree/kernels/table.hpp"

namespace polarspectrum {

// What every thread of one search shares: the roles of the bits of u, and the layout of states.
//
// A state holds the values that the information bits so far give to the later frozen bits. It
// keeps only the limbs of u that have a dynamic frozen bit, the last limb first, so that a later
// node reads a shorter prefix of it.
class Tree {
 public:
  // With an `offset` it is the tree of that vector u plus the code. The offset is not zero, but is
  // at every information bit and incapable bit, and is a word that shortening allows.
  Tree(const Form& form, int w_end, std::vector<Limb> offset = {});

  [[nodiscard]] const Form& form() const { return form_; }
  [[nodiscard]] int size() const { return form_.mother_length(); }
  [[nodiscard]] int w_end() const { return w_end_; }
  [[nodiscard]] const std::vector<Limb>& offset() const { return offset_; }  // or empty

  [[nodiscard]] const Limb* info_bits() const { return info_bits_.data(); }
  [[nodiscard]] const Limb* incapable_bits() const { return incapable_bits_.data(); }
  // Frozen bits that constrain a word: neither incapable nor zero by shortening alone.
  [[nodiscard]] const Limb* check_bits() const { return check_bits_.data(); }

  [[nodiscard]] int infos_before(int bit) const { return infos_before_[bit]; }
  [[nodiscard]] int checks_before(int bit) const { return checks_before_[bit]; }
  // Leaders are the information bits that can be the first one of a word within w_end. The first
  // one of an offset is a leader too, and the last.
  [[nodiscard]] int leaders_in(int start, int end) const {
    return leaders_before_[end] - leaders_before_[start];
  }

  // The row of the pre-transform for an information bit, or the unseen row for an incapable one.
  [[nodiscard]] const Limb* row(int bit) const { return row_of_bit_[bit]; }

  // How many limbs of a state matter from this bit on.
  [[nodiscard]] int state_limbs(int bit) const {
    return std::max(0, dynamic_end_ - std::max(bit / kLimbBits, dynamic_begin_));
  }

  // The bits [start, start + size) of u if the information bits among them are all zero. Returns
  // whether any is set.
  bool frozen_range(const Limb* state, int start, int size, Limb* range) const {
    Limb any = 0;
    for (int w = 0, k = start >> 6; w < limbs_for(size); ++w, ++k) {
      const Limb held = k >= dynamic_begin_ && k < dynamic_end_ ? state[dynamic_end_ - 1 - k] : 0;
      range[w] = (held >> (start & 63)) & low_bits(size);
      any |= range[w];
    }
    return any != 0;
  }

  // The transform of that range: one word of the node's coset.
  void frozen_word(const Limb* state, int start, int size, Limb* word) const {
    if (frozen_range(state, start, size, word)) polar_transform(word, size);
  }

  void add_to_state(const Limb* u, Limb* state, int limbs) const {
    for (int k = 0; k < limbs; ++k) {
      state[k] ^= u[dynamic_end_ - 1 - k] & ~info_bits_[dynamic_end_ - 1 - k];
    }
  }

 private:
  const Form& form_;
  int w_end_;
  std::vector<Limb> offset_;
  std::vector<Limb> info_bits_;
  std::vector<Limb> incapable_bits_;
  std::vector<Limb> check_bits_;
  std::vector<int> infos_before_;
  std::vector<int> checks_before_;
  std::vector<int> leaders_before_;
  std::vector<const Limb*> row_of_bit_;
  int dynamic_begin_ = 0;
  int dynamic_end_ = 0;
};

// Copies bits [start, start + size) for a size that is a power of two and divides the start.
inline void copy_range(const Limb* bits, int start, int size, Limb* range) {
  if (size < kLimbBits) {
    range[0] = (bits[start / kLimbBits] >> (start % kLimbBits)) & low_bits(size);
  } else {
    std::copy_n(bits + (start / kLimbBits), size / kLimbBits, range);
  }
}

}  // namespace polarspectrum
