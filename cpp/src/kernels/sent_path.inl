// One pass along the sent word, which is zero, for 32 frames. No decision waits for another.

// Min-sum's sign(a) sign(b) min(|a|, |b|).
inline Row left_llr(const Row& a, const Row& b) {
  return lanewise(
      [](Slice x, Slice y) { return greater(lesser(x, y), minus(Slice{}, greater(x, y))); }, a, b);
}

// The metric after deciding 0, which pays for a negative LLR.
inline Row after_zero(const Row& metric, const Row& llr) {
  return lanewise([](Slice m, Slice x) { return minus(m, lesser(x, Slice{})); }, metric, llr);
}

inline Row after_zeros(Row metric, const Row* llrs, int size) {
  for (int j = 0; j < size; ++j) metric = after_zero(metric, llrs[j]);
  return metric;
}

struct SentPath {
  const NodeKind* kinds;
  Row* scratch;  // the LLRs of a node of each size begin at that size
  Row metric{};
  Row least_llr = filled(kSaturated);     // of any information bit
  Row least_branch = filled(kSaturated);  // the metric of the cheapest path that leaves this one

  // Among information bits alone, the least LLR of a bit is that of a position.
  void follow(int node, const Row* llrs, int size) {
    if (kinds[node] == NodeKind::kFree) {
      Row least = llrs[0];
      for (int j = 1; j < size; ++j) least = lesser(least, llrs[j]);
      least_llr = lesser(least_llr, least);
      least_branch = lesser(least_branch, plus(metric, least));
    } else if (kinds[node] != NodeKind::kMixed) {
      metric = after_zeros(metric, llrs, size);
    } else {
      const int half = size / 2;
      Row* child = scratch + half;
      for (int j = 0; j < half; ++j) child[j] = left_llr(llrs[j], llrs[half + j]);
      follow(2 * node, child, half);
      for (int j = 0; j < half; ++j) child[j] = plus(llrs[j], llrs[half + j]);
      follow((2 * node) + 1, child, half);
    }
  }
};

inline LaneMask follow_sent(const CodeTree& code, int list_size, const LaneRow* llrs,
                            LaneRow* scratch) {
  SentPath path{code.kinds, as_rows(scratch)};
  path.follow(1, as_rows(llrs), 1 << code.depth);
  if (list_size > 1) return above(path.least_branch, path.metric);
  return above(path.least_llr, Row{}) & above(filled(kSaturated), path.metric);
}
