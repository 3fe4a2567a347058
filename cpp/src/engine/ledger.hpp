#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "engine/job.hpp"

namespace polarspectrum {

// What splitting has gained or lost on jobs of one kind, against answering them directly.
//
// The work of a split cannot be foretold, so it is tried, and may spend what the direct way would
// plus what earlier splits have saved. After a loss, direct answers earn a small share of their
// work towards the next try. So the total stays within that share of answering directly every time.
class Account {
 public:
  [[nodiscard]] bool may_try() const { return credit_ >= 0; }

  // The work of answering directly, given this job's hopeful estimate.
  [[nodiscard]] double expected(double estimate) const {
    return std::max<double>(estimate, direct_);
  }
  [[nodiscard]] double allowance(double estimate) const { return expected(estimate) + credit_; }

  void split_finished(double estimate, double work) {
    const double direct = expected(estimate);
    credit_ = static_cast<float>(std::min(credit_ + direct - work, kMostSaved * direct));
  }
  void split_abandoned(double work) { credit_ -= static_cast<float>(work); }

  void answered_directly(double work) {
    direct_ = static_cast<float>(direct_ == 0 ? work : direct_ + ((work - direct_) / 8));
    credit_ += static_cast<float>(work * kShareForTries);
  }

 private:
  friend class Ledger;
  static constexpr double kMostSaved = 32;
  static constexpr double kShareForTries = 1.0 / 32;

  std::uint32_t tag_ = 0;
  float credit_ = 0;
  float direct_ = 0;
};

// A fixed number of accounts. A kind that loses its place starts afresh, which only costs time.
class Ledger {
 public:
  Account& account_for(const Job& job, double estimate) {
    Word key = (2 * job.node->start) + job.node->size;
    key = (key << 10) | coarse(job.most_paid);
    key = (key << 10) | coarse(job.survey.free_count);
    key = (key << 7) | job.pins;
    key = (key << 7) | __builtin_clzll(static_cast<Word>(estimate));
    key = (key << 1) | (job.residual.known() ? 1 : 0);
    key *= 0x9E3779B97F4A7C15;
    if (accounts_.empty()) accounts_.resize(std::size_t{1} << kSlotBits);
    Account& account = accounts_[key >> (kWordBits - kSlotBits)];
    const auto tag = static_cast<std::uint32_t>(key >> 20);
    if (account.tag_ != tag) {
      account = Account();
      account.tag_ = tag;
    }
    return account;
  }

 private:
  static constexpr int kSlotBits = 12;

  std::vector<Account> accounts_;
};

}  // namespace polarspectrum
