#include "tree/visit/visit.hpp"

#include <algorithm>

namespace polarspectrum {

void Visit::allocate(int size, int most_classes) {
  const int limbs = limbs_for(size);
  classes_.resize(most_classes);
  // Not cleared: nearly all the room for classes is never touched, and so takes no memory.
  masks_.reset(new Limb[(4 + classes_.size()) * limbs]);  // NOLINT(modernize-make-unique)
  survey.hard = masks_.get();
  survey.free = survey.hard + limbs;
  survey.paid = survey.free + limbs;
  survey.forbidden = survey.paid + limbs;
  survey.class_positions = survey.forbidden + limbs;
  survey.classes = classes_.data();
}

void Visit::begin(const Query& query, Workspace& space) {
  static_cast<Query&>(*this) = query;
  // A visit serves one level of the tree. Its prices are distinct and at most the first budget.
  if (!masks_) allocate(node->size, std::min(node->size, space.tree.w_end()));
  space.kernels.survey(node->costs.data(), node->erased.data(), node->size, budget, survey);
  space.work += 45 + (node->limbs * (3 + (2 * survey.class_count)));
  ++node->visits;
  spent_ = space.tree.w_end() - budget;
  pins = list == nullptr ? 0 : space.pins.count_in(node->start, node->end());
  residual.forget();
  most_paid = 0;
  for (int c = 0, left = budget; c < survey.class_count && survey.classes[c].price <= left; ++c) {
    const int bought = std::min(survey.classes[c].count, left / survey.classes[c].price);
    most_paid += bought;
    left -= bought * survey.classes[c].price;
  }
}

}  // namespace polarspectrum
