// The list decoder's paths that cost no more than the sent word, one to a lane. A lane whose metric
// is above that budget is free. A path stays in its lane, and a new one takes the first free lane.

// Each row of paths has its own stretch of the scratch. These are places in it, which come after
// the sums of its checks.
constexpr int kOnesAt = 0;  // nonzero unless this is the sent path
constexpr int kMetricAt = 1;
constexpr int kWordAt = 2;    // at a node where it has two children, the word of the better one
constexpr int kBranchAt = 3;  // and the metric of the other
constexpr int kListRows = 4;

// A frame has kWidth lanes of one row, or if it spreads, as many whole rows as it needs and may.
template <int kWidth, bool kSpreads>
class RivalList {
 public:
  RivalList(const RivalOrder& order, int size, int state_words)
      : budget_(as_rows(order.llrs)[size + kBudgetRow]),
        branches_end_(as_rows(order.llrs)[size + kBranchesEndRow]),
        order_(order),
        first_row_(as_rows(order.scratch) + state_words),
        state_words_(state_words),
        usable_(above(filled(lesser(order.list_size, kWidth)), masked(lane_numbers(), kWidth - 1))),
        can_fill_(order.list_size <= order.width) {
    for (int at = -state_words; at <= kOnesAt; ++at) row(0)[at] = Row{};
    // Nothing can be proved of a frame whose budget is not exact, so it gets no path.
    const LaneMask exact = above(filled(kSaturated), budget_);
    budget_ = chosen(exact, budget_, Row{});
    row(0)[kMetricAt] = chosen(order.frames & exact, Row{}, filled(kSaturated));
  }

  [[nodiscard]] int rows() const { return kSpreads ? rows_ : 1; }
  [[nodiscard]] Row* row(int r) const { return first_row_ + (r * order_.stride); }
  [[nodiscard]] LaneMask live(int r) const { return at_most(row(r)[kMetricAt], budget_); }

  template <class Each>
  [[gnu::always_inline]] void each_row(Each each) const {
    for (int r = 0; r < rows(); ++r) each(r, row(r));
  }

  // Whether only sent paths are left, and nothing leaves them from bit i on.
  [[nodiscard]] bool is_settled(int i) const {
    LaneMask busy = 0;
    each_row([&](int r, const Row* paths) {
      busy |= live(r) & (nonzero(paths[kOnesAt]) | above(branches_end_, filled(i)));
    });
    return busy == 0;
  }

  // Reads for each path of one row what its ancestor had.
  class Ancestors {
   public:
    Ancestors(const RivalList& list, int r, const Row& origin) : shuffle_(origin) {
      if constexpr (kSpreads) {
        const Row source = shifted_down(origin, 5);
        const auto numbers = load<LaneRow>(&source);
        for (LaneMask rest = list.live(r); rest != 0; rest &= ~lanes_[count_++]) {
          const int from = numbers.lane[__builtin_ctz(rest)];
          rows_[count_] = list.row(from);
          lanes_[count_] = at_most(source ^ filled(from), Row{});
        }
      }
      if (count_ == 0) rows_[0] = list.row(0);
    }

    Row operator[](int at) const {
      Row result = shuffle_(rows_[0][at]);
      for (int k = 1; kSpreads && k < count_; ++k) {
        result = chosen(lanes_[k], shuffle_(rows_[k][at]), result);
      }
      return result;
    }

   private:
    Shuffle<kWidth> shuffle_;
    int count_ = 0;
    const Row* rows_[kSpreads ? kMostPathRows : 1];
    LaneMask lanes_[kSpreads ? kMostPathRows : 1];
  };

  [[nodiscard]] bool would_branch() { return has_branch_within(admission()); }

  // Lets the branches compete with the paths. One that enters gets its parent's state, and its word
  // plus `ones`. Returns whether any came near, and then writes each path's parent at `origin_at`.
  [[gnu::always_inline]] bool branch(const Row& ones, int origin_at) {
    const Row limit = admission();
    if (!has_branch_within(limit)) return false;
    admit(limit, ones, origin_at);
    return true;
  }

