#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "tree/visit/visit.hpp"

namespace polarspectrum {

// What splitting has gained or lost on visits of one kind, against answering them unsplit.
//
// The work of a split cannot be foretold, so it is tried, and may spend what the cheapest way would
// plus what earlier splits have saved. After a loss, unsplit answers earn a small share of their
// work towards the next try. So the total stays within that share of never splitting.
class SplitRecord {
 public:
  [[nodiscard]] bool may_try() const { return credit_ >= 0; }

  // The work of answering unsplit, given this visit's hopeful estimate.
  [[nodiscard]] double expected(double estimate) const {
    return std::max<double>(estimate, unsplit_);
  }
  [[nodiscard]] double allowance(double estimate) const { return expected(estimate) + credit_; }

  void split_finished(double estimate, double work) {
    const double unsplit = expected(estimate);
    credit_ = static_cast<float>(std::min(credit_ + unsplit - work, kMostSaved * unsplit));
  }
  void split_abandoned(double work) { credit_ -= static_cast<float>(work); }

  void answered_unsplit(double work) {
    unsplit_ = static_cast<float>(unsplit_ == 0 ? work : unsplit_ + ((work - unsplit_) / 8));
    credit_ += static_cast<float>(work * kShareForTries);
  }

 private:
  friend class SplitHistory;
  static constexpr double kMostSaved = 32;
  static constexpr double kShareForTries = 1.0 / 32;

  std::uint32_t tag_ = 0;
  float credit_ = 0;
  float unsplit_ = 0;
};

// A fixed number of records. A kind that loses its place starts afresh, which only costs time.
class SplitHistory {
 public:
  SplitRecord& record_for(const Visit& visit, double estimate) {
    Limb key = (2 * visit.node->start) + visit.node->size;
    key = (key << 10) | coarse(visit.most_paid);
    key = (key << 10) | coarse(visit.survey.free_count);
    key = (key << 7) | visit.pins;
    key = (key << 7) | __builtin_clzll(static_cast<Limb>(estimate));
    key = (key << 1) | (visit.residual.known() ? 1 : 0);
    key *= kHashFactor;
    if (records_.empty()) records_.resize(std::size_t{1} << kSlotBits);
    SplitRecord& record = records_[key >> (kLimbBits - kSlotBits)];
    const auto tag = static_cast<std::uint32_t>(key >> 20);
    if (record.tag_ != tag) {
      record = SplitRecord();
      record.tag_ = tag;
    }
    return record;
  }

 private:
  static constexpr int kSlotBits = 12;

  std::vector<SplitRecord> records_;
};

}  // namespace polarspectrum
