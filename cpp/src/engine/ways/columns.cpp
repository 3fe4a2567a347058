#include "engine/ways/columns.hpp"

#include <algorithm>

namespace polarspectrum {
namespace {

double sets_from(const Survey& survey, int first, int budget) {
  if (first == survey.class_count || survey.classes[first].price > budget) return 1;
  const PriceClass& group = survey.classes[first];
  double sets = 0;
  double choices = 1;
  for (int k = 0; k <= group.count && k * group.price <= budget; ++k) {
    sets += choices * sets_from(survey, first + 1, budget - (k * group.price));
    choices *= static_cast<double>(group.count - k) / (k + 1);
  }
  return sets;
}

}  // namespace

double sets_within(const Job& job, int budget) {
  constexpr int kMostClassesTimesMembers = 60;  // keeps the sum itself quick
  if (job.most_paid > kMostEnumerated ||
      (job.most_paid > 2 && job.survey.class_count * job.most_paid > kMostClassesTimesMembers)) {
    return kNever;
  }
  return sets_from(job.survey, 0, budget);
}

double Columns::work(const Job& job, const Workspace& space) {
  const int checks = job.residual.known() ? job.residual.count() : job.node->checks;
  const double per_check = 1 + (job.node->size * space.block_work / 20);
  return 25 + (std::min(checks, kKeyBits) * per_check) + (1.5 * job.survey.paid_count);
}

void Columns::make(Job& job, Workspace& space) {
  const Node& node = *job.node;
  const Survey& survey = job.survey;
  Residual& residual = job.residual;
  space.charge(work(job, space));
  // Further checks are added into keyed ones to tell more columns apart, which leaves the system as
  // a whole the same. They follow patterns of powers of two, so the second place does not.
  const int keyed = std::min(residual.count(), kKeyBits);
  for (int k = keyed; k < residual.count(); ++k) {
    add_words(residual.check(k % kKeyBits), residual.check(k), residual.stride());
    add_words(residual.check(k * k % 29), residual.check(k), residual.stride());
  }
  target = 0;
  for (int k = 0; k < keyed; ++k) target |= Key{residual.is_odd(k)} << k;
  Key* by_position = at_least(keys_by_position_, node.words * kWordBits);
  space.kernels.column_keys(residual.check(0), keyed, residual.stride(), node.size, by_position);

  count = survey.paid_count;
  Key* key = at_least(keys, count + (2 * kBlockWords));
  int* position = at_least(positions, count);
  int* price = at_least(prices, count);
  for (int c = 0; c < survey.class_count; ++c) {
    price = std::fill_n(price, survey.classes[c].count, survey.classes[c].price);
    for_each_bit(survey.classes[c].positions, node.words, [&](int j) {
      *key++ = by_position[j];
      *position++ = j;
    });
  }
}

}  // namespace polarspectrum
