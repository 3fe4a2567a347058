#include "tree/ways/screen.hpp"

#include <algorithm>
#include <utility>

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
  if ((right.infos <= 1 && right.size < 32) ||
      space_.tables.pending_columns(right) > kSavedPerEntry)
    return false;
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
  const bool is_busy = right.checks <= 32 && right.visits > right.size;
  siblings_.systematic_columns = is_busy ? space_.tables.systematic_columns(right) : nullptr;
  siblings_.unit_positions = right.unit_positions.data();
  siblings_.check_bits = right.check_bits.data();
  merge(sides[0].survey, sides[1].survey);
  const int free = std::min(space_.tree.w_end() / 2, right.size / 2);
  const double per_pivot = (right.checks <= 32 ? 0.5 : 1) * space_.block_work;
  solving_work_ = 20 + (3 * right.limbs) + static_cast<Work>(free * (0.5 + (per_pivot / 2)));
  matching_work_ = 35 + static_cast<Work>(free * (2 + per_pivot + (per_pivot * right.size / 16)));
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
  int* counts = at_least(counts_, kScreenedAtOnce * classes_.size());
  for (int i = 0; i < kScreenedAtOnce; ++i) results_[i].counts = counts + (i * classes_.size());
  at_least(words_, kScreenedAtOnce * right_->limbs);
  at_least(frozen_, kScreenedAtOnce * right_->limbs);
  space_.work += 40 + (10 * right_->limbs);
}

void Screen::end(int screened, int settled) {
  constexpr int kMostCredit = 1 << 12;
  constexpr int kRestPerWaste = 16;
  if (std::exchange(has_products_, false)) {
    for (Product& product : products_) flush(product);
  }
  // A settled entry saves about what three others waste, and setting up wastes about four.
  const int waste = screened + 4 - (4 * settled);
  right_->screen_debt = std::max(right_->screen_debt + (kRestPerWaste * waste), -kMostCredit);
}

unsigned Screen::count(int size, int doublings) {
  const Limb* frozen = std::exchange(any_frozen_, false) ? frozen_.data() : nullptr;
  space_.kernels.screen(siblings_, {size, words_.data(), frozen, budgets_.data()}, results_.data());
  unsigned counted = 0;
  for (int i = 0; i < size; ++i) {
    const Screened& result = results_[i];
    if (!result.is_settled) {
      space_.work += 10;
      continue;
    }
    const bool pays = !classes_.empty() && classes_[0].price <= budgets_[i];
    space_.work += pays && !result.is_product ? matching_work_ : solving_work_;
    if ((!result.is_solved && result.class_count == 0) || record(result, budgets_[i], doublings)) {
      counted |= 1U << i;
    }
  }
  return counted;
}

bool Screen::record(const Screened& result, int budget, int doublings) {
  if (only_rules_out_) {
    return !result.is_solved && std::all_of(result.counts, result.counts + result.class_count,
                                            [](int count) { return count == 0; });
  }
  const int weight = space_.tree.w_end() - budget;
  const int exponent = result.nullity + doublings;
  space_.work += 10;
  if (result.is_product) {
    record_product(result, weight, exponent);
    return true;
  }
  if (result.is_solved) space_.accumulator.add_words(weight, exponent, 1);
  for (int c = 0; c < result.class_count; ++c) {
    if (result.counts[c] == 0) continue;
    space_.accumulator.add_words(weight + classes_[c].price, exponent, result.counts[c]);
  }
  return true;
}

void Screen::record_product(const Screened& result, int weight, int exponent) {
  constexpr int kCountBits = 10;
  constexpr int kMostKeyed = 4;
  static_assert(kMostScreened + Symmetry::kMostPins < 1 << 8 && kMaxLength < 1 << 15);
  Limb key = (Limb{1} << 23) | (weight << 8) | exponent;
  for (int c = 0; c < kMostKeyed; ++c)
    key = (key << kCountBits) | (c < result.class_count ? result.counts[c] : 0);
  const bool is_keyed = result.class_count <= kMostKeyed && right_->size < 1 << kCountBits;
  Product& product = products_[(key * kHashFactor) >> (kLimbBits - kProductBits)];
  if (!is_keyed || product.key != key) {
    flush(product);
    Survey paid{};
    paid.classes = at_least(groups_, result.class_count);
    for (int c = 0; c < result.class_count; ++c) {
      if (result.counts[c] > 0)
        paid.classes[paid.class_count++] = {classes_[c].price, result.counts[c], nullptr};
    }
    space_.work += 15 + (4 * paid.class_count * paid.class_count);
    product = {is_keyed ? key : 0, space_.accumulator.partition_of(weight, exponent, paid), 0};
    has_products_ = true;
  }
  ++product.count;
}

void Screen::flush(Product& product) {
  if (product.count > 0) space_.accumulator.add_dual_words(product.partition, 0, product.count);
  product = {};
}

}  // namespace polarspectrum
