#include "sets/information_sets.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "code/elimination.hpp"

namespace polarspectrum {

void SetFamily::add_set(const SentCode& code) {
  uses_.resize(code.columns());
  const int columns = code.columns();
  const std::vector<int>& copies = code.copies;
  std::vector<Limb> ties(columns);
  for (int j = 0; j < columns; ++j) ties[j] = scrambled((static_cast<Limb>(seed_) << 32) + j + 1);
  std::vector<int> order(columns);
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](int a, int b) {
    return std::pair((uses_[a] + 1) * copies[b], ties[a]) <
           std::pair((uses_[b] + 1) * copies[a], ties[b]);
  });
  Reduced basis = reduced_echelon(sets_.empty() ? code.rows : sets_.back().rows, order);
  std::vector<Limb> members(code.rows.limbs());
  std::vector<Limb> offset = code.offset;
  for (int row = 0; row < code.dimension(); ++row) {
    const int column = basis.pivots[row];
    if (test_bit(offset.data(), column))
      add_limbs(offset.data(), basis.rows[row], code.rows.limbs());
    flip_bit(members.data(), column);
    ++uses_[column];
  }
  sets_.push_back(
      {std::move(basis.rows), std::move(basis.pivots), std::move(members), std::move(offset)});
}

void SetFamily::keep(int count) {
  for (; static_cast<int>(sets_.size()) > count; sets_.pop_back()) {
    for (const int column : sets_.back().pivots) --uses_[column];
  }
}

// A knapsack, bounded by the one that may take a share of a column.
int SetFamily::most_ones(const SentCode& code, int w_end) const {
  std::vector<std::pair<int, int>> columns;
  for (int j = 0; j < code.columns(); ++j) {
    if (code.copies[j] <= w_end) columns.emplace_back(uses_[j], code.copies[j]);
  }
  std::sort(columns.begin(), columns.end(),
            [](const auto& a, const auto& b) { return a.first * b.second > b.first * a.second; });
  int ones = 0;
  for (const auto& [uses, copies] : columns) {
    if (copies > w_end) return ones + (uses * w_end / copies);
    ones += uses;
    w_end -= copies;
  }
  return ones;
}

}  // namespace polarspectrum
