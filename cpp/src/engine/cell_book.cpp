#include "engine/cell_book.hpp"

#include <algorithm>

namespace polarspectrum {

std::uint32_t CellBook::shape_of(int weight, int exponent, const Survey& survey) {
  constexpr double kWorkPerShape = 100;
  wanted_.weight = weight;
  wanted_.exponent = exponent;
  wanted_.groups.resize(survey.class_count, boost::container::default_init);
  for (int c = 0; c < survey.class_count; ++c) {
    wanted_.groups[c] = {survey.classes[c].price, survey.classes[c].count};
  }
  const auto [place, is_new] = shape_numbers_.try_emplace(wanted_, shapes_.size() + 1);
  if (is_new) {
    shapes_.push_back(wanted_);
    unsettled_work_ += kWorkPerShape;
  }
  return place->second;
}

void CellBook::settle() {
  std::vector<Tally::Entry> sorted;
  sorted.reserve(cells_.size());
  for (const auto& [key, count] : cells_) {
    if (key >> Tally::kCellBits == 0) {
      totals_.add(static_cast<int>(key & low_bits(Tally::kWeightBits)), Wide{count},
                  static_cast<int>(key >> Tally::kWeightBits));
    } else if (count != 0) {
      sorted.push_back({key, count});
    }
  }
  std::sort(sorted.begin(), sorted.end(),
            [](const auto& a, const auto& b) { return a.key < b.key; });
  Expansion expansion(w_end_);
  std::vector<Cell> cells;
  for (auto next = sorted.begin(); next != sorted.end();) {
    const Tally::Key shape = next->key >> Tally::kCellBits;
    cells.clear();
    for (; next != sorted.end() && next->key >> Tally::kCellBits == shape; ++next) {
      cells.push_back({static_cast<std::uint32_t>(next->key), next->count});
    }
    expansion.add(shapes_[shape - 1], cells, totals_);
  }
  cells_.clear();
  shape_numbers_.clear();
  shapes_.clear();
  unsettled_work_ = 0;
}

Counts CellBook::take() {
  settle();
  return totals_.take();
}

}  // namespace polarspectrum
