#include "sets/information_sets.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

// Gauss-Jordan elimination on the first independent columns in this order.
InformationSet systematic(BitMatrix rows, const std::vector<int>& order) {
  const int count = rows.rows();
  const int limbs = rows.limbs();
  InformationSet set{{}, {}, std::vector<Limb>(limbs)};
  std::vector<int> sharing(count);  // listed first, since a branch on each bit would mispredict
  for (auto column = order.begin(); static_cast<int>(set.pivots.size()) < count; ++column) {
    const int rank = static_cast<int>(set.pivots.size());
    int found = rank;
    while (found < count && !test_bit(rows[found], *column)) ++found;
    if (found == count) continue;
    if (found != rank) std::swap_ranges(rows[rank], rows[rank + 1], rows[found]);
    int size = 0;
    for (int row = 0; row < count; ++row) {
      sharing[size] = row;
      size += test_bit(rows[row], *column) && row != rank ? 1 : 0;
    }
    for (int i = 0; i < size; ++i) add_limbs(rows[sharing[i]], rows[rank], limbs);
    set.pivots.push_back(*column);
    flip_bit(set.members.data(), *column);
    if (rank % kLimbBits == kLimbBits - 1) check_interrupt();
  }
  set.rows = std::move(rows);
  return set;
}

}  // namespace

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
  sets_.push_back(systematic(sets_.empty() ? code.rows : sets_.back().rows, order));
  for (const int column : sets_.back().pivots) ++uses_[column];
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
