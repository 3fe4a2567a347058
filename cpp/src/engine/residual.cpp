#include "engine/residual.hpp"

#include <algorithm>

#include "engine/job.hpp"

namespace polarspectrum {
namespace {

double finding_work(const Job& job, const Workspace& space) {
  const Node& node = *job.node;
  if (node.checks == 0) return 0;
  const int pivots = std::min(node.checks, job.survey.free_count);
  const double cutting = 25 + (node.words * (4 + (0.4 * node.checks) + (node.checks - pivots)));
  if (pivots == 0) return cutting;
  return cutting + space.elimination_work(node.checks, node.checks, pivots, node.words);
}

}  // namespace

double Residual::pending_work(const Job& job, const Workspace& space) const {
  if (known_ || job.node->checks == 0) return 0;
  return finding_work(job, space) + space.tables.pending_columns(*job.node);
}

bool Residual::find(const Job& job, Workspace& space) {
  if (known_) return false;
  Node& node = *job.node;
  const Survey& survey = job.survey;
  known_ = independent_ = solvable_ = true;
  words_ = node.words;
  nullity_ = survey.free_count;
  count_ = 0;
  if (node.checks == 0) return true;

  space.charge(finding_work(job, space));
  const Slice<Word>& rows = space.tables.check_rows(node);
  const Planes planes = planes_in(planes_, node.checks, words_);
  for (std::size_t k = 0; k < rows.size(); k += kBlockWords) {
    __builtin_memcpy(planes.data + k, &rows[k], sizeof(Word) * kBlockWords);
  }
  if (survey.free_count > 0) {
    nullity_ -= space.kernels.eliminate(planes, node.checks, survey.free, words_);
  }
  // The flipped positions and this word differ by a word of the node's linear code.
  Word* target = at_least(target_, words_);
  space.tree.frozen_word(job.state, node.start, node.size, target);
  add_words(target, survey.hard, words_);
  Word* checks = at_least(checks_, static_cast<std::size_t>(node.checks) * stride());
  const int written = space.kernels.cut_rows(planes, survey.paid, target, checks);
  solvable_ = written >= 0;
  count_ = std::max(written, 0);
  independent_ = count_ < 2 || !job.has_forbidden();
  return true;
}

bool Residual::reduce(Workspace& space) {
  if (independent_) return false;
  space.charge(reduction_work());
  independent_ = true;
  int kept = 0;
  for (int index = 0; index < count_; ++index) {
    const Word* pivot = check(index);
    const int lead = first_bit(pivot, words_);
    if (lead < 0) {
      solvable_ = solvable_ && !is_odd(index);
      continue;
    }
    for (int later = index + 1; later < count_; ++later) {
      Word* other = check(later);
      const Word shared = -static_cast<Word>(test_bit(other, lead));
      for (int k = 0; k <= words_; ++k) other[k] ^= pivot[k] & shared;
    }
    copy_words(pivot, stride(), check(kept++));
  }
  count_ = solvable_ ? kept : 0;
  return true;
}

}  // namespace polarspectrum
