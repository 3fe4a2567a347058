#include "engine/tally.hpp"

#include <algorithm>

namespace polarspectrum {

std::uint32_t Tally::shape_of(int weight, int exponent, const Survey& survey) {
  wanted_.weight = weight;
  wanted_.exponent = exponent;
  wanted_.groups.resize(survey.class_count);
  for (int c = 0; c < survey.class_count; ++c) {
    wanted_.groups[c] = {survey.classes[c].price, survey.classes[c].count};
  }
  const auto [place, is_new] = shape_numbers_.try_emplace(wanted_, shapes_.size() + 1);
  if (is_new) shapes_.push_back(wanted_);
  return place->second;
}

void Tally::record(Key key, std::int64_t count) {
  const auto [place, is_new] = cells_.try_emplace(key, 0);
  place->second += count;
  if (is_new && key >> kCellBits != 0) {
    unsettled_work_ += expansion_work(shapes_[(key >> kCellBits) - 1], w_end_);
  }
}

void Tally::end_trial(std::size_t mark, bool keep) {
  if (!keep) held_back_.resize(mark);
  if (--trials_ > 0) return;
  for (const auto& [key, count] : held_back_) record(key, count);
  held_back_.clear();
}

void Tally::settle() {
  std::vector<std::pair<Key, std::int64_t>> sorted;
  sorted.reserve(cells_.size());
  for (const auto& [key, count] : cells_) {
    if (key >> kCellBits == 0) {
      totals_.add(static_cast<int>(key & low_bits(kWeightBits)), Wide{count},
                  static_cast<int>(key >> kWeightBits));
    } else if (count != 0) {
      sorted.emplace_back(key, count);
    }
  }
  std::sort(sorted.begin(), sorted.end());
  Expansion expansion(w_end_);
  std::vector<Cell> cells;
  for (auto next = sorted.begin(); next != sorted.end();) {
    const Key shape = next->first >> kCellBits;
    cells.clear();
    for (; next != sorted.end() && next->first >> kCellBits == shape; ++next) {
      cells.push_back({static_cast<std::uint32_t>(next->first), next->second});
    }
    expansion.add(shapes_[shape - 1], cells, totals_);
  }
  forget_cells();
}

void Tally::forget_cells() {
  cells_.clear();
  shape_numbers_.clear();
  shapes_.clear();
  unsettled_work_ = 0;
}

Counts Tally::take() {
  settle();
  return totals_.take();
}

}  // namespace polarspectrum
