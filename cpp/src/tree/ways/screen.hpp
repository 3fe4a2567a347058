#pragma once

#include <array>
#include <vector>

#include "tree/visit/visit.hpp"

namespace polarspectrum {

// Most visits count a right child that is easy: its budget buys one paid position at most, or its
// free positions can meet every check. This way prepares that child once for all the left words,
// and then settles each such visit in one kernel, with no costs, survey or estimate.
//
// If the child is listed or sieved, or its syndromes are folded, the kernel can only rule left words out.
class Screen {
 public:
  explicit Screen(Workspace& space) : space_(space) {}

  // Prepares the right child of `parent`. False if this list would not repay that.
  bool begin(Node& parent, const WordList& list, bool is_counted);

  // Counts the right child after one left word. False if that is not easy.
  bool count(const Limb* left_word, const Limb* state, int budget, int doublings) {
    const bool any_frozen =
        space_.tree.frozen_range(state, right_->start, right_->size, frozen_.data());
    if (!space_.kernels.screen(siblings_, left_word, any_frozen ? frozen_.data() : nullptr, budget,
                               result_)) {
      space_.work += 10;
      return false;
    }
    space_.work += result_.class_count > 0 && !result_.is_product ? matching_work_ : solving_work_;
    return (!result_.is_solved && result_.class_count == 0) || record(budget, doublings);
  }

  void end(int screened, int settled);

 private:
  void merge(const Survey& if_zero, const Survey& if_one);
  bool record(int budget, int doublings);

  Workspace& space_;
  Node* right_ = nullptr;
  bool only_rules_out_ = false;
  Work solving_work_ = 0;
  Work matching_work_ = 0;
  std::array<std::array<Visit, 2>, kLevels> sides_;
  Siblings siblings_{};
  Screened result_{};
  std::vector<Siblings::Class> classes_;
  std::vector<int> counts_;
  std::vector<PriceClass> groups_;
  using Mask = std::array<Limb, limbs_for(kMaxMotherLength)>;
  Mask frozen_{};
  Mask turned_{};
  Mask no_positions_{};
  Mask all_positions_{};
};

}  // namespace polarspectrum
