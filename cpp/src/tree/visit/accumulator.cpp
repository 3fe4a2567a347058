#include "tree/visit/accumulator.hpp"

#include <boost/unordered/unordered_flat_map.hpp>
#include <utility>

#include "enumerator/macwilliams.hpp"
#include "polarspectrum/bits.hpp"

namespace polarspectrum {

struct Accumulator::Store {
  struct Hash {
    std::size_t operator()(const Partition& partition) const {
      Limb hash = (partition.weight * kHashFactor) + partition.exponent;
      for (const Partition::Group& group : partition.groups) {
        hash = (hash * kHashFactor) + (group.price << 16) + group.count;
      }
      return hash;
    }
  };

  explicit Store(int w_end) : totals(w_end) {}

  boost::unordered_flat_map<Key, std::int64_t> cells;
  boost::unordered_flat_map<Partition, std::uint32_t, Hash> numbers;
  std::vector<Partition> partitions;
  Partition wanted;
  Totals totals;
};

Accumulator::Accumulator(int w_end) : w_end_(w_end), store_(std::make_unique<Store>(w_end)) {}
Accumulator::~Accumulator() = default;

std::uint32_t Accumulator::partition_of(int weight, int exponent, const Survey& survey) {
  constexpr double kWorkPerPartition = 100;
  Partition& wanted = store_->wanted;
  wanted.weight = weight;
  wanted.exponent = exponent;
  wanted.groups.resize(survey.class_count, boost::container::default_init);
  for (int c = 0; c < survey.class_count; ++c) {
    wanted.groups[c] = {survey.classes[c].price, survey.classes[c].count};
  }
  const auto [place, is_new] = store_->numbers.try_emplace(wanted, store_->partitions.size() + 1);
  if (is_new) {
    store_->partitions.push_back(wanted);
    pending_work_ += kWorkPerPartition;
  }
  return place->second;
}

double Accumulator::expand_above(double threshold) {
  for (const auto& [key, count] : recent_) {
    const auto [place, is_new] = store_->cells.try_emplace(key, 0);
    place->second += count;
    if (is_new && key >> kCellBits != 0) {
      pending_work_ += expansion_work(store_->partitions[(key >> kCellBits) - 1], w_end_);
    }
  }
  recent_.clear();
  if (pending_work_ <= threshold) return 0;

  std::vector<Cell> cells;
  cells.reserve(store_->cells.size());
  for (const auto& [key, count] : store_->cells) {
    if (const auto number = static_cast<std::uint32_t>(key >> kCellBits); number == 0) {
      store_->totals.add(static_cast<int>(key & low_bits(kWeightBits)), Wide{count},
                         static_cast<int>(key >> kWeightBits));
    } else if (count != 0) {
      cells.push_back({number - 1, static_cast<std::uint32_t>(key), count});
    }
  }
  expand(store_->partitions, std::move(cells), w_end_, store_->totals);
  store_->cells.clear();
  store_->numbers.clear();
  store_->partitions.clear();
  return std::exchange(pending_work_, 0);
}

Totals& Accumulator::totals() {
  expand_above(-1);
  return store_->totals;
}

}  // namespace polarspectrum
