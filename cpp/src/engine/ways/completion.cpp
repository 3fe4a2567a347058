#include "engine/ways/completion.hpp"

#include <algorithm>

namespace polarspectrum {
namespace {

// A vector is a syndrome and then, for listing, one bit for each free position that it sums.
int vector_words(const Job& job) {
  return std::max(1,
                  words_for(job.node->checks + (job.list != nullptr ? job.survey.free_count : 0)));
}

}  // namespace

double Completion::solving_work(const Job& job, int patterns) const {
  const int free = job.survey.free_count;
  const int words = vector_words(job);
  const int pivots = std::min(free, job.node->checks);
  return 25 + (4 * job.node->words) + ((free + patterns) * (1.5 + (0.7 * words))) +
         space_.elimination_work(free + patterns, free, pivots, words);
}

double Completion::estimate(const Job& job, int patterns) const {
  return solving_work(job, patterns) + space_.tables.pending_columns(*job.node) +
         (job.list != nullptr ? space_.tables.pending_entries(*job.node) : 0);
}

// The syndrome that the flipped positions must have.
void Completion::find_syndrome(const Job& job, Word* syndrome) {
  Node& node = *job.node;
  const int words = words_for(node.checks);
  const Word* columns = space_.tables.columns(node);
  Word* frozen = at_least(scratch_, node.words);
  space_.tree.frozen_range(job.state, node.start, node.size, frozen);
  for (int k = 0; k < vectors_.words; ++k) syndrome[k] = 0;
  space_.kernels.extract(frozen, node.check_bits.data(), node.words, syndrome);
  for_each_bit(job.survey.hard, node.words, [&](int position) {
    add_words(syndrome, columns + (position * words), words);
    space_.work += 1 + words;
  });
}

int Completion::solve(const Job& job, const Patterns& patterns) {
  Node& node = *job.node;
  const int words = words_for(node.checks);
  const Word* columns = space_.tables.columns(node);
  space_.charge(solving_work(job, patterns.size()));
  free_count_ = job.survey.free_count;
  vectors_ = planes_in(storage_, free_count_ + patterns.size(), vector_words(job));
  syndrome_mask_.assign(words, ~Word{0});
  if (words > 0) syndrome_mask_.back() = low_bits(node.checks - ((words - 1) * kWordBits));

  int* next = at_least(free_positions_, free_count_);
  for_each_bit(job.survey.free, node.words, [&](int position) { *next++ = position; });
  Word* syndrome = at_least(base_, vectors_.words);
  find_syndrome(job, syndrome);
  for (int w = 0; w < vectors_.words; ++w) {
    Word* plane = vectors_.data + (w * vectors_.stride);
    if (w >= words) {
      std::fill_n(plane, vectors_.count, 0);
      continue;
    }
    const auto column = [&](int position) { return columns[(position * words) + w]; };
    for (int i = 0, count = free_count_; i < count; ++i) plane[i] = column(free_positions_[i]);
    for (int p = 0; p < patterns.size(); ++p) {
      Word sum = syndrome[w];
      patterns.for_each_position(p, [&](int position) { sum ^= column(position); });
      plane[free_count_ + p] = sum;
    }
  }
  if (job.list != nullptr) {
    for (int i = 0, bit = node.checks; i < free_count_; ++i, ++bit) {
      vectors_.data[((bit >> 6) * vectors_.stride) + i] |= Word{1} << (bit & 63);
    }
  }
  return free_count_ -
         space_.kernels.eliminate(vectors_, free_count_, syndrome_mask_.data(), words);
}

bool Completion::is_solved(int pattern) const {
  Word rest = 0;
  for (int w = 0; w < static_cast<int>(syndrome_mask_.size()); ++w) {
    rest |= vectors_.data[(w * vectors_.stride) + free_count_ + pattern] & syndrome_mask_[w];
  }
  return rest == 0;
}

bool Completion::add_tracked(const Job& job, int index, Word* entry) {
  Node& node = *job.node;
  const Word* entries = space_.tables.entries(node);
  int added = 0;
  for (int w = node.checks / kWordBits; w < vectors_.words; ++w) {
    for_each_bit(vectors_.data + (w * vectors_.stride) + index, 1, [&](int bit) {
      const int position = free_positions_[(w * kWordBits) + bit - node.checks];
      add_words(entry, entries + (position * node.width), node.width);
      ++added;
    });
  }
  space_.work += 3 + (added * (3 + (node.width / 3)));
  return added > 0;
}

Word Completion::bits_at_pins(const Job& job, const Word* entry) {
  if (job.pins == 0) return 0;
  const Node& node = *job.node;
  Word* u = at_least(scratch_, node.words);
  copy_words(entry, node.words, u);
  polar_transform(u, node.size);
  const int* pins = space_.pins.from(node.start);
  Word bits = 0;
  for (int k = 0; k < job.pins; ++k) bits |= Word{test_bit(u, pins[k] - node.start)} << k;
  space_.work += (6 * node.words) + (2 * job.pins);
  return bits;
}

// Adds kernel vectors to clear what they can of the entry's bits at the pins. True if that is all.
bool Completion::clear_pins(const Job& job, Word* entry, Word& bits) {
  const int width = job.node->width;
  bits = bits_at_pins(job, entry);
  for (std::size_t k = 0; k < cleared_bits_.size(); ++k) {
    if ((bits & cleared_bits_[k] & -cleared_bits_[k]) == 0) continue;
    bits ^= cleared_bits_[k];
    add_words(entry, &pin_clearers_[k * width], width);
  }
  return bits == 0;
}

void Completion::find_kernel(const Job& job) {
  const int width = job.node->width;
  kernel_.clear();
  pin_clearers_.clear();
  cleared_bits_.clear();
  Word* entry = at_least(entry_, width);
  std::fill_n(entry, width, 0);
  for (int i = 0; i < free_count_; ++i) {
    if (!add_tracked(job, i, entry)) continue;
    Word bits = 0;
    std::vector<Word>& kept = clear_pins(job, entry, bits) ? kernel_ : pin_clearers_;
    kept.insert(kept.end(), entry, entry + width);
    if (bits != 0) cleared_bits_.push_back(bits);
    std::fill_n(entry, width, 0);
  }
}

bool Completion::list(const Job& job, const Patterns& patterns) {
  int pattern = 0;
  while (pattern < patterns.size() && !is_solved(pattern)) ++pattern;
  if (pattern == patterns.size()) return true;

  Node& node = *job.node;
  const int width = node.width;
  const Word* entries = space_.tables.entries(node);
  find_kernel(job);
  const double family = power_of_two(static_cast<int>(kernel_.size()) / width);
  Word* base = at_least(base_, width);
  std::fill_n(base, node.words, 0);
  copy_words(job.state, width - node.words, base + node.words);
  const auto flipping_in = [&](Word* entry) {
    return [=](int position) { add_words(entry, entries + (position * width), width); };
  };
  for_each_bit(job.survey.hard, node.words, flipping_in(base));

  Word* entry = entry_.data();
  for (; pattern < patterns.size(); ++pattern) {
    if (!is_solved(pattern)) continue;
    copy_words(base, width, entry);
    patterns.for_each_position(pattern, flipping_in(entry));
    add_tracked(job, free_count_ + pattern, entry);
    if (Word bits = 0; !clear_pins(job, entry, bits)) continue;
    if (family > job.list->room()) return false;
    space_.charge(20 + (family * (4 + width)));
    for (int step = 0; step < static_cast<int>(family); ++step) {
      if (step > 0) add_words(entry, &kernel_[__builtin_ctz(step) * width], width);
      copy_words(entry, width, job.list->add(job.budget - patterns.price(pattern)));
    }
  }
  return true;
}

}  // namespace polarspectrum
