#pragma once

#include <algorithm>
#include <array>

#include "engine/ways/way.hpp"

namespace polarspectrum {

struct Choice {
  Way* way = nullptr;
  double work = kNever;
};

// Recent choices for small jobs, where estimating every way would be a large share of the work.
class Choices {
 public:
  template <class Choose>
  Choice recall(const Job& job, Choose choose) {
    const Word key = key_of(job);
    Slot& slot = slots_[(key * 0x9E3779B97F4A7C15) >> (kWordBits - kSlotBits)];
    if (slot.key != key || --slot.uses_left < 0 || !slot.choice.way->applies(job)) {
      const Choice choice = choose();
      // Estimates fall as a node's tables pay off, so a choice on a young node is soon looked at
      // again.
      const auto uses = static_cast<int>(std::min<std::int64_t>(job.node->visits / 4, kMostUses));
      slot = {key, choice, choice.way != nullptr && choice.work < kSmallWork ? uses : 0};
    }
    return slot.choice;
  }

 private:
  static constexpr int kSlotBits = 8;
  static constexpr int kMostUses = 1000;
  static constexpr double kSmallWork = 1000;

  struct Slot {
    Word key = 0;
    Choice choice;
    int uses_left = 0;
  };

  // Jobs with one key have like estimates.
  static Word key_of(const Job& job) {
    Word key = (2 * job.node->start) + job.node->size;
    key = (key << 1) | (job.list != nullptr ? 1 : 0);
    key = (key << 4) | std::min(job.most_paid, 15);
    key = (key << 7) | job.pins;
    key = (key << 7) | coarse(job.survey.class_count);
    key = (key << 7) | coarse(job.survey.free_count);
    key = (key << 7) | coarse(job.survey.paid_count);
    key = (key << 7) | (job.residual.known() ? coarse(job.residual.count() + 1) : 0);
    return (key << 1) | (job.residual.independent() ? 1 : 0);
  }

  std::array<Slot, 1 << kSlotBits> slots_;
};

}  // namespace polarspectrum
