#pragma once

#include <algorithm>
#include <array>

#include "tree/ways/way.hpp"

namespace polarspectrum {

struct WayEstimate {
  Way* way = nullptr;
  double work = kNever;
};

// Recent choices for small visits, where estimating every way would be a large share of the work.
class WayCache {
 public:
  template <class Choose>
  WayEstimate recall(const Visit& visit, Choose choose) {
    const Limb key = key_of(visit);
    Slot& slot = slots_[(key * kHashFactor) >> (kLimbBits - kSlotBits)];
    if (slot.key != key || --slot.uses_left < 0 || !slot.choice.way->applies(visit)) {
      const WayEstimate choice = choose();
      // Estimates fall as a node's tables pay off, so a choice on a young node is soon looked at
      // again.
      const auto uses = static_cast<int>(std::min<std::int64_t>(visit.node->visits / 4, kMostUses));
      slot = {key, choice, choice.way != nullptr && choice.work < kSmallWork ? uses : 0};
    }
    return slot.choice;
  }

 private:
  static constexpr int kSlotBits = 8;
  static constexpr int kMostUses = 1000;
  static constexpr double kSmallWork = 1000;

  struct Slot {
    Limb key = 0;
    WayEstimate choice;
    int uses_left = 0;
  };

  // Visits with one key have like estimates.
  static Limb key_of(const Visit& visit) {
    Limb key = (2 * visit.node->start) + visit.node->size;
    key = (key << 1) | (visit.list != nullptr ? 1 : 0);
    key = (key << 4) | std::min(visit.most_paid, 15);
    key = (key << 7) | visit.pins;
    key = (key << 7) | coarse(visit.survey.class_count);
    key = (key << 7) | coarse(visit.survey.free_count);
    key = (key << 7) | coarse(visit.survey.paid_count);
    key = (key << 7) | (visit.residual.known() ? coarse(visit.residual.count() + 1) : 0);
    return (key << 1) | (visit.residual.independent() ? 1 : 0);
  }

  std::array<Slot, 1 << kSlotBits> slots_;
};

}  // namespace polarspectrum
