#include "design/crc_choice.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

int checked_degree(const Polynomial& polynomial, const std::vector<int>& info_set, int size) {
  const auto rises_below = [](const std::vector<int>& values, int end) {
    return std::is_sorted(values.begin(), values.end()) &&
           (values.empty() || (values.front() >= 0 && values.back() < end));
  };
  if (!rises_below(info_set, size) || !rises_below(polynomial, static_cast<int>(info_set.size()))) {
    throw std::invalid_argument("the bits and the powers must rise, and the CRC must leave data");
  }
  return polynomial.empty() ? 0 : polynomial.back();
}

}  // namespace

// Check b is coefficient b of the remainder, to which the bit of power p adds x^p.
CrcChecks::CrcChecks(const Polynomial& polynomial, const std::vector<int>& info_set,
                     int mother_length)
    : checks_(checked_degree(polynomial, info_set, mother_length), mother_length) {
  const int degree = checks_.rows();
  std::vector<int> power(degree + 1);
  power[0] = 1;
  for (auto bit = info_set.rbegin(); bit != info_set.rend() && degree > 0; ++bit) {
    for (int b = 0; b < degree; ++b) {
      if (power[b] != 0) flip_bit(checks_[b], *bit);
    }
    std::rotate(power.begin(), power.end() - 1, power.end());
    if (power[degree] == 0) continue;
    for (const int b : polynomial) power[b] ^= 1;
  }
}

bool CrcChecks::passes(const Limb* u) const {
  for (int b = 0; b < checks_.rows(); ++b) {
    Limb sum = 0;
    for (int limb = 0; limb < checks_.limbs(); ++limb) sum ^= checks_[b][limb] & u[limb];
    if (__builtin_parityll(sum) != 0) return false;
  }
  return true;
}

std::size_t best_crc(const Form& searched, const std::vector<int>& info_set,
                     const std::vector<Polynomial>& polynomials, const std::vector<double>& costs,
                     const ListingLimits& limits) {
  check_listing(costs, limits);
  const LightWords words =
      most_light_words(searched, searched.pivots(), static_cast<int>(costs.size()) - 1, limits);
  std::vector<int> order(words.weights.size());  // lightest first, so that a poor one loses soon
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return words.weights[a] < words.weights[b]; });
  std::size_t best = 0;
  double least = INFINITY;
  for (std::size_t place = 0; place < polynomials.size() && least > 0; ++place) {
    check_interrupt();
    const CrcChecks crc(polynomials[place], info_set, searched.mother_length());
    double cost = 0;
    for (auto word = order.begin(); word != order.end() && cost < least; ++word) {
      if (crc.passes(words.u[*word])) cost += costs[words.weights[*word]];
    }
    if (cost >= least) continue;
    best = place;
    least = cost;
  }
  return best;
}

}  // namespace polarspectrum
