#include "tree/ways/matcher.hpp"

#include <algorithm>
#include <utility>

namespace polarspectrum {

// With tails of t members, the heads are the sets that leave the price of t more.
Matcher::TailLength Matcher::best_tail(const Visit& visit, double best) {
  constexpr double kMostTails = 1 << 17;
  const int count = visit.survey.paid_count;
  const int cheapest = visit.survey.classes[0].price;
  const int checks = visit.residual.known() ? visit.residual.count() : visit.node->checks;
  TailLength least{1, kNever};
  double tails = 1;
  double tabling = 0;
  for (int tail = 1; tail <= std::clamp(visit.most_paid / 2, 1, kLongestTail); ++tail) {
    tails = tails * (count - tail + 1) / tail;
    if (tail > 1 && tails > kMostTails) break;
    if (visit.most_paid > 1) tabling += (tail == 1 ? 3 : 18) * tails;
    double met = tails / power_of_two(checks);  // of which those after the head are sets
    for (int k = 0; k < tail; ++k) met = met * (k + 1) / (visit.most_paid - k);
    const double per_lookup = 3.5 + (8 * met);
    const double most = (std::min(best, least.work) - tabling) / per_lookup;
    const double heads = sets_within(visit, visit.budget - (tail * cheapest), most);
    if (const double work = tabling + (per_lookup * heads); work < least.work) least = {tail, work};
  }
  return least;
}

void Matcher::add_tails(Tail tail, int size, int from, int budget) {
  const Key key = tail.key;
  const int price = tail.price;
  for (int i = from; i < columns_.count; ++i) {
    if (price + ((tail_ - size) * columns_.prices[i]) > budget) break;
    tail.key = key ^ columns_.keys[i];
    tail.columns[size] = static_cast<std::uint16_t>(i);
    tail.price = static_cast<std::uint16_t>(price + columns_.prices[i]);
    if (size + 1 < std::min(tail_, kLongestTail)) {
      add_tails(tail, size + 1, i + 1, budget);
    } else {
      tails_.push_back(tail);
    }
  }
}

void Matcher::fill_table() {
  tails_.clear();
  add_tails({}, 0, tail_, visit_->budget - (tail_ * columns_.prices[0]));
  const auto count = static_cast<std::uint32_t>(tails_.size());
  const int sparseness_bits = count < 1 << 12 ? 4 : 2;
  shift_ = __builtin_clz(count | 1) - sparseness_bits;
  std::uint32_t* heads = at_least(heads_, std::size_t{1} << (Columns::kKeyBits - shift_));
  for (std::uint32_t i = 0; i < count; ++i) {
    tails_[i].next = std::exchange(heads[slot(tails_[i].key)], i + 1);
  }
  space_.work += (tail_ == 1 ? 3 : 12) * Work{count};
}

bool Matcher::collect(Visit& visit, int most, Patterns& patterns) {
  patterns.clear();
  return find(visit, [&](const int* positions, int size, int price) {
    for (int k = 0; k < size; ++k) patterns.add_position(positions[k]);
    patterns.close(price);
    return patterns.size() <= most;
  });
}

bool Matcher::meets_unkeyed_checks(int size) const {
  Residual& residual = visit_->residual;
  for (int k = Columns::kKeyBits; k < residual.count(); ++k) {
    bool odd = residual.is_odd(k);
    for (int m = 0; m < size; ++m) odd = odd != test_bit(residual.check(k), members_[m]);
    space_.work += 1 + size;
    if (odd) return false;
  }
  return true;
}

}  // namespace polarspectrum
