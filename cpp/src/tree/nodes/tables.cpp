#include "tree/nodes/tables.hpp"

#include <array>

#include "code/transpose.hpp"

namespace polarspectrum {
namespace {

constexpr std::size_t kAllowedLimbsPerLevel = std::size_t{3} << 19;

template <class Each>
void for_each_bit_in(const Node& node, const Limb* bits, Each each) {
  std::array<Limb, limbs_for(kMaxMotherLength)> range;
  copy_range(bits, node.start, node.size, range.data());
  for_each_bit(range.data(), node.limbs, each);
}

}  // namespace

double Tables::building_work(const Node& node, std::size_t width) const {
  const std::size_t limbs = node.size * width;
  // Each level of the tree has its own allowance, so that large nodes leave room for small ones.
  if (limbs_used_[node.level] + limbs > kAllowedLimbsPerLevel) return kNever;
  return 0.25 * static_cast<double>(limbs) * (node.level + 4) / static_cast<double>(node.visits);
}

void Tables::build_generators(Node& node) {
  const int width = node.width;
  Limb* entry = allocate(node, node.generators, node.infos, width);
  for_each_bit_in(node, tree_.info_bits(), [&](int bit) {
    const Limb* row = tree_.row(node.start + bit);
    copy_range(row, node.start, node.size, entry);
    polar_transform(entry, node.size);
    tree_.add_to_state(row, entry + node.limbs, width - node.limbs);
    entry += width;
  });
}

// Turns the images of the unit vectors of u under a linear map into those of the positions.
void Tables::to_positions(const Node& node, int width, Limb* table) const {
  const auto image = [&](int index) {
    return table + (static_cast<std::ptrdiff_t>(index) * width);
  };
  for_each_bit_in(node, tree_.incapable_bits(), [&](int bit) {
    std::fill_n(image(bit), width, 0);
    for_each_bit_in(node, tree_.row(node.start + bit), [&](int other) {
      if (other != bit) add_limbs(image(bit), image(other), width);
    });
  });
  for (int step = 1; step < node.size; step *= 2) {
    for (int group = 0; group < node.size; group += 2 * step) {
      add_limbs(image(group + step), image(group), step * width);
    }
  }
}

void Tables::build_entries(Node& node) {
  const int width = node.width;
  Limb* table = allocate(node, node.entries, node.size, width);
  Limb* entry = table;
  for (int bit = 0; bit < node.size; ++bit, entry += width) {
    flip_bit(entry, bit);
    polar_transform(entry, node.size);
    if (test_bit(tree_.info_bits(), node.start + bit)) {
      tree_.add_to_state(tree_.row(node.start + bit), entry + node.limbs, width - node.limbs);
    }
  }
  to_positions(node, width, table);
}

void Tables::build_columns(Node& node) {
  const int width = limbs_for(node.checks);
  Limb* table = allocate(node, node.columns, node.size, std::max(width, 1));
  allocate(node, node.check_bits, node.limbs, 1);
  copy_range(tree_.check_bits(), node.start, node.size, node.check_bits.data());
  const boost::span<Limb>& checks = node.check_bits;
  std::array<Limb, limbs_for(kMaxMotherLength)> row;
  Limb* column = table;
  for (int bit = 0, check = 0; bit < node.size; ++bit, column += width) {
    if (test_bit(checks.data(), bit)) {
      flip_bit(column, check++);
    } else if (test_bit(tree_.info_bits(), node.start + bit)) {
      copy_range(tree_.row(node.start + bit), node.start, node.size, row.data());
      kernels_.extract(row.data(), checks.data(), node.limbs, column);
    }
  }
  to_positions(node, width, table);
}

void Tables::build_folded_columns(Node& node) {
  const int width = limbs_for(node.checks);
  const Limb* column = columns(node);
  Limb* folded = allocate(node, node.folded_columns, node.limbs, kLimbBits);
  for (int j = 0; j < node.size; ++j) {
    for (int k = 0; k < width; ++k) folded[j] ^= *column++;
  }
  node.narrow_columns = zeros<std::uint32_t>(node.arena, node.folded_columns.size());
  for (int j = 0; j < node.size; ++j) {
    node.narrow_columns[j] = static_cast<std::uint32_t>(folded[j] ^ (folded[j] >> 32));
  }
}

void Tables::build_systematic_columns(Node& node) {
  folded_columns(node);
  Limb* units = allocate(node, node.unit_positions, node.limbs, 1);
  node.systematic_columns = zeros<std::uint32_t>(node.arena, node.size);
  // A column stands above the units that it is the sum of.
  std::array<Limb, 32> pivots{};
  int rank = 0;
  for (int j = 0; j < node.size; ++j) {
    Limb rest = Limb{node.narrow_columns[j]} << 32;
    for (int k = 0; k < rank; ++k) rest = std::min(rest, rest ^ pivots[k]);
    if (rest >> 32 == 0) {
      node.systematic_columns[j] = static_cast<std::uint32_t>(rest);
    } else {
      flip_bit(units, j);
      pivots[rank] = rest ^ (Limb{1} << rank);
      ++rank;
    }
  }
}

void Tables::build_check_rows(Node& node) {
  const int width = limbs_for(node.checks);
  const int stride = whole_blocks(node.checks);
  const Limb* table = columns(node);
  Limb* planes = allocate(node, node.check_rows, node.limbs, stride);
  for (int w = 0; w < node.limbs; ++w, planes += stride) {
    for (int k = 0; k < width; ++k) {
      BitSquare block{};
      for (int j = 0; j < std::min(node.size, kLimbBits); ++j) {
        block[j] = table[(((w * kLimbBits) + j) * width) + k];
      }
      transpose(block);
      const int first = k * kLimbBits;
      std::copy_n(block.begin(), std::min(kLimbBits, stride - first), planes + first);
    }
  }
}

}  // namespace polarspectrum
