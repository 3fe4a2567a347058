#include "tree/visit/lookahead.hpp"

#include <algorithm>

#include "simd/buffer.hpp"

namespace polarspectrum {
namespace {

constexpr int kFewestFibres = 16;  // fill a vector of costs
constexpr int kFewestChecksAhead = 4;

// About the work that it would take to rule an entry out later. On long CRCs, halving or doubling
// any of these measured within 2%. At depth 0 the screen would follow, and with 100 there the look
// ahead took its place at a loss of 10% on PAC (1024,968).
Work saved_by(int depth, int nullity) {
  if (nullity > 0) return 40 << nullity;
  return depth == 0 ? 60 : 500;
}
constexpr Work kSavedByMatching = 4;  // times its own work, since `match` or a split would follow

// A test that is in debt rests until lists have earned it back, each 1/50 of what it might save.
void change_credit(std::int32_t& credit, Work change) {
  constexpr Work kMostSavings = 1 << 16;
  constexpr Work kMostDebt = 1 << 30;
  constexpr Work kInterest = 3;
  const Work sum = credit + change;
  credit = static_cast<std::int32_t>(
      std::clamp(sum < 0 && change < 0 ? kInterest * sum : sum, -kMostDebt, kMostSavings));
}

}  // namespace

void Lookahead::prune(Node& node, WordList& list, const Limb* kernel, int nullity) {
  const Node* left = &left_ancestor(node);
  const int fibres = left->size;
  const int start = node.end();
  if (fibres < kFewestFibres || nullity > kMostNullityAhead) return;
  horizons_.resize(tree_.size() / kFewestFibres);
  reached_ = nullptr;
  const int deepest = nullity > 0 ? 1 : kDeepest;  // a family leaves too few checks to go further
  for (int depth = 0; depth < deepest && left->parent != nullptr && list.size() > 0;
       ++depth, left = &left_ancestor(*left->parent)) {
    const int end = left->parent->end();
    if (end - start > std::min(kMostAhead, kMostInFibre * fibres)) return;
    if (tree_.checks_before(end) - tree_.checks_before(left->end()) < kFewestChecksAhead) continue;
    Horizon& horizon = horizons_[start / kFewestFibres][depth];
    std::int32_t& credit = horizon.credits[nullity];
    const int size = list.size();
    change_credit(credit, 8 + (size * saved_by(depth, nullity) / 50));
    const bool is_built = !horizon.wide_columns.empty();
    if (rests_ && credit < (is_built ? 0 : building_work_ * (end - start))) continue;
    if (!is_built) {
      build(horizon, start, end);
      credit = 0;
    }

    const Work before = work_;
    if (reached_ == nullptr) begin_marginals(node);
    extend_marginals(*left->parent, start);
    const Ahead ahead{end - start,
                      fibres,
                      tree_.checks_before(end) - tree_.checks_before(start),
                      {marginals_[0].data(), marginals_[1].data()},
                      horizon.narrow_columns.data(),
                      horizon.wide_columns.data(),
                      horizon.state_begin,
                      static_cast<int>(horizon.state_checks.size()),
                      horizon.state_checks.data()};
    const Limb repeat = ~Limb{0} / low_bits(node.size);
    const Entries entries{list.word(0), size, node.limbs, node.width, repeat, kernel, nullity};
    std::uint8_t* verdicts = at_least(verdicts_, size);
    const Effort effort = kernels_.look_ahead(ahead, entries, verdicts);
    list.filter([&](int entry) { return verdicts[entry] == 0; });
    const int dropped = size - list.size();
    ruled_out += dropped;
    work_ += 60 + effort.work;
    change_credit(credit, (dropped * saved_by(depth, nullity)) +
                              (kSavedByMatching * effort.matching) - (work_ - before));
  }
}

// The left child's word is that after a zero word of the node, plus the node's word repeated.
void Lookahead::begin_marginals(Node& node) {
  reached_ = &left_ancestor(node);
  std::fill_n(node.word.data(), node.limbs, 0);
  const Limb* after_zero = climb(node, node.word.data());
  for (int bit = 0; bit < 2; ++bit) {
    Cost* joined = at_least(joined_[bit], 2 * reached_->size);
    std::fill_n(joined, reached_->size,
                static_cast<Cost>(bit == 0 ? kInfiniteCost : -kInfiniteCost));
    kernels_.join_marginals(after_zero, reached_->size, joined);
  }
}

void Lookahead::extend_marginals(const Node& last, int start) {
  for (; reached_ != &last; reached_ = reached_->parent) {
    Node& parent = *reached_->parent;
    const int half = reached_->size;
    for (int bit = 0; bit < 2; ++bit) {
      Cost* joined = at_least(joined_[bit], parent.size);
      if (reached_->is_right) {
        kernels_.join_marginals(parent.children[0]->word.data(), half, joined);
        continue;
      }
      const int offset = reached_->end() - start;
      kernels_.right_marginals(parent.costs.data(), parent.child(tree_, true).erased.data(), half,
                               joined, at_least(marginals_[bit], offset + half) + offset);
    }
    work_ += 10 + (half / (reached_->is_right ? 8 : 2));
  }
}

// Each check gets a hash, since plain sums of checks would miss most light words. The syndrome of
// the other bits makes it zero on every row and unseen vector that starts among them.
void Lookahead::build(Horizon& horizon, int start, int end) {
  const int held = tree_.state_limbs(start);
  horizon.state_checks.resize(held);
  horizon.state_begin = held;
  std::vector<Limb>& columns = horizon.wide_columns;
  columns.resize(end - start);
  for (int bit = end - 1; bit >= start; --bit) {
    Limb column = 0;
    if (const Limb* row = tree_.row(bit)) {
      const int first = bit / kLimbBits;
      for_each_bit(row + first, limbs_for(end) - first, [&](int other) {
        other += first * kLimbBits;
        if (other < end) column ^= columns[other - start];
      });
    } else if (test_bit(tree_.check_bits(), bit)) {
      const int k = tree_.state_limbs(bit) - 1;
      if (k < tree_.state_limbs(bit + kLimbBits)) {  // no state has this bit
        column = stirred(stirred((bit + 1) * kHashFactor) * kHashFactor);
      } else {
        column = Limb{1} << (bit % kLimbBits);
        horizon.state_checks[k] |= column;
        horizon.state_begin = std::min(horizon.state_begin, k);
        for (int round = k; round < held + 2; ++round) column = stirred(column);
      }
    }
    columns[bit - start] = column;
  }
  // From bits to positions. The size of a right child is the lowest digit of its start.
  for (int first = start; first < end; first += first & -first) {
    const int size = first & -first;
    Limb* own = &columns[first - start];
    for (int step = 1; step < size; step *= 2) {
      for (int j = step; j < size; j = (j + 1) | step) own[j] ^= own[j - step];
    }
  }
  horizon.narrow_columns.assign(columns.begin(), columns.end());
  for (Limb& column : columns) column &= low_bits(kWideChecks);
  work_ += building_work_ * (end - start);
}

}  // namespace polarspectrum
