#include "paper/cursor.hpp"

#include <algorithm>
#include <cstdint>

namespace polarspectrum::paper {
namespace {

Block block_at(const Limb* bits, int first) {
  return static_cast<Block>(bits[first / kLimbBits] >> (first % kLimbBits));
}

}  // namespace

Cursor::Cursor(const Form& form, const PrefixList& list, int block, Meter& meter)
    : list_(list),
      block_(block),
      size_(form.mother_length()),
      block_size_(std::min(size_, kBlockBits)),
      meter_(meter),
      rows_(size_),
      ancestors_(block + 1, SIZE_MAX),
      u_(block + 1),
      carried_(block + 1),
      costs_(size_),
      word_(limbs_for(size_)),
      coset_() {
  for (int k = 0; k < form.dimension(); ++k) {
    rows_[form.pivots()[k]] = block_at(form.rows()[k], block * kBlockBits);
  }
  for (const int count : form.copies()) {
    costs_.push_back(count == kShortened ? kInfinite : static_cast<Cost>(count));
  }
}

Path Cursor::load(std::size_t index) {
  Path path{};
  path.weight = list_[block_][index].weight;

  int shared = block_;  // blocks in common with the prefix loaded before; -1 if there was none
  for (; shared >= 0 && ancestors_[shared] != index; --shared) {
    const Prefix& prefix = list_[shared][index];
    ancestors_[shared] = index;
    if (shared > 0) u_[shared - 1] = prefix.u;
    index = prefix.parent;
  }
  for (int b = std::max(shared, 0); b < block_; ++b) {
    Block carried = carried_[b];
    const Limb ones = u_[b];
    for_each_bit(&ones, 1, [&](int k) { carried ^= rows_[(b * kBlockBits) + k]; });
    carried_[b + 1] = carried;
  }
  pass_messages(shared * kBlockBits);

  path.u = carried_[block_];
  std::copy_n(&costs_[block_size_], block_size_, &path.costs[block_size_]);
  return path;
}

void Cursor::pass_messages(int first_changed_bit) {
  const int stage = block_ * kBlockBits;
  for (int width = size_ / 2; width >= kBlockBits; width /= 2) {
    const int first = stage & -width;  // the level depends on the bits of u before this one
    if (first <= first_changed_bit) continue;
    Cost* level = &costs_[width];
    const Cost* a = level + width;
    const Cost* b = a + width;
    if ((stage & width) == 0) {
      for (int j = 0; j < width; j += kBlockBits) parity_nodes<kBlockBits>(a + j, b + j, level + j);
    } else {
      encode(first - width, width);
      for (int j = 0; j < width; j += kBlockBits) {
        variable_nodes<kBlockBits>(a + j, b + j, block_at(word_.data(), j), level + j);
      }
    }
    meter_.add(width);
  }
}

void Cursor::encode(int first, int width) {
  std::fill_n(word_.begin(), limbs_for(width), 0);
  const int end = std::min(first + width, (block_ + 1) * kBlockBits);
  for (int j = 0; first + j < end; j += kBlockBits) {
    const Limb bits = u_[(first + j) / kBlockBits] >> (first % kBlockBits);
    word_[j / kLimbBits] |= bits << (j % kLimbBits);
  }
  polar_transform(word_.data(), width);
}

const Coset& Cursor::coset(const Path& path, int length) {
  int width = 1;
  while (size_ - width >= length) width *= 2;
  const int first = size_ - width;
  u_[block_] = static_cast<Block>(path.u & low_bits(length - (block_ * kBlockBits)));
  encode(first, width);

  const Cost* costs = width < kBlockBits ? &path.costs[width] : &costs_[width];
  coset_.prefix_length = length - first;
  coset_.leaves.resize(width);
  for (int j = 0; j < width; ++j) {
    const bool p = test_bit(word_.data(), j);
    // No rank is lost after the last stage, so no leaf need be marked as punctured.
    coset_.leaves[j] = {{penalty(costs[j], p), penalty(costs[j], !p)}, false};
  }
  return coset_;
}

}  // namespace polarspectrum::paper
