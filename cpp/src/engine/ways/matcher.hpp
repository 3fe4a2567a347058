#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "engine/job.hpp"

namespace polarspectrum {

// Finds the sets of paid positions, within the budget, whose columns in the residual checks sum to
// the wanted parities. All members but the last are enumerated, and the last is looked up.
class Matcher {
 public:
  static constexpr int kMostMembers = 12;
  static constexpr int kKeyBits = 32;

  explicit Matcher(Workspace& space) : space_(space) {}

  // Calls found(positions, size, price) for each set. Stops, and returns false, if that returns
  // false or the deadline passes.
  template <class Found>
  bool find(Job& job, Found found) {
    job_ = &job;
    const Key target = make_keys();
    if (target == 0 && !report(0, 0, found)) return false;
    for (int i = 0; i < count_; ++i) {
      if (columns_[i].key != target) continue;
      members_[0] = columns_[i].position;
      if (!report(1, columns_[i].price, found)) return false;
    }
    if (job.most_paid < 2) return true;
    fill_table();
    const bool finished = extend(0, 0, target, 0, found);
    for (int i = 0; i < count_; ++i) heads_[slot(columns_[i].key)] = 0;
    return finished;
  }

 private:
  using Key = std::uint32_t;
  struct Column {
    Key key;
    int price;
    int position;
    int next;  // one more than the previous column in its slot, or 0
  };

  Key make_keys();
  void fill_table();
  [[nodiscard]] bool meets_unkeyed_checks(int size) const;
  [[nodiscard]] Key slot(Key key) const { return (key * 0x9E3779B1U) >> shift_; }

  template <class Found>
  bool report(int size, int price, Found& found) {
    space_.work += 6;
    if (job_->residual.count() > kKeyBits && !meets_unkeyed_checks(size)) return true;
    return found(members_.data(), size, price);
  }

  // Finds the sets that have two or more members after the `size` that are chosen. Columns are in
  // order of price, so each later member costs at least as much as this one.
  template <class Found>
  bool extend(int size, int from, Key wanted, int price, Found& found) {
    const int left = job_->budget - price;
    const Column* columns = columns_.data();
    int i = from;
    for (; i < count_ && 2 * columns[i].price <= left; ++i) {
      const Key rest = wanted ^ columns[i].key;
      for (int j = heads_[slot(rest)] - 1; j > i; j = columns[j].next - 1) {
        space_.work += 2;
        const int both = columns[i].price + columns[j].price;
        if (columns[j].key != rest || both > left) continue;
        members_[size] = columns[i].position;
        members_[size + 1] = columns[j].position;
        if (!report(size + 2, price + both, found)) return false;
      }
    }
    space_.work += 12 + (3 * (i - from));
    if (space_.overdue()) return false;
    for (i = from; i + 2 < count_ && 3 * columns[i].price <= left; ++i) {
      members_[size] = columns[i].position;
      if (!extend(size + 1, i + 1, wanted ^ columns[i].key, price + columns[i].price, found)) {
        return false;
      }
    }
    return true;
  }

  Workspace& space_;
  Job* job_ = nullptr;
  int count_ = 0;
  int shift_ = 0;
  Buffer<Key> keys_;
  std::vector<Column> columns_;
  std::vector<std::uint16_t> heads_;  // one more than the last column in each slot, or 0
  std::array<int, kMostMembers + 2> members_{};
};

}  // namespace polarspectrum
