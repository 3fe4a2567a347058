#include "tree/ways/screen.hpp"

#include <algorithm>

namespace polarspectrum {
namespace {

constexpr int kFewestEntries = 3;
constexpr double kSavedPerEntry = 100;
// Folded syndromes rule nothing out once the free columns can span them.
constexpr int kMostFreeIfFolded = 56;

}  // namespace

bool Screen::begin(Node& parent, const WordList& list, bool is_counted) {
  if (list.size() < kFewestEntries) return false;
  Node& right = parent.child(space_.tree, true);
  right.visits += list.size();
  if (right.infos <= 1 || space_.tables.pending_columns(right) > kSavedPerEntry) return false;
  // After lists that mostly got through, a node is left alone for a while.
  if (right.screen_debt > 0) {
    right.screen_debt -= list.size();
    return false;
  }
  only_rules_out_ = !is_counted || space_.sieve || right.checks > kLimbBits;
  int budget = 0;
  for (int entry = 0; entry < list.size(); ++entry) budget = std::max(budget, list.budget(entry));
  std::array<Visit, 2>& sides = sides_[right.level];
  std::fill_n(all_positions_.begin(), right.limbs, ~Limb{0});
  for (int bit = 0; bit < 2; ++bit) {
    const Mask& left_word = bit == 0 ? no_positions_ : all_positions_;
    space_.kernels.right_costs(parent.costs.data(), left_word.data(), right.size,
                               right.costs.data());
    sides[bit].begin({&right, budget, nullptr, 0, nullptr}, space_);
  }
  right_ = &right;
  siblings_.size = right.size;
  siblings_.limbs = right.limbs;
  siblings_.checks = right.checks;
  siblings_.most_free = right.checks > kLimbBits ? kMostFreeIfFolded : kMostScreened;
  siblings_.columns = space_.tables.folded_columns(right);
  siblings_.narrow_columns = right.narrow_columns.data();
  siblings_.check_bits = right.check_bits.data();
  merge(sides[0].survey, sides[1].survey);
  const int free = std::min(space_.tree.w_end() / 2, right.size / 2);
  const double per_pivot = (right.checks <= 32 ? 0.5 : 1) * space_.block_work;
  solving_work_ = 20 + (3 * right.limbs) + static_cast<Work>(free * (2 + per_pivot));
  matching_work_ = solving_work_ + 15 + static_cast<Work>(free * per_pivot * right.size / 16);
  return true;
}

void Screen::merge(const Survey& if_zero, const Survey& if_one) {
  siblings_.free[0] = if_zero.free;
  siblings_.free[1] = if_one.free;
  siblings_.turned = turned_.data();
  siblings_.target = 0;
  // A free position takes either value, so it may keep the hard decision of the other side.
  for (int k = 0; k < right_->limbs; ++k) {
    turned_[k] = (if_zero.hard[k] ^ if_one.hard[k]) & ~(if_zero.free[k] | if_one.free[k]);
    const Limb hard = if_zero.hard[k] | (if_one.hard[k] & if_zero.free[k]);
    for (Limb rest = hard; rest != 0; rest &= rest - 1) {
      siblings_.target ^= siblings_.columns[(k * kLimbBits) + __builtin_ctzll(rest)];
    }
  }
  classes_.clear();
  const auto price_at = [](const Survey& survey, int c) {
    return c < survey.class_count ? survey.classes[c].price : kInfiniteCost;
  };
  for (int a = 0, b = 0; a < if_zero.class_count || b < if_one.class_count;) {
    Siblings::Class merged{std::min(price_at(if_zero, a), price_at(if_one, b)),
                           {no_positions_.data(), no_positions_.data()}};
    if (price_at(if_zero, a) == merged.price) merged.positions[0] = if_zero.classes[a++].positions;
    if (price_at(if_one, b) == merged.price) merged.positions[1] = if_one.classes[b++].positions;
    classes_.push_back(merged);
  }
  siblings_.classes = classes_.data();
  siblings_.class_count = static_cast<int>(classes_.size());
  result_.counts = at_least(counts_, classes_.size());
  space_.work += 40 + (10 * right_->limbs);
}

void Screen::end(int screened, int settled) {
  constexpr int kMostCredit = 1 << 12;
  constexpr int kRestPerWaste = 16;
  // A settled entry saves about what three others waste, and setting up wastes about four.
  const int waste = screened + 4 - (4 * settled);
  right_->screen_debt = std::max(right_->screen_debt + (kRestPerWaste * waste), -kMostCredit);
}

bool Screen::record(int budget, int doublings) {
  Survey paid{};
  paid.classes = at_least(groups_, result_.class_count);
  for (int c = 0; c < result_.class_count; ++c) {
    if (counts_[c] > 0) paid.classes[paid.class_count++] = {classes_[c].price, counts_[c], nullptr};
  }
  if (only_rules_out_) return !result_.is_solved && paid.class_count == 0;

  const int weight = space_.tree.w_end() - budget;
  const int exponent = result_.nullity + doublings;
  if (result_.is_product) {
    space_.work += 25 + (4 * paid.class_count * paid.class_count);
    space_.accumulator.add_dual_words(space_.accumulator.partition_of(weight, exponent, paid), 0,
                                      1);
    return true;
  }
  if (result_.is_solved) space_.accumulator.add_words(weight, exponent, 1);
  for (int c = 0; c < paid.class_count; ++c) {
    space_.accumulator.add_words(weight + paid.classes[c].price, exponent, paid.classes[c].count);
  }
  space_.work += 10;
  return true;
}

}  // namespace polarspectrum
