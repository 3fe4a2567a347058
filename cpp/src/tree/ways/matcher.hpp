#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "tree/ways/columns.hpp"
#include "tree/ways/patterns.hpp"

namespace polarspectrum {

// Finds the sets of paid positions, within the budget, whose columns in the residual checks sum to
// the wanted parities. It matches in the middle: the last members of a set, its tail, are looked up
// in a table, and the others are enumerated. A tail has half the members, or as many as pays.
class Matcher {
 public:
  explicit Matcher(Workspace& space) : space_(space) {}

  // The work of find(), with that of finding the residual checks. May stop at `best`.
  [[nodiscard]] double estimate(const Visit& visit, double best) const {
    return visit.residual_work(space_) + Columns::work(visit, space_) + best_tail(visit, best).work;
  }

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
    const int longest = visit.most_paid < 4 ? visit.most_paid / 2 : best_tail(visit, kNever).tail;
    for (tail_ = 1; tail_ <= longest; ++tail_) {
      fill_table();
      most_head_ = tail_ == longest ? kMostEnumerated : tail_ + 1;
      const bool finished = extend(0, 0, target, 0, found);
      for (const Tail& tail : tails_) heads_[slot(tail.key)] = 0;
      if (!finished) return false;
    }
    return true;
  }

  // The sets as patterns. False if they are more than `most`.
  bool collect(Visit& visit, int most, Patterns& patterns);

 private:
  using Key = Columns::Key;
  static constexpr int kLongestTail = 3;

  struct Tail {
    Key key;
    std::uint32_t next;  // in its slot, one more than its place, or 0
    std::array<std::uint16_t, kLongestTail> columns;
    std::uint16_t price;
  };
  struct TailLength {
    int tail;
    double work;
  };

  [[nodiscard]] static TailLength best_tail(const Visit& visit, double best);
  void fill_table();
  void add_tails(Tail tail, int size, int from, int budget);
  [[nodiscard]] bool meets_unkeyed_checks(int size) const;
  [[nodiscard]] Key slot(Key key) const { return (key * 0x9E3779B1U) >> shift_; }

  template <class Found>
  bool report(int size, int price, Found& found) {
    space_.work += 6;
    if (visit_->residual.count() > Columns::kKeyBits && !meets_unkeyed_checks(size)) return true;
    return found(members_.data(), size, price);
  }

  // Finds the sets whose head has one or more members after the `size` that are chosen. Columns are
  // in order of price, so each later member costs at least as much as this one.
  template <class Found>
  bool extend(int size, int from, Key wanted, int price, Found& found) {
    const int left = visit_->budget - price;
    const Key* keys = columns_.keys.data();
    const int* prices = columns_.prices.data();
    const int count = size + 1 < tail_ ? 0 : columns_.count - tail_;
    int i = from;
    for (; i < count && (tail_ + 1) * prices[i] <= left; ++i) {
      const Key rest = wanted ^ keys[i];
      for (std::uint32_t link = heads_[slot(rest)]; link != 0;) {
        const Tail& tail = tails_[link - 1];
        if (tail.columns[0] <= i) break;
        link = tail.next;
        space_.work += 2;
        if (tail.key != rest || prices[i] + tail.price > left) continue;
        members_[size] = columns_.positions[i];
        for (int k = 0; k < tail_; ++k)
          members_[size + 1 + k] = columns_.positions[tail.columns[k]];
        if (!report(size + 1 + tail_, price + prices[i] + tail.price, found)) return false;
      }
    }
    space_.work += 12 + (3 * (i - from));
    if (space_.overdue()) return false;
    if (size + 1 == most_head_) return true;
    const int later = std::max(tail_ - size, 2) + tail_;
    for (i = from; i + later <= columns_.count && later * prices[i] <= left; ++i) {
      members_[size] = columns_.positions[i];
      if (!extend(size + 1, i + 1, wanted ^ keys[i], price + prices[i], found)) return false;
    }
    return true;
  }

  Workspace& space_;
  Visit* visit_ = nullptr;
  Columns columns_;
  int tail_ = 0;  // its members; a head has no fewer
  int most_head_ = 0;
  int shift_ = 0;
  // Chains of the tails in each slot, those that begin last first.
  std::vector<std::uint32_t> heads_;
  std::vector<Tail> tails_;
  std::array<int, kMostEnumerated + 2> members_{};
};

}  // namespace polarspectrum
