// With few information bits: price every word of the node.

#include <algorithm>

#include "engine/ways/histogram.hpp"
#include "engine/ways/way.hpp"

namespace polarspectrum {
namespace {

constexpr int kMostBits = 40;

class Walk final : public Way {
 public:
  explicit Walk(Workspace& space) : Way(space), found_(space.tree.w_end()) {}

  [[nodiscard]] bool applies(const Job& job) const override {
    return job.node->infos - job.pins < kMostBits;
  }

  [[nodiscard]] double estimate(const Job& job, double /*best*/) const override {
    return setup_work(job) + (power_of_two(job.node->infos - job.pins) * word_work(job));
  }

  bool run(Job& job) override {
    const Node& node = *job.node;
    space_.charge(setup_work(job));
    terms_.clear();
    for (int c = 0; c < job.survey.class_count; ++c) {
      add_terms(job.survey.classes[c].positions, node.words, job.survey.classes[c].price, terms_);
    }
    add_terms(job.survey.forbidden, node.words, job.budget + 1, terms_);
    Word* entry = at_least(entry_, node.width);
    Word* offset = at_least(offset_, node.words);
    space_.tree.frozen_word(job.state, node.start, node.size, entry);
    for (int k = 0; k < node.words; ++k) offset[k] = entry[k] ^ job.survey.hard[k];
    return job.list == nullptr ? count(job, offset) : list(job, offset, entry);
  }

 private:
  static int most_terms(const Job& job) {
    return (job.survey.class_count + (job.has_forbidden() ? 1 : 0)) * job.node->words;
  }
  static double setup_work(const Job& job) {
    return 30 + (3 * job.survey.class_count * job.node->words);
  }
  [[nodiscard]] double word_work(const Job& job) const {
    // Counting is slower where the budget covers the typical word.
    const bool most_count = job.list == nullptr && 2 * job.most_paid > job.survey.paid_count;
    return (most_count ? 1.2 : 0.2) + (0.3 * most_terms(job) * space_.block_work);
  }

  Span& span_of(const Job& job) {
    Node& node = *job.node;
    const std::int64_t version = job.pins == 0 ? 0 : space_.pins.version();
    if (node.span_version == version) return node.span;
    node.span_version = version;
    node.span.rows.clear();
    node.span.rows.reserve(node.infos);
    const Word* generators = space_.tables.generators(node);
    const int first = space_.tree.infos_before(node.start);
    for (int k = 0; k < node.infos; ++k) {
      if (job.pins > 0 && space_.pins.contains(space_.tree.form().pivots()[first + k])) continue;
      node.span.rows.push_back(generators + (k * node.width));
    }
    node.span.tabulate(std::min(node.infos - job.pins, Span::kMostTabled), node.words);
    return node.span;
  }

  bool count(const Job& job, Word* offset) {
    span_of(job).weigh(space_.kernels, offset, terms_, job.budget + 1,
                       [&](const Span::Batch& batch) {
                         for (Word rest = batch.below_limit; rest != 0; rest &= rest - 1) {
                           found_.add(static_cast<int>(batch.sums[__builtin_ctzll(rest)]), 1);
                         }
                         return true;
                       });
    space_.charge(power_of_two(job.node->infos) * word_work(job));
    found_.move_to(space_, job, 0);
    return true;
  }

  bool list(const Job& job, Word* offset, Word* entry) {
    const Node& node = *job.node;
    copy_words(job.state, node.width - node.words, entry + node.words);
    Span& span = span_of(job);
    const double per_word = word_work(job);
    Word chosen = 0;  // the rows that `entry` holds
    return span.weigh(
        space_.kernels, offset, terms_, job.budget + 1, [&](const Span::Batch& batch) {
          space_.charge(batch.size * per_word);
          for (Word rest = batch.below_limit; rest != 0; rest &= rest - 1) {
            if (job.list->room() == 0) return false;
            const int i = __builtin_ctzll(rest);
            for (Word change = chosen ^ (batch.first + i); change != 0; change &= change - 1) {
              add_words(entry, span.rows[__builtin_ctzll(change)], node.width);
            }
            chosen = batch.first + i;
            copy_words(entry, node.width,
                       job.list->add(job.budget - static_cast<int>(batch.sums[i])));
            space_.work += 10 + node.width;
          }
          return true;
        });
  }

  std::vector<Term> terms_;
  std::vector<Word> entry_;
  std::vector<Word> offset_;
  PriceHistogram found_;
};

}  // namespace

std::unique_ptr<Way> make_walk(Workspace& space) { return std::make_unique<Walk>(space); }

}  // namespace polarspectrum
