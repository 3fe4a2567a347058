#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "tree/ways/columns.hpp"

namespace polarspectrum {

// Finds the sets of paid positions, within the budget, whose columns in the residual checks sum to
// the wanted parities. All members but the last are enumerated, and the last is looked up.
class Matcher {
 public:
  explicit Matcher(Workspace& space) : space_(space) {}

  // Calls found(positions, size, price) for each set. Stops, and returns false, if that returns
  // false or the deadline passes.
  template <class Found>
  bool find(Visit& visit, Found found) {
    visit_ = &visit;
    columns_.make(visit, space_);
    const Key target = columns_.target;
    if (target == 0 && !report(0, 0, found)) return false;
    for (int i = 0; i < columns_.count; ++i) {
      if (columns_.keys[i] != target) continue;
      members_[0] = columns_.positions[i];
      if (!report(1, columns_.prices[i], found)) return false;
    }
    if (visit.most_paid < 2) return true;
    fill_table();
    const bool finished = extend(0, 0, target, 0, found);
    for (int i = 0; i < columns_.count; ++i) heads_[slot(columns_.keys[i])] = 0;
    return finished;
  }

 private:
  using Key = Columns::Key;

  void fill_table();
  [[nodiscard]] bool meets_unkeyed_checks(int size) const;
  [[nodiscard]] Key slot(Key key) const { return (key * 0x9E3779B1U) >> shift_; }

  template <class Found>
  bool report(int size, int price, Found& found) {
    space_.work += 6;
    if (visit_->residual.count() > Columns::kKeyBits && !meets_unkeyed_checks(size)) return true;
    return found(members_.data(), size, price);
  }

  // Finds the sets that have two or more members after the `size` that are chosen. Columns are in
  // order of price, so each later member costs at least as much as this one.
  template <class Found>
  bool extend(int size, int from, Key wanted, int price, Found& found) {
    const int left = visit_->budget - price;
    const Key* keys = columns_.keys.data();
    const int* prices = columns_.prices.data();
    const int count = columns_.count;
    int i = from;
    for (; i < count && 2 * prices[i] <= left; ++i) {
      const Key rest = wanted ^ keys[i];
      for (int j = heads_[slot(rest)] - 1; j > i; j = next_[j] - 1) {
        space_.work += 2;
        const int both = prices[i] + prices[j];
        if (keys[j] != rest || both > left) continue;
        members_[size] = columns_.positions[i];
        members_[size + 1] = columns_.positions[j];
        if (!report(size + 2, price + both, found)) return false;
      }
    }
    space_.work += 12 + (3 * (i - from));
    if (space_.overdue()) return false;
    for (i = from; i + 2 < count && 3 * prices[i] <= left; ++i) {
      members_[size] = columns_.positions[i];
      if (!extend(size + 1, i + 1, wanted ^ keys[i], price + prices[i], found)) {
        return false;
      }
    }
    return true;
  }

  Workspace& space_;
  Visit* visit_ = nullptr;
  Columns columns_;
  int shift_ = 0;
  // Chains of the columns in each slot, the last first. A link is one more than its column, or 0.
  std::vector<std::uint16_t> heads_;
  std::vector<std::uint16_t> next_;
  std::array<int, kMostEnumerated + 2> members_{};
};

}  // namespace polarspectrum
