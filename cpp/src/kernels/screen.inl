// The right child's linear system for one left word, with each syndrome in one lane.

inline Limb choose(Limb where, const Limb* const masks[2], int k) {
  return (masks[0][k] & ~where) | (masks[1][k] & where);
}

// The bits under `mask`, packed, and the limbs of that summed.
inline Limb extract_folded(const Limb* bits, const Limb* mask, int limbs) {
  Limb folded = 0;
  for (int k = 0, filled = 0; k < limbs; filled += __builtin_popcountll(mask[k++])) {
    const Limb piece = extract_bits(bits[k], mask[k]);
    folded ^= (piece << (filled & 63)) | (piece >> (-filled & 63));
  }
  return folded;
}

template <class Vector, class Lane>
class FreeSystem {
 public:
  // Returns the rank of the free columns, and reduces the target by them.
  int solve(const Siblings& node, const Lane* columns, const Limb* v, Lane target) {
    count_ = 0;
    for (int k = 0; k < node.limbs; ++k, columns += 64) {
      for (Limb rest = choose(v[k], node.free, k); rest != 0; rest &= rest - 1) {
        gathered_[count_++] = columns[__builtin_ctzll(rest)];
      }
      for (Limb rest = v[k] & node.turned[k]; rest != 0; rest &= rest - 1) {
        target ^= columns[__builtin_ctzll(rest)];
      }
    }
    target_ = Vector{} + target;
    Vector seen{};
    for (int first = 0; first < count_; first += kWidth) {
      if (first >= node.checks && Pivot<Vector>::rank(seen) == node.checks) break;
      Vector block = reduced(load<Vector>(gathered_ + first), first);
#pragma GCC unroll 16
      for (int lane = 0; lane < kWidth; ++lane) {
        if (first + lane == count_) break;
        Pivot<Vector>& pivot = pivots_[first + lane];
        pivot = Pivot<Vector>::of(broadcast(block, lane));
        block = pivot.clear(block);
        target_ = pivot.clear(target_);
        pivot.note(seen);
      }
    }
    return Pivot<Vector>::rank(seen);
  }

  [[nodiscard]] bool is_solved() const { return target_[0] == 0; }

  // The positions, among the first 64, whose column differs from the target by free columns only.
  [[nodiscard]] Limb matches(const Lane* columns, int size) const {
    Limb found = 0;
    for (int j = 0; j < lesser(size, 64); j += 2 * kWidth) {
      auto first = load<Vector>(columns + j);
      auto second = load<Vector>(columns + j + kWidth);
      for (int i = 0; i < count_; ++i) {
        first = pivots_[i].clear(first);
        second = pivots_[i].clear(second);
      }
      found |= (nonzero_lanes(first ^ target_) | (nonzero_lanes(second ^ target_) << kWidth)) << j;
    }
    return ~found;
  }

 private:
  static constexpr int kWidth = kLanesOf<Vector>;

  [[nodiscard]] Vector reduced(Vector block, int pivots) const {
    for (int i = 0; i < pivots; ++i) block = pivots_[i].clear(block);
    return block;
  }

  Pivot<Vector> pivots_[kMostScreened];
  Vector target_;
  Lane gathered_[kMostScreened];
  int count_;
};

template <class Vector, class Lane>
bool screen_by(const Siblings& node, const Lane* columns, const Limb* v, int budget, Limb target,
               Screened& result) {
  int free = 0;
  for (int k = 0; k < node.limbs; ++k) free += __builtin_popcountll(choose(v[k], node.free, k));
  int classes = 0;
  while (classes < node.class_count && node.classes[classes].price <= budget) ++classes;
  const bool buys_two = classes > 0 && 2 * node.classes[0].price <= budget;
  if (free > node.most_free || (buys_two && free < node.checks)) return false;

  FreeSystem<Vector, Lane> system;
  const int rank = system.solve(node, columns, v, static_cast<Lane>(target));
  const bool unchecked = rank == node.checks;
  if (buys_two && !unchecked) return false;
  result.nullity = free - rank;
  result.is_product = buys_two;
  result.is_solved = system.is_solved();
  result.class_count = classes;
  for (int k = 0; k < node.limbs && classes > 0; ++k) {
    const Limb matches = unchecked ? ~Limb{0} : system.matches(columns + (64 * k), node.size);
    for (int c = 0; c < classes; ++c) {
      const int count = __builtin_popcountll(matches & choose(v[k], node.classes[c].positions, k));
      result.counts[c] = k == 0 ? count : result.counts[c] + count;
    }
  }
  return true;
}

inline bool screen(const Siblings& node, const Limb* v, const Limb* frozen, int budget,
                   Screened& result) {
  Limb target = node.target;
  if (frozen != nullptr) target ^= extract_folded(frozen, node.check_bits, node.limbs);
  return node.checks <= 32 ? screen_by<Keys>(node, node.narrow_columns, v, budget, target, result)
                           : screen_by<Limbs>(node, node.columns, v, budget, target, result);
}