  // A frame is right if the sent path is left and is tested, and no other passes the checks.
  [[nodiscard]] RivalVerdicts verdicts() const {
    LaneMask sent = 0;
    LaneMask passing = 0;
    for (int r = 0; r < rows(); ++r) {
      sent |= live(r) & ~nonzero(row(r)[kOnesAt]);
      passing |= valid_rivals(r);
    }
    LaneMask right = 0;
    for (int first = 0; first < kRowLanes; first += kWidth) {
      const LaneMask group = first_lanes(kWidth) << first;
      if ((sent & group) == 0 || (passing & group) != 0) continue;
      if (is_tested(budget_, group)) right |= LaneMask{1} << first;
    }
    return {right, crowded_, 0, 0};
  }

  // For each of these frames that has a rival, calls `use` with its first lane, the row and lane of
  // its winner, and whether that is accepted. If no rival is, the best one wins.
  template <class Use>
  void each_winner(LaneMask frames, Use use) const {
    for (; frames != 0; frames &= frames - 1) {
      const int first = __builtin_ctz(frames);
      const LaneMask group = first_lanes(kWidth) << first;
      int best = best_of([&](int r) { return group & valid_rivals(r); });
      const bool passes = best >= 0 && is_tested(filled(metric_of(best)), group);
      if (!passes) best = best_of([&](int r) { return group & rivals(r); });
      if (best >= 0) use(first, row(best / kRowLanes), best % kRowLanes, passes);
    }
  }

 private:
  static constexpr int kMostRows = kSpreads ? kMostPathRows : 1;

  static Row lane_numbers() { return *as_rows(&kLaneNumbers); }
  static constexpr LaneMask first_lanes(int count) { return (std::uint64_t{1} << count) - 1; }

  [[nodiscard]] LaneMask rivals(int r) const { return live(r) & nonzero(row(r)[kOnesAt]); }

  [[nodiscard]] LaneMask valid_rivals(int r) const {
    Row failed{};
    for (int at = -state_words_; at < 0; ++at) failed = failed | row(r)[at];
    return rivals(r) & ~nonzero(failed);
  }

  [[nodiscard]] int metric_of(int path) const {
    return reinterpret_cast<const LaneRow*>(row(path / kRowLanes) + kMetricAt)
        ->lane[path % kRowLanes];
  }

  // The cheapest path among the lanes that it gives for each row, or -1.
  template <class Lanes>
  [[nodiscard]] int best_of(Lanes lanes) const {
    int best = -1;
    for (int r = 0; r < rows(); ++r) {
      for (LaneMask rest = lanes(r); rest != 0; rest &= rest - 1) {
        const int path = (r * kRowLanes) + __builtin_ctz(rest);
        if (best < 0 || metric_of(path) < metric_of(best)) best = path;
      }
    }
    return best;
  }

  // Whether a final path of this metric is, in the frame of these lanes. The sent path is never
  // the better one, but a walk that stops early leaves its metric short.
  [[nodiscard]] bool is_tested(const Row& metric, LaneMask group) const {
    if (order_.crc_paths >= order_.list_size) return true;
    int better = 0;
    for (int r = 0; r < rows(); ++r) {
      better += __builtin_popcount(group & rivals(r) & above(metric, row(r)[kMetricAt]));
    }
    return better < order_.crc_paths;
  }

  // No branch above this changes the list: the budget, or the worst metric of a full list.
  Row admission() {
    if constexpr (kSpreads) {
      while (rows_ > 1 && live(rows_ - 1) == 0) --rows_;
      if (!can_fill_ || rows_ * kRowLanes < order_.list_size) return budget_;
      const int last = rows_ - 1;
      Row worst =
          chosen(first_lanes(order_.list_size - (last * kRowLanes)), row(last)[kMetricAt], {});
      for (int r = 0; r < last; ++r) worst = greater(worst, row(r)[kMetricAt]);
      return lesser(budget_, group_maximum<kWidth>(worst));
    } else {
      if (!can_fill_) return budget_;
      return lesser(budget_, group_maximum<kWidth>(chosen(usable_, row(0)[kMetricAt], {})));
    }
  }

  [[nodiscard]] bool has_branch_within(const Row& limit) const {
    LaneMask found = 0;
    each_row([&](int /*r*/, const Row* paths) { found |= at_most(paths[kBranchAt], limit); });
    return found != 0;
  }

