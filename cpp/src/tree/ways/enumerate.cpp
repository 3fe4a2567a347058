// With few information bits: price every word of the node.

#include <algorithm>

#include "tree/ways/histogram.hpp"
#include "tree/ways/way.hpp"

namespace polarspectrum {
namespace {

constexpr int kMostBits = 40;

class Enumerate final : public Way {
 public:
  explicit Enumerate(Workspace& space) : Way(space), found_(space.tree.w_end()) {}

  [[nodiscard]] bool applies(const Visit& visit) const override {
    return visit.node->infos - visit.pins < kMostBits;
  }

  [[nodiscard]] double estimate(const Visit& visit, double /*best*/) const override {
    return setup_work(visit) + (power_of_two(visit.node->infos - visit.pins) * word_work(visit));
  }

  bool run(Visit& visit) override {
    const Node& node = *visit.node;
    space_.charge(setup_work(visit));
    terms_.clear();
    for (int c = 0; c < visit.survey.class_count; ++c) {
      add_terms(visit.survey.classes[c].positions, node.limbs, visit.survey.classes[c].price,
                terms_);
    }
    add_terms(visit.survey.forbidden, node.limbs, visit.budget + 1, terms_);
    Limb* entry = at_least(entry_, node.width);
    Limb* offset = at_least(offset_, node.limbs);
    space_.tree.frozen_word(visit.state, node.start, node.size, entry);
    for (int k = 0; k < node.limbs; ++k) offset[k] = entry[k] ^ visit.survey.hard[k];
    return visit.list == nullptr ? count(visit, offset) : list(visit, offset, entry);
  }

 private:
  static int most_terms(const Visit& visit) {
    return (visit.survey.class_count + (visit.has_forbidden() ? 1 : 0)) * visit.node->limbs;
  }
  static double setup_work(const Visit& visit) {
    return 30 + (3 * visit.survey.class_count * visit.node->limbs);
  }
  [[nodiscard]] double word_work(const Visit& visit) const {
    // Counting is slower where the budget covers the typical word.
    const bool most_count = visit.list == nullptr && 2 * visit.most_paid > visit.survey.paid_count;
    return (most_count ? 1.2 : 0.2) + (0.3 * most_terms(visit) * space_.block_work);
  }

  Span& span_of(const Visit& visit) {
    Node& node = *visit.node;
    const std::int64_t version = visit.pins == 0 ? 0 : space_.pins.version();
    if (node.span_version == version) return node.span;
    node.span_version = version;
    node.span.rows.clear();
    node.span.rows.reserve(node.infos);
    const Limb* generators = space_.tables.generators(node);
    const int first = space_.tree.infos_before(node.start);
    for (int k = 0; k < node.infos; ++k) {
      if (visit.pins > 0 && space_.pins.contains(space_.tree.form().pivots()[first + k])) continue;
      node.span.rows.push_back(generators + (k * node.width));
    }
    node.span.tabulate(std::min(node.infos - visit.pins, Span::kMostTabled), node.limbs);
    return node.span;
  }

  bool count(const Visit& visit, Limb* offset) {
    span_of(visit).weigh(space_.kernels, offset, terms_, visit.budget + 1,
                         [&](const Span::Batch& batch) {
                           for (Limb rest = batch.below_limit; rest != 0; rest &= rest - 1) {
                             found_.add(static_cast<int>(batch.sums[__builtin_ctzll(rest)]), 1);
                           }
                           return true;
                         });
    space_.charge(power_of_two(visit.node->infos) * word_work(visit));
    found_.move_to(space_, visit, 0);
    return true;
  }

  bool list(const Visit& visit, Limb* offset, Limb* entry) {
    const Node& node = *visit.node;
    copy_limbs(visit.state, node.width - node.limbs, entry + node.limbs);
    Span& span = span_of(visit);
    const double per_word = word_work(visit);
    Limb chosen = 0;  // the rows that `entry` holds
    return span.weigh(
        space_.kernels, offset, terms_, visit.budget + 1, [&](const Span::Batch& batch) {
          space_.charge(batch.size * per_word);
          for (Limb rest = batch.below_limit; rest != 0; rest &= rest - 1) {
            if (visit.list->room() == 0) return false;
            const int i = __builtin_ctzll(rest);
            for (Limb change = chosen ^ (batch.first + i); change != 0; change &= change - 1) {
              add_limbs(entry, span.rows[__builtin_ctzll(change)], node.width);
            }
            chosen = batch.first + i;
            copy_limbs(entry, node.width,
                       visit.list->add(visit.budget - static_cast<int>(batch.sums[i])));
            space_.work += 10 + node.width;
          }
          return true;
        });
  }

  std::vector<Term> terms_;
  std::vector<Limb> entry_;
  std::vector<Limb> offset_;
  PriceHistogram found_;
};

}  // namespace

std::unique_ptr<Way> make_enumerate(Workspace& space) { return std::make_unique<Enumerate>(space); }

}  // namespace polarspectrum
