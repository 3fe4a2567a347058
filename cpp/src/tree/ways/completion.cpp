#include "tree/ways/completion.hpp"

#include <algorithm>

namespace polarspectrum {

// A vector is a syndrome and then, if it is tracked, one bit for each free position that it sums.
int Completion::vector_limbs(const Visit& visit) const {
  return std::max(1, limbs_for(visit.node->checks + (tracks(visit) ? visit.survey.free_count : 0)));
}

double Completion::solving_work(const Visit& visit, int patterns) const {
  const int free = visit.survey.free_count;
  const int limbs = vector_limbs(visit);
  const int pivots = std::min(free, visit.node->checks);
  return 25 + (4 * visit.node->limbs) + ((free + patterns) * (1.5 + (0.7 * limbs))) +
         space_.elimination_work(free + patterns, free, pivots, limbs);
}

double Completion::estimate(const Visit& visit, int patterns) const {
  return solving_work(visit, patterns) + space_.tables.pending_columns(*visit.node) +
         (visit.list != nullptr ? space_.tables.pending_entries(*visit.node) : 0);
}

// The syndrome that the flipped positions must have.
void Completion::find_syndrome(const Visit& visit, Limb* syndrome) {
  Node& node = *visit.node;
  const int limbs = limbs_for(node.checks);
  const Limb* columns = space_.tables.columns(node);
  Limb* frozen = at_least(scratch_, node.limbs);
  space_.tree.frozen_range(visit.state, node.start, node.size, frozen);
  for (int k = 0; k < vectors_.limbs; ++k) syndrome[k] = 0;
  space_.kernels.extract(frozen, node.check_bits.data(), node.limbs, syndrome);
  for_each_bit(visit.survey.hard, node.limbs, [&](int position) {
    add_limbs(syndrome, columns + (position * limbs), limbs);
    space_.work += 1 + limbs;
  });
}

int Completion::solve(const Visit& visit, const Patterns& patterns) {
  Node& node = *visit.node;
  const int limbs = limbs_for(node.checks);
  const Limb* columns = space_.tables.columns(node);
  space_.charge(solving_work(visit, patterns.size()));
  free_count_ = visit.survey.free_count;
  vectors_ = planes_in(storage_, free_count_ + patterns.size(), vector_limbs(visit));
  syndrome_mask_.assign(limbs, ~Limb{0});
  if (limbs > 0) syndrome_mask_.back() = low_bits(node.checks - ((limbs - 1) * kLimbBits));

  int* next = at_least(free_positions_, free_count_);
  for_each_bit(visit.survey.free, node.limbs, [&](int position) { *next++ = position; });
  Limb* syndrome = at_least(base_, vectors_.limbs);
  find_syndrome(visit, syndrome);
  for (int w = 0; w < vectors_.limbs; ++w) {
    Limb* plane = vectors_.data + (w * vectors_.stride);
    if (w >= limbs) {
      std::fill_n(plane, vectors_.count, 0);
      continue;
    }
    const auto column = [&](int position) { return columns[(position * limbs) + w]; };
    for (int i = 0, count = free_count_; i < count; ++i) plane[i] = column(free_positions_[i]);
    for (int p = 0; p < patterns.size(); ++p) {
      Limb sum = syndrome[w];
      patterns.for_each_position(p, [&](int position) { sum ^= column(position); });
      plane[free_count_ + p] = sum;
    }
  }
  if (tracks(visit)) {
    for (int i = 0, bit = node.checks; i < free_count_; ++i, ++bit) {
      vectors_.data[((bit >> 6) * vectors_.stride) + i] |= Limb{1} << (bit & 63);
    }
  }
  return free_count_ -
         space_.kernels.eliminate(vectors_, free_count_, syndrome_mask_.data(), limbs);
}

bool Completion::is_solved(int pattern) const {
  Limb rest = 0;
  for (int w = 0; w < static_cast<int>(syndrome_mask_.size()); ++w) {
    rest |= vectors_.data[(w * vectors_.stride) + free_count_ + pattern] & syndrome_mask_[w];
  }
  return rest == 0;
}

template <class Each>
int Completion::for_each_tracked(const Node& node, int index, Each each) const {
  int count = 0;
  for (int w = node.checks / kLimbBits; w < vectors_.limbs; ++w) {
    for_each_bit(vectors_.data + (w * vectors_.stride) + index, 1, [&](int bit) {
      each(free_positions_[(w * kLimbBits) + bit - node.checks]);
      ++count;
    });
  }
  return count;
}

bool Completion::describe(const Visit& visit, const Patterns& patterns, Sieve& sieve) {
  int pattern = 0;
  while (pattern < patterns.size() && !is_solved(pattern)) ++pattern;
  if (pattern == patterns.size()) return false;
  const Node& node = *visit.node;
  const auto add = [&](int position) { sieve.add_position(position); };
  sieve.begin(node);
  for (int i = 0; i < free_count_; ++i) {
    if (for_each_tracked(node, i, add) > 0) sieve.close_kernel_vector();
  }
  sieve.add_base(visit.survey.hard);
  for (; pattern < patterns.size(); ++pattern) {
    if (!is_solved(pattern)) continue;
    patterns.for_each_position(pattern, add);
    for_each_tracked(node, free_count_ + pattern, add);
    sieve.close_solution(visit.weight(patterns.price(pattern)));
  }
  return true;
}

bool Completion::add_tracked(const Visit& visit, int index, Limb* entry) {
  Node& node = *visit.node;
  const Limb* entries = space_.tables.entries(node);
  const int added = for_each_tracked(node, index, [&](int position) {
    add_limbs(entry, entries + (position * node.width), node.width);
  });
  space_.work += 3 + (added * (3 + (node.width / 3)));
  return added > 0;
}

Limb Completion::bits_at_pins(const Visit& visit, const Limb* entry) {
  if (visit.pins == 0) return 0;
  const Node& node = *visit.node;
  Limb* u = at_least(scratch_, node.limbs);
  copy_limbs(entry, node.limbs, u);
  polar_transform(u, node.size);
  const int* pins = space_.pins.from(node.start);
  Limb bits = 0;
  for (int k = 0; k < visit.pins; ++k) bits |= Limb{test_bit(u, pins[k] - node.start)} << k;
  space_.work += (6 * node.limbs) + (2 * visit.pins);
  return bits;
}

// Adds kernel vectors to clear what they can of the entry's bits at the pins. True if that is all.
bool Completion::clear_pins(const Visit& visit, Limb* entry, Limb& bits) {
  const int width = visit.node->width;
  bits = bits_at_pins(visit, entry);
  for (std::size_t k = 0; k < cleared_bits_.size(); ++k) {
    if ((bits & cleared_bits_[k] & -cleared_bits_[k]) == 0) continue;
    bits ^= cleared_bits_[k];
    add_limbs(entry, &pin_clearers_[k * width], width);
  }
  return bits == 0;
}

void Completion::find_kernel(const Visit& visit) {
  const int width = visit.node->width;
  kernel_.clear();
  pin_clearers_.clear();
  cleared_bits_.clear();
  Limb* entry = at_least(entry_, width);
  std::fill_n(entry, width, 0);
  for (int i = 0; i < free_count_; ++i) {
    if (!add_tracked(visit, i, entry)) continue;
    Limb bits = 0;
    std::vector<Limb>& kept = clear_pins(visit, entry, bits) ? kernel_ : pin_clearers_;
    kept.insert(kept.end(), entry, entry + width);
    if (bits != 0) cleared_bits_.push_back(bits);
    std::fill_n(entry, width, 0);
  }
}

bool Completion::list(const Visit& visit, const Patterns& patterns) {
  int pattern = 0;
  while (pattern < patterns.size() && !is_solved(pattern)) ++pattern;
  if (pattern == patterns.size()) return true;

  Node& node = *visit.node;
  const int width = node.width;
  const Limb* entries = space_.tables.entries(node);
  find_kernel(visit);
  int nullity = static_cast<int>(kernel_.size()) / width;
  const double family = power_of_two(nullity);
  WordList& list = *visit.list;
  const int room = list.room();
  Limb* base = at_least(base_, width);
  std::fill_n(base, node.limbs, 0);
  copy_limbs(visit.state, width - node.limbs, base + node.limbs);
  const auto flipping_in = [&](Limb* entry) {
    return [=](int position) { add_limbs(entry, entries + (position * width), width); };
  };
  for_each_bit(visit.survey.hard, node.limbs, flipping_in(base));

  Limb* entry = entry_.data();
  for (; pattern < patterns.size(); ++pattern) {
    if (!is_solved(pattern)) continue;
    copy_limbs(base, width, entry);
    patterns.for_each_position(pattern, flipping_in(entry));
    add_tracked(visit, free_count_ + pattern, entry);
    if (Limb bits = 0; !clear_pins(visit, entry, bits)) continue;
    if (family * (list.size() + 1) > room) return false;
    space_.work += 20 + width;
    copy_limbs(entry, width, list.add(visit.budget - patterns.price(pattern)));
  }
  // Whole families, and then ever smaller ones, may be ruled out before their words are written.
  while (nullity > 0 && list.size() > 0) {
    if (space_.lookahead && nullity > 1)
      space_.lookahead->prune(node, list, kernel_.data(), nullity);
    const int rest = nullity > 3 ? std::max(nullity - 3, 2) : 0;
    list.expand(kernel_.data() + (rest * width), nullity - rest);
    space_.work += list.size() * (2 + width);
    nullity = rest;
  }
  return true;
}

}  // namespace polarspectrum
