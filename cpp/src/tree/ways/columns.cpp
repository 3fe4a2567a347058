#include "tree/ways/columns.hpp"

#include <algorithm>

namespace polarspectrum {
namespace {

// Adds `ways` times the nonempty sets of the classes from `first` on.
void add_sets(const Survey& survey, int first, int budget, double ways, double most, double& sets) {
  for (int c = first; c < survey.class_count && survey.classes[c].price <= budget; ++c) {
    const PriceClass& group = survey.classes[c];
    const int next_price = c + 1 < survey.class_count ? survey.classes[c + 1].price : kInfiniteCost;
    double choices = ways;
    for (int k = 1, left = budget - group.price; k <= group.count && left >= 0;
         ++k, left -= group.price) {
      choices = choices * (group.count - k + 1) / k;
      sets += choices;
      if (sets > most) return;
      if (next_price <= left) add_sets(survey, c + 1, left, choices, most, sets);
    }
  }
}

}  // namespace

double sets_within(const Visit& visit, int budget, double most) {
  constexpr double kMostEver = 1e10;  // keeps the sum itself quick
  double sets = 1;
  if (sets <= most) add_sets(visit.survey, 0, budget, 1, std::min(most, kMostEver), sets);
  return sets > kMostEver ? kNever : sets;
}

double Columns::work(const Visit& visit, const Workspace& space) {
  const int checks = visit.residual.known() ? visit.residual.count() : visit.node->checks;
  const double per_check = 1 + (visit.node->size * space.block_work / 20);
  return 25 + (std::min(checks, kKeyBits) * per_check) + (1.5 * visit.survey.paid_count);
}

void Columns::make(Visit& visit, Workspace& space) {
  const Node& node = *visit.node;
  const Survey& survey = visit.survey;
  Residual& residual = visit.residual;
  space.charge(work(visit, space));
  // Further checks are added into keyed ones to tell more columns apart, which leaves the system as
  // a whole the same. They follow patterns of powers of two, so the second place does not.
  const int keyed = std::min(residual.count(), kKeyBits);
  for (int k = keyed; k < residual.count(); ++k) {
    add_limbs(residual.check(k % kKeyBits), residual.check(k), residual.stride());
    add_limbs(residual.check(k * k % 29), residual.check(k), residual.stride());
  }
  target = 0;
  for (int k = 0; k < keyed; ++k) target |= Key{residual.is_odd(k)} << k;
  Key* by_position = at_least(keys_by_position_, node.limbs * kLimbBits);
  space.kernels.column_keys(residual.check(0), keyed, residual.stride(), node.size, by_position);

  count = survey.paid_count;
  Key* key = at_least(keys, count + (2 * kBlockLimbs));
  int* position = at_least(positions, count);
  int* price = at_least(prices, count);
  for (int c = 0; c < survey.class_count; ++c) {
    price = std::fill_n(price, survey.classes[c].count, survey.classes[c].price);
    for_each_bit(survey.classes[c].positions, node.limbs, [&](int j) {
      *key++ = by_position[j];
      *position++ = j;
    });
  }
}

}  // namespace polarspectrum
