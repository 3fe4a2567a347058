#pragma once

#include <array>
#include <vector>

#include "tree/visit/visit.hpp"

namespace polarspectrum {

// Most visits count a right child that is easy: its budget buys one paid position at most, or its
// free positions can meet every check. This way prepares that child once for all the left words,
// and then settles each such visit in one kernel, with no costs, survey or estimate.
//
// If the child is listed or sieved, or its syndromes are folded, the kernel can only rule left
// words out.
class Screen {
 public:
  explicit Screen(Workspace& space) : space_(space) {}

  // Prepares the right child of `parent`. False if this list would not repay that.
  bool begin(Node& parent, const WordList& list, bool is_counted);

  // Adds a left word to the batch, which holds up to kScreenedAtOnce.
  void add(int index, const Limb* left_word, const Limb* state, int budget) {
    const int limbs = right_->limbs;
    copy_limbs(left_word, limbs, &words_[index * limbs]);
    any_frozen_ |=
        space_.tree.frozen_range(state, right_->start, right_->size, &frozen_[index * limbs]);
    budgets_[index] = budget;
  }

  // Counts the right child after each of them, where that is easy. Returns a mask of those.
  unsigned count(int size, int doublings);

  void end(int screened, int settled);

 private:
  // Most products in a row are of a few kinds, which are tallied here before they are looked up.
  struct Product {
    Limb key = 0;  // the weight, the exponent and the count in each class; 0 if empty
    std::uint32_t partition = 0;
    std::int64_t count = 0;
  };
  static constexpr int kProductBits = 5;

  void merge(const Survey& if_zero, const Survey& if_one);
  bool record(const Screened& result, int budget, int doublings);
  void record_product(const Screened& result, int weight, int exponent);
  void flush(Product& product);

  Workspace& space_;
  Node* right_ = nullptr;
  bool only_rules_out_ = false;
  Work solving_work_ = 0;
  Work matching_work_ = 0;
  std::array<std::array<Visit, 2>, kLevels> sides_;
  Siblings siblings_{};
  std::array<Screened, kScreenedAtOnce> results_{};
  std::array<int, kScreenedAtOnce> budgets_{};
  std::vector<Limb> words_;
  std::vector<Limb> frozen_;
  bool any_frozen_ = false;
  std::array<Product, 1 << kProductBits> products_{};
  bool has_products_ = false;
  std::vector<Siblings::Class> classes_;
  std::vector<int> counts_;
  std::vector<PriceClass> groups_;
  using Mask = std::array<Limb, limbs_for(kMaxMotherLength)>;
  Mask turned_{};
  Mask no_positions_{};
  Mask all_positions_{};
};

}  // namespace polarspectrum
