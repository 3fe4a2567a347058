#include "engine/tables.hpp"

#include <array>

namespace polarspectrum {
namespace {

constexpr std::size_t kAllowedWordsPerLevel = std::size_t{3} << 19;

template <class Visit>
void for_each_bit_in(const Node& node, const Word* bits, Visit visit) {
  std::array<Word, words_for(kMaxMotherLength)> range;
  copy_range(bits, node.start, node.size, range.data());
  for_each_bit(range.data(), node.words, visit);
}

void transpose(std::array<Word, kWordBits>& block) {
  for (int level = 0; level < 6; ++level) {
    const int step = 1 << level;
    for (int group = 0; group < kWordBits; group += 2 * step) {
      for (int i = group; i < group + step; ++i) {
        const Word swapped = ((block[i] >> step) ^ block[i + step]) & index_bit_clear(level);
        block[i] ^= swapped << step;
        block[i + step] ^= swapped;
      }
    }
  }
}

}  // namespace

double Tables::building_work(const Node& node, std::size_t width) const {
  const std::size_t words = node.size * width;
  // Each level of the tree has its own allowance, so that large nodes leave room for small ones.
  if (words_used_[node.level] + words > kAllowedWordsPerLevel) return kNever;
  return 0.25 * static_cast<double>(words) * (node.level + 4) / static_cast<double>(node.visits);
}

void Tables::build_generators(Node& node) {
  const int width = node.width;
  Word* entry = allocate(node, node.generators, node.infos, width);
  for_each_bit_in(node, tree_.info_bits(), [&](int bit) {
    const Word* row = tree_.row(node.start + bit);
    copy_range(row, node.start, node.size, entry);
    polar_transform(entry, node.size);
    tree_.add_to_state(row, entry + node.words, width - node.words);
    entry += width;
  });
}

// Turns the images of the unit vectors of u under a linear map into those of the positions.
void Tables::to_positions(const Node& node, int width, Word* table) const {
  const auto image = [&](int index) {
    return table + (static_cast<std::ptrdiff_t>(index) * width);
  };
  for_each_bit_in(node, tree_.incapable_bits(), [&](int bit) {
    std::fill_n(image(bit), width, 0);
    for_each_bit_in(node, tree_.row(node.start + bit), [&](int other) {
      if (other != bit) add_words(image(bit), image(other), width);
    });
  });
  for (int step = 1; step < node.size; step *= 2) {
    for (int group = 0; group < node.size; group += 2 * step) {
      add_words(image(group + step), image(group), step * width);
    }
  }
}

void Tables::build_entries(Node& node) {
  const int width = node.width;
  Word* table = allocate(node, node.entries, node.size, width);
  Word* entry = table;
  for (int bit = 0; bit < node.size; ++bit, entry += width) {
    flip_bit(entry, bit);
    polar_transform(entry, node.size);
    if (test_bit(tree_.info_bits(), node.start + bit)) {
      tree_.add_to_state(tree_.row(node.start + bit), entry + node.words, width - node.words);
    }
  }
  to_positions(node, width, table);
}

void Tables::build_columns(Node& node) {
  const int width = words_for(node.checks);
  Word* table = allocate(node, node.columns, node.size, std::max(width, 1));
  allocate(node, node.check_bits, node.words, 1);
  copy_range(tree_.check_bits(), node.start, node.size, node.check_bits.data());
  const Slice<Word>& checks = node.check_bits;
  std::array<Word, words_for(kMaxMotherLength)> row;
  Word* column = table;
  for (int bit = 0, check = 0; bit < node.size; ++bit, column += width) {
    if (test_bit(checks.data(), bit)) {
      flip_bit(column, check++);
    } else if (test_bit(tree_.info_bits(), node.start + bit)) {
      copy_range(tree_.row(node.start + bit), node.start, node.size, row.data());
      kernels_.extract(row.data(), checks.data(), node.words, column);
    }
  }
  to_positions(node, width, table);
}

void Tables::build_folded_columns(Node& node) {
  const int width = words_for(node.checks);
  const Word* column = columns(node);
  Word* folded = allocate(node, node.folded_columns, node.words, kWordBits);
  for (int j = 0; j < node.size; ++j) {
    for (int k = 0; k < width; ++k) folded[j] ^= *column++;
  }
  node.narrow_columns = Slice<std::uint32_t>(node.arena, node.folded_columns.size());
  std::copy_n(folded, node.size, node.narrow_columns.data());
}

void Tables::build_check_rows(Node& node) {
  const int width = words_for(node.checks);
  const int stride = whole_blocks(node.checks);
  const Word* table = columns(node);
  Word* planes = allocate(node, node.check_rows, node.words, stride);
  for (int w = 0; w < node.words; ++w, planes += stride) {
    for (int k = 0; k < width; ++k) {
      std::array<Word, kWordBits> block{};
      for (int j = 0; j < std::min(node.size, kWordBits); ++j) {
        block[j] = table[(((w * kWordBits) + j) * width) + k];
      }
      transpose(block);
      const int first = k * kWordBits;
      std::copy_n(block.begin(), std::min(kWordBits, stride - first), planes + first);
    }
  }
}

}  // namespace polarspectrum
