// Pairs of sums that differ in few bits.

// Buckets are short and uneven, so a loop over each would mispredict its end. Instead, every sum of
// a batch is compared with one block of its bucket, and those with more to do queue up again.
template <int kLimbs>
class NearSums {
 public:
  NearSums(const SumBuckets& table, const SumRun& run, const Nearness& near)
      : table_(table), run_(run), near_(near) {}

  std::int64_t compare() {
    std::int64_t pairs = 0;
    for (int first = 0; first < run_.count; first += kBatch) {
      int waiting = begin_batch(first, lesser(kBatch, run_.count - first), pairs);
      while (waiting > 0) waiting = compare_blocks(waiting);
    }
    return pairs;
  }

 private:
  static constexpr int kBatch = 256;
  static constexpr int kWidth = kLanesOf<Keys>;
  static constexpr int kLongBucket = 6 * kWidth;
  // A task is the place of a sum in the batch, its next entry, and the entries after that one.
  static constexpr int kEntryShift = 8;
  static constexpr int kRestShift = 32;
  using Task = std::int64_t;

  [[nodiscard]] int limbs() const { return kLimbs > 0 ? kLimbs : table_.limbs; }

  int begin_batch(int first, int count, std::int64_t& pairs) {
    first_ = first;
    for (int k = 0; k < limbs(); ++k) {
      const Limb* filters = run_.filters + (k * run_.stride) + first;
      const Limb offset = run_.filter[k];
      for (int i = 0; i < count; ++i) wanted_[k][i] = filters[i] ^ offset;
    }
    const Bucket* buckets = table_.buckets;
    const std::uint32_t* keys = run_.buckets + first;
    const std::uint32_t offset = run_.bucket;
    int waiting = 0;
    Task sum = 0;
    for (int i = 0; i < count; ++i) {
      const Bucket bucket = buckets[keys[i] ^ offset];
      const Task size = bucket.end - bucket.begin;
      sum += size;
      tasks_[waiting] =
          i + (Task{bucket.begin} << kEntryShift) + (size << kRestShift) - (Task{1} << kRestShift);
      waiting += size != 0 ? 1 : 0;
    }
    pairs += sum;
    return waiting;
  }

  int compare_blocks(int count) {
    constexpr Task kStep = (Task{kWidth} << kEntryShift) - (Task{kWidth} << kRestShift);
    const Limb* filters = table_.filters;
    const std::size_t stride = table_.stride;
    const Keys above = Keys{} + static_cast<std::uint32_t>(near_.limit + 1);
    // The bits set in either half of a limb are no more than its ones, and half the work to count.
    const auto is_near = [&](Task task) {
      const Limb* block = filters + (static_cast<std::uint32_t>(task) >> kEntryShift);
      Limbs ones{};
      for (int k = 0; k < limbs(); ++k, block += stride) {
        const Limb wanted = wanted_[k][task & (kBatch - 1)];
        ones += ones_by_byte(
            fold_halves(load<Limbs>(block) ^ wanted, load<Limbs>(block + kLanes) ^ wanted));
      }
      return rarely(any_negative(sum_lane_bytes(Keys(ones)) - above));
    };
    int waiting = 0;
    for (int i = 0; i < count; ++i) {
      Task task = tasks_[i];
      if (rarely(task >= Task{kLongBucket} << kRestShift)) {
        for (; task + kStep >= 0; task += kStep) {
          if (is_near(task)) report(task);
        }
      }
      if (is_near(task)) report(task);
      tasks_[waiting] = task + kStep;
      waiting += task + kStep >= 0 ? 1 : 0;
    }
    return waiting;
  }

  [[gnu::noinline, gnu::cold]] void report(Task task) const {
    const int sum = static_cast<int>(task & (kBatch - 1));
    const std::uint32_t begin = static_cast<std::uint32_t>(task) >> kEntryShift;
    unsigned near = 0;
    for (int i = 0; i < kWidth; ++i) {
      int ones = 0;
      for (int k = 0; k < limbs(); ++k) {
        ones +=
            __builtin_popcountll(table_.filters[(k * table_.stride) + begin + i] ^ wanted_[k][sum]);
      }
      near |= (ones <= near_.limit ? 1U : 0U) << i;
    }
    near &= (2U << lesser<Task>(task >> kRestShift, kWidth - 1)) - 1;
    for (; near != 0; near &= near - 1) {
      near_.found(near_.finder, first_ + sum, begin + __builtin_ctz(near));
    }
  }

  const SumBuckets& table_;
  const SumRun& run_;
  const Nearness& near_;
  int first_ = 0;
  Task tasks_[kBatch];
  Limb wanted_[kLimbs > 0 ? kLimbs : kMostFilterLimbs][kBatch];
};

inline std::int64_t near_sums(const SumBuckets& table, const SumRun& run, const Nearness& near) {
  switch (table.limbs) {
    case 1:
      return NearSums<1>(table, run, near).compare();
    case 2:
      return NearSums<2>(table, run, near).compare();
    case 3:
      return NearSums<3>(table, run, near).compare();
    default:
      return NearSums<0>(table, run, near).compare();
  }
}
