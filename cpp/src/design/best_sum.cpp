#include "design/best_sum.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

constexpr int kMostSubspaceBits = 14;
constexpr int kSubspaces = 6;

double cost_of(const Equations& equations, const std::vector<Limb>& stays) {
  double sum = 0;
  for_each_bit(stays.data(), static_cast<int>(stays.size()),
               [&](int word) { sum += equations.costs[word]; });
  return sum;
}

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

// Adds the best sum of these directions. The transform at a sum is the cost of the words that then
// go, less that of those that stay.
void search_subspace(const std::vector<double>& costs, const std::vector<const Limb*>& directions,
                     std::vector<Limb>& stays) {
  check_interrupt();
  const int limbs = static_cast<int>(stays.size());
  std::vector<int> keys(costs.size());
  for (std::size_t k = 0; k < directions.size(); ++k) {
    for_each_bit(directions[k], limbs, [&](int word) { keys[word] |= 1 << k; });
  }
  std::vector<double> gains(std::size_t{1} << directions.size());
  for (int word = 0; word < static_cast<int>(costs.size()); ++word) {
    if (keys[word] != 0)
      gains[keys[word]] += test_bit(stays.data(), word) ? -costs[word] : costs[word];
  }
  walsh_hadamard(gains);
  const auto best = static_cast<Limb>(std::max_element(gains.begin(), gains.end()) - gains.begin());
  for_each_bit(&best, 1, [&](int k) { add_limbs(stays.data(), directions[k], limbs); });
}

// Subspaces of the last directions first, which after elimination spare the dearest equations.
void search_subspaces(const std::vector<double>& costs, const std::vector<const Limb*>& directions,
                      std::vector<Limb>& stays, RandomStream& random) {
  const int count = static_cast<int>(directions.size());
  const int affordable = std::max(kLimbBits - __builtin_clzll(costs.size() | 1), 8);
  const int bits = std::min({count, affordable, kMostSubspaceBits});
  for (int turn = 0; turn < (bits < count ? kSubspaces : 1); ++turn) {
    const int among = bits + ((count - bits) * turn * turn / ((kSubspaces - 1) * (kSubspaces - 1)));
    std::vector<const Limb*> chosen(directions.end() - among, directions.end());
    random.shuffle(chosen);
    chosen.resize(bits);
    search_subspace(costs, chosen, stays);
  }
}

// Removes each word in turn, if that brings back no earlier one. Each direction that this takes
// then toggles one such word alone.
void eliminate_words(std::vector<Limb*>& directions, int words, std::vector<Limb>& stays) {
  const int limbs = static_cast<int>(stays.size());
  auto unused = directions.begin();
  for (int word = 0; word < words && unused != directions.end(); ++word) {
    const auto toggles = [&](const Limb* direction) { return test_bit(direction, word); };
    const auto found = std::find_if(unused, directions.end(), toggles);
    if (found == directions.end()) continue;
    check_interrupt();
    std::iter_swap(found, unused);
    const Limb* pivot = *unused++;
    for (Limb* other : directions) {
      if (other != pivot && toggles(other)) add_limbs(other, pivot, limbs);
    }
    if (toggles(stays.data())) add_limbs(stays.data(), pivot, limbs);
  }
}

}  // namespace

void lower_cost(Equations& equations, int pivot_words, RandomStream& random) {
  BitMatrix reduced = equations.directions;
  std::vector<const Limb*> given;
  std::vector<Limb*> pivots;
  for (int k = 0; k < reduced.rows(); ++k) {
    given.push_back(equations.directions[k]);
    pivots.push_back(reduced[k]);
  }
  std::vector<Limb> solved = equations.stays;
  eliminate_words(pivots, pivot_words, solved);
  search_subspaces(equations.costs, {pivots.begin(), pivots.end()}, solved, random);
  // Polar words are far from random, so a few plain terms often do better than many solved ones.
  search_subspaces(equations.costs, given, equations.stays, random);
  if (cost_of(equations, solved) < cost_of(equations, equations.stays)) {
    equations.stays = std::move(solved);
  }
}

}  // namespace polarspectrum
