// One pass along the sent word, which is zero, for 32 frames. No decision waits for another.

class SentPath {
 public:
  SentPath(const CodeTree& code, LaneRow* scratch, const Row& budget)
      : budget_(budget), code_(code), scratch_(as_rows(scratch)) {}

  [[nodiscard]] const Row& least_llr() const { return least_llr_; }
  [[nodiscard]] const Row& branches_end() const { return branches_end_; }

  // Returns the metric after the node.
  template <class Level>
  Row follow(int node, Level level, const Row* llrs, Row metric) {
    const int size = 1 << level;
    const NodeKind kind = code_.kinds[node];
    if (kind.free_bits == 0) return after_zeros(metric, llrs, size);
    if (kind.free_bits == size) {
      // Among information bits alone, the least LLR of a bit is that of a position.
      Row least = llrs[0];
      for (int j = 1; j < size; ++j) least = lesser(least, llrs[j]);
      least_llr_ = lesser(least_llr_, least);
      const Row end = filled(((node + 1) << level) - (1 << code_.depth));
      branches_end_ = where_above(plus(metric, least), budget_, branches_end_, end);
      return metric;
    }
    return with_level_below(level, [&](auto below) -> Row {
      const int half = 1 << below;
      Row* child = scratch_ + half;
      for (int j = 0; j < half; ++j) child[j] = left_llr(llrs[j], llrs[half + j]);
      metric = follow(2 * node, below, child, metric);
      for (int j = 0; j < half; ++j) child[j] = plus(llrs[j], llrs[half + j]);
      return follow((2 * node) + 1, below, child, metric);
    });
  }

 private:
  Row budget_;
  Row least_llr_ = filled(kSaturated);  // of any information bit
  Row branches_end_{};                  // no path within the budget leaves at this bit or later
  CodeTree code_;
  Row* scratch_;  // the LLRs of a node of each size begin at that size
};

inline LaneMask follow_sent(const CodeTree& code, int list_size, bool go_on, LaneRow* frames,
                            LaneRow* scratch) {
  const int size = 1 << code.depth;
  const Row* llrs = as_rows(frames);
  const Row budget = go_on ? after_zeros(Row{}, llrs, size) : Row{};
  SentPath path(code, scratch, budget);
  const Row metric =
      with_level(code.depth, [&](auto level) { return path.follow(1, level, llrs, Row{}); });
  as_rows(frames)[size + kBudgetRow] = budget;
  as_rows(frames)[size + kBranchesEndRow] = path.branches_end();
  if (list_size > 1) return at_most(path.branches_end(), Row{});
  return above(path.least_llr(), Row{}) & above(filled(kSaturated), metric);
}
