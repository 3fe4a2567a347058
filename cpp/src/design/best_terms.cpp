#include "design/best_terms.hpp"

#include <algorithm>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

// Between these, a subspace has about as many points as there are words, so that the transform
// takes no longer than to fill it.
constexpr int kLeastSubspaceBits = 8;
constexpr int kMostSubspaceBits = 14;

void walsh_hadamard(std::vector<double>& values) {
  for (std::size_t half = 1; half < values.size(); half *= 2) {
    for (std::size_t first = 0; first < values.size(); first += 2 * half) {
      for (std::size_t j = first; j < first + half; ++j) {
        const double other = values[j + half];
        values[j + half] = values[j] - other;
        values[j] += other;
      }
    }
  }
}

}  // namespace

bool meets(const Limb* u, int bit, const Limb* terms) {
  Limb sum = static_cast<Limb>(test_bit(u, bit));
  for (int limb = 0; limb < limbs_for(bit); ++limb) sum ^= terms[limb] & u[limb];
  return __builtin_parityll(sum) == 0;
}

int term_count(const Limb* terms, int bit) {
  int count = 0;
  for (int limb = 0; limb < limbs_for(bit); ++limb) count += __builtin_popcountll(terms[limb]);
  return count;
}

// A change of the terms toggles the words that have an odd number of ones among the changed ones.
// So the transform at a change is the cost of the words that then go, less that of those that stay.
// A term counts as one more word, which only its own change toggles.
void improve_terms(const BitMatrix& words, const std::vector<double>& costs, int bit,
                   std::vector<Source> sources, int subspaces, int most, RandomStream& random,
                   Limb* terms) {
  const auto count = static_cast<int>(sources.size());
  const int fitting = kLimbBits - __builtin_clzll(costs.size() | 1);
  const int bits = std::min(count, std::clamp(fitting, kLeastSubspaceBits, kMostSubspaceBits));
  for (int turn = 0; turn < (bits < count ? subspaces : 1); ++turn) {
    check_interrupt();
    random.shuffle(sources);
    const int spare = most - term_count(terms, bit);
    if (spare < bits) {  // a term can then come only for another, so those are in every subspace
      std::stable_partition(sources.begin(), sources.end(),
                            [&](const Source& each) { return test_bit(terms, each.bit); });
    }
    int present = 0;
    std::vector<double> gains(std::size_t{1} << bits);
    for (int k = 0; k < bits; ++k) {
      present |= static_cast<int>(test_bit(terms, sources[k].bit)) << k;
      gains[1 << k] = test_bit(terms, sources[k].bit) ? -sources[k].cost : sources[k].cost;
    }
    for (int word = 0; word < words.rows(); ++word) {
      const Limb* u = words[word];
      int key = 0;
      for (int k = 0; k < bits; ++k) key |= static_cast<int>(test_bit(u, sources[k].bit)) << k;
      if (key != 0) gains[key] += meets(u, bit, terms) ? -costs[word] : costs[word];
    }
    walsh_hadamard(gains);
    const int room = spare + __builtin_popcount(present);
    Limb best = 0;
    for (int change = 1; change < 1 << bits; ++change) {
      if (gains[change] > gains[best] && __builtin_popcount(change ^ present) <= room)
        best = change;
    }
    for_each_bit(&best, 1, [&](int k) { flip_bit(terms, sources[k].bit); });
  }
}

}  // namespace polarspectrum
