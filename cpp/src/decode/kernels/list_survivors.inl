// Which children of the paths stay on the list. Each path has one that follows the sign and keeps
// its metric, and a dearer one. Nothing is sorted: survivors keep their order.

constexpr double kEndless = __builtin_inf();
constexpr double kNoPath = __builtin_nan("");

inline double least_lane(DoubleVector values) {
  double least = values[0];
  for (int lane = 1; lane < kLanes; ++lane) least = lesser(values[lane], least);
  return least;
}

inline double greatest_lane(DoubleVector values) {
  double greatest = values[0];
  for (int lane = 1; lane < kLanes; ++lane) greatest = greater(greatest, values[lane]);
  return greatest;
}

struct MetricRange {
  double low, high;
};

template <class Llr>
int children_up_to(const PathList<Llr>& list, double limit) {
  Limbs counts{};
  for (int p = 0; p < list.paths; p += kLanes) {
    counts -= Limbs(load<DoubleVector>(list.metrics + p) <= limit) +
              Limbs(load<DoubleVector>(list.dearer + p) <= limit);
  }
  Limb count = 0;
  for (int lane = 0; lane < kLanes; ++lane) count += counts[lane];
  return static_cast<int>(count);
}

// From the least to the greatest metric of a child in the range.
template <class Llr>
MetricRange narrowed(const PathList<Llr>& list, MetricRange range) {
  DoubleVector low = DoubleVector{} + kEndless;
  DoubleVector high{};
  const auto take = [&](DoubleVector metrics) {
    low = lesser(metrics >= range.low ? metrics : DoubleVector{} + kEndless, low);
    high = greater(high, metrics <= range.high ? metrics : DoubleVector{});
  };
  for (int p = 0; p < list.paths; p += kLanes) {
    take(load<DoubleVector>(list.metrics + p));
    take(load<DoubleVector>(list.dearer + p));
  }
  return {least_lane(low), greatest_lane(high)};
}

// More children cost up to `tied` than the list has places. Strikes off those that get none.
template <class Llr>
void settle_ties(PathList<Llr>& list, double tied, int i) {
  int cheaper = 0;
  for (int p = 0; p < list.paths; ++p) {
    cheaper += static_cast<int>(list.metrics[p] < tied) + static_cast<int>(list.dearer[p] < tied);
  }
  int places = list.fills_ties || cheaper == 0 ? list.list_size - cheaper : 0;
  for (int p = 0; p < list.paths; ++p) {
    for (Limb bit = 0; bit < 2; ++bit) {
      double& metric = ((list.states[p] >> i) & 1) == bit ? list.metrics[p] : list.dearer[p];
      if (metric == tied && --places < 0) metric = kNoPath;
    }
  }
}

// A limit that just the survivors are within. The cheapest child that finds no place is in `range`.
// Bisection on the doubles' bit patterns, which have their order, takes at most 64 steps at any
// scale, and mostly a few: it ends in any gap between the last survivor and that child.
template <class Llr>
double survivors_limit(PathList<Llr>& list, MetricRange range, int i) {
  int below = -1;
  int above = -1;
  while (range.low < range.high) {
    const Limb middle = (load<Limb>(&range.low) + load<Limb>(&range.high)) / 2;
    const Limb next = middle + 1;
    const int count = children_up_to(list, load<double>(&middle));
    if (count == list.list_size) return load<double>(&middle);
    const bool met_no_child = count == below || count == above;
    if (count < list.list_size) {
      below = count;
      range.low = load<double>(&next);
    } else {
      above = count;
      range.high = load<double>(&middle);
    }
    if (met_no_child) range = narrowed(list, range);  // or a tie would take all 64
  }
  settle_ties(list, range.high, i);
  return range.high;
}

// The children within the limit become the paths, the one with u_i = 0 first. Both are always
// written, since a branch on their survival could not be predicted.
template <class Llr>
void keep_children(PathList<Llr>& list, double limit, int i, Limb flips, int* origin) {
  double* metrics = list.metrics;
  Limb* states = list.states;
  const double* dearer = list.dearer;
  double* next_metrics = list.next_metrics;
  Limb* next_states = list.next_states;
  Limb kept = 0;
  for (int p = 0, paths = list.paths; p < paths; ++p) {
    const double own = metrics[p];
    const double other = dearer[p];
    const Limb state = states[p];
    const auto keeps_other = static_cast<Limb>(other <= limit);
    const Limb is_second = keeps_other & (state >> i);
    next_metrics[kept + is_second] = own;
    next_states[kept + is_second] = state;
    next_metrics[kept + 1 - is_second] = other;
    next_states[kept + 1 - is_second] = state ^ flips;
    origin[kept] = origin[kept + 1] = p;
    kept += keeps_other + static_cast<Limb>(own <= limit);
  }
  store(next_metrics + kept, DoubleVector{} + kNoPath);
  for (int spare = 0; spare < kSparePaths; ++spare) origin[kept + spare] = 0;
  list.paths = static_cast<int>(kept);
  list.metrics = next_metrics;
  list.states = next_states;
  list.next_metrics = metrics;
  list.next_states = states;
}

// Whether every path keeps just the child that follows the sign, as it mostly does.
template <class Llr>
bool is_settled(const PathList<Llr>& list, double cheapest_dearer, double worst) {
  return worst <= list.budget &&
         cheapest_dearer > (list.paths == list.list_size ? worst : list.budget);
}

// For a list that is not settled.
template <class Llr>
void choose_children(PathList<Llr>& list, double cheapest_dearer, double worst, int i, Limb flips,
                     int* origin) {
  double limit = list.budget;
  if (list.paths == list.list_size && worst <= limit) {
    limit = survivors_limit(list, {cheapest_dearer, worst}, i);
  } else if (2 * list.paths > list.list_size && children_up_to(list, limit) > list.list_size) {
    limit = survivors_limit(list, narrowed(list, {cheapest_dearer, limit}), i);
  }
  keep_children(list, limit, i, flips, origin);
}