  [[gnu::noinline]] void admit(const Row admission, const Row ones, int origin_at) {
    LaneMask kept[kMostRows];
    LaneMask entering[kMostRows];
    select(admission, kept, entering);
    const int parent_rows = rows();
    LaneMask placed[kMostRows];
    for (int r = 0; r < parent_rows; ++r) open_row(r, origin_at, placed);
    int target = 0;
    for (int r = 0; r < parent_rows; ++r) {
      for (LaneMask rest = entering[r]; rest != 0; rest &= rest - 1) {
        const int parent = __builtin_ctz(rest);
        while (kSpreads && (kept[target] | placed[target]) == ~LaneMask{0} &&
               (target + 1) * kRowLanes < order_.width) {
          if (++target < rows_) continue;
          kept[rows_] = 0;
          open_row(rows_++, origin_at, placed);
        }
        const int first = parent & -kWidth;
        const LaneMask free = ~(kept[target] | placed[target]) & (first_lanes(kWidth) << first);
        if (free == 0) {
          crowded_ |= LaneMask{1} << first;
          continue;
        }
        placed[target] |= free & -free;
        auto* origin = reinterpret_cast<LaneRow*>(row(target) + origin_at);
        origin->lane[__builtin_ctz(free)] = static_cast<std::int16_t>((r * kRowLanes) + parent);
      }
    }
    const LaneMask given_up = crowded_ * first_lanes(kWidth);
    for (int r = 0; r < rows(); ++r) {
      settle(r, origin_at, ones, kept[r] & ~given_up, placed[r] & ~given_up);
    }
  }

  // A path or branch stays if no more than list_size of them, itself included, cost as little.
  void select(const Row& admission, LaneMask* kept, LaneMask* entering) const {
    if constexpr (kWidth == kRowLanes) {
      const Row limit = can_fill_ ? highest_limit(admission) : admission;
      for (int r = 0; r < rows(); ++r) {
        kept[r] = at_most(row(r)[kMetricAt], limit);
        entering[r] = at_most(row(r)[kBranchAt], limit);
      }
    } else {
      const Row paths = row(0)[kMetricAt];
      const Row branches = row(0)[kBranchAt];
      kept[0] = live(0);
      entering[0] = at_most(branches, admission);
      if (!can_fill_) return;
      const Row few_above = filled(order_.list_size - (2 * kWidth));
      kept[0] &= at_most(
          plus(group_above<kWidth>(paths, paths), group_above<kWidth>(branches, paths)), few_above);
      entering[0] &= at_most(
          plus(group_above<kWidth>(paths, branches), group_above<kWidth>(branches, branches)),
          few_above);
    }
  }

  // By bisection, a metric that admits as many paths and branches as the list can take.
  [[nodiscard]] Row highest_limit(const Row& admission) const {
    int fits = -1;
    int overflows = admission.slice[0][0] + 1;
    for (int trial = overflows - 1; trial > fits; trial = (fits + overflows) >> 1) {
      int count = 0;
      for (int r = 0; r < rows(); ++r) {
        count += __builtin_popcount(at_most(row(r)[kMetricAt], filled(trial))) +
                 __builtin_popcount(at_most(row(r)[kBranchAt], filled(trial)));
      }
      if (count == order_.list_size) return filled(trial);
      (count < order_.list_size ? fits : overflows) = trial;
    }
    return filled(fits);
  }

  void open_row(int r, int origin_at, LaneMask* placed) const {
    row(r)[origin_at] = lane_numbers() | filled(r * kRowLanes);
    placed[r] = 0;
  }

  // A parent is kept whenever its branch is, so no lane is read after it has changed.
  void settle(int r, int origin_at, const Row& ones, LaneMask kept, LaneMask placed) const {
    Row* paths = row(r);
    const Row metric = chosen(kept, paths[kMetricAt], filled(kSaturated));
    if constexpr (kSpreads) {
      paths[kMetricAt] = chosen(placed, Row{}, metric);  // live, so that their parents are read
      if (placed == 0) return;
    }
    const Ancestors parents(*this, r, paths[origin_at]);
    paths[kMetricAt] = chosen(placed, parents[kBranchAt], metric);
    paths[kWordAt] = parents[kWordAt] ^ chosen(placed, ones, Row{});
    for (int at = -state_words_; at <= kOnesAt; ++at) paths[at] = parents[at];
  }

  Row budget_;
  Row branches_end_;
  RivalOrder order_;
  Row* first_row_;
  int state_words_;
  int rows_ = 1;
  LaneMask usable_;
  LaneMask crowded_ = 0;
  bool can_fill_;  // whether the lanes hold a whole list
};
