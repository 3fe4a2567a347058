#include "tree/visit/residual.hpp"

#include <algorithm>

namespace polarspectrum {
namespace {

double finding_work(const Node& node, const Survey& survey, const Workspace& space) {
  if (node.checks == 0) return 0;
  const int pivots = std::min(node.checks, survey.free_count);
  const double cutting = 25 + (node.limbs * (4 + (0.4 * node.checks) + (node.checks - pivots)));
  if (pivots == 0) return cutting;
  return cutting + space.elimination_work(node.checks, node.checks, pivots, node.limbs);
}

}  // namespace

double Residual::pending_work(const Node& node, const Survey& survey,
                              const Workspace& space) const {
  if (known_ || node.checks == 0) return 0;
  return finding_work(node, survey, space) + space.tables.pending_columns(node);
}

bool Residual::find(Node& node, const Survey& survey, const Limb* state, Workspace& space) {
  if (known_) return false;
  known_ = independent_ = solvable_ = true;
  limbs_ = node.limbs;
  nullity_ = survey.free_count;
  count_ = 0;
  if (node.checks == 0) return true;

  space.charge(finding_work(node, survey, space));
  const boost::span<Limb>& rows = space.tables.check_rows(node);
  const Planes planes = planes_in(planes_, node.checks, limbs_);
  for (std::size_t k = 0; k < rows.size(); k += kBlockLimbs) {
    __builtin_memcpy(planes.data + k, &rows[k], sizeof(Limb) * kBlockLimbs);
  }
  if (survey.free_count > 0) {
    nullity_ -= space.kernels.eliminate(planes, node.checks, survey.free, limbs_);
  }
  // The flipped positions and this word differ by a word of the node's linear code.
  Limb* target = at_least(target_, limbs_);
  space.tree.frozen_word(state, node.start, node.size, target);
  add_limbs(target, survey.hard, limbs_);
  Limb* checks = at_least(checks_, static_cast<std::size_t>(node.checks) * stride());
  const int written = space.kernels.cut_rows(planes, survey.paid, target, checks);
  solvable_ = written >= 0;
  count_ = std::max(written, 0);
  independent_ = count_ < 2 || first_bit(survey.forbidden, limbs_) < 0;
  return true;
}

bool Residual::reduce(Workspace& space) {
  if (independent_) return false;
  space.charge(reduction_work());
  independent_ = true;
  int kept = 0;
  for (int index = 0; index < count_; ++index) {
    const Limb* pivot = check(index);
    const int lead = first_bit(pivot, limbs_);
    if (lead < 0) {
      solvable_ = solvable_ && !is_odd(index);
      continue;
    }
    for (int later = index + 1; later < count_; ++later) {
      Limb* other = check(later);
      const Limb shared = -static_cast<Limb>(test_bit(other, lead));
      for (int k = 0; k <= limbs_; ++k) other[k] ^= pivot[k] & shared;
    }
    copy_limbs(pivot, stride(), check(kept++));
  }
  count_ = solvable_ ? kept : 0;
  return true;
}

}  // namespace polarspectrum
