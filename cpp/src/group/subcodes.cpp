#include "group/subcodes.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "code/echelon.hpp"
#include "code/transpose.hpp"

namespace polarspectrum {
namespace {

using Check = std::vector<Limb>;

class CheckAction {
 public:
  explicit CheckAction(const Reduced& code) : code_(code), columns_(transposed(code.rows)) {}

  // The check that reads position p[j] wherever this one reads j.
  [[nodiscard]] Check image(const Check& check, const Permutation& p) const {
    Check moved(check.size());
    for_each_bit(check.data(), columns_.limbs(), [&](int row) {
      add_limbs(moved.data(), columns_[p[code_.pivots[row]]], columns_.limbs());
    });
    return moved;
  }

  [[nodiscard]] std::optional<Reduced> spun(const Check& check, const Permutations& group) const {
    Echelon span(columns_.columns());
    std::vector<Check> waiting{check};
    for (int dimension = 0; !waiting.empty();) {
      const Check next = waiting.back();
      waiting.pop_back();
      if (Check reduced = next; !span.insert(reduced.data())) continue;
      if (++dimension > kMostCodimension) return std::nullopt;
      for (const Permutation& p : group) waiting.push_back(image(next, p));
    }
    return reduced_echelon(span.reduced_rows());
  }

 private:
  const Reduced& code_;
  BitMatrix columns_;
};

bool is_zero_check(const Check& check) {
  return first_bit(check.data(), static_cast<int>(check.size())) < 0;
}

// 1 stands for any order above the number of positions.
int small_order(const Permutation& p) {
  const int size = static_cast<int>(p.size());
  int order = 1;
  for (const std::vector<int>& cycle : orbits_of({p}, size)) {
    order = std::lcm(order, static_cast<int>(cycle.size()));
    if (order > size) return 1;
  }
  return order;
}

Permutation power_of(const Permutation& p, int exponent) {
  Permutation power = p;
  for (const std::vector<int>& cycle : orbits_of({p}, static_cast<int>(p.size()))) {
    for (std::size_t k = 0; k < cycle.size(); ++k) {
      power[cycle[k]] = cycle[(k + exponent) % cycle.size()];
    }
  }
  return power;
}

// (X^n + 1) / f for each irreducible factor f of a small degree, as a list of exponents. n is odd.
std::vector<std::vector<int>> small_cofactors(int n) {
  std::vector<std::vector<int>> cofactors;
  std::vector<unsigned> factors;
  const auto divides = [](unsigned f, unsigned rest) {
    while (rest >= f) rest ^= f << (__builtin_clz(f) - __builtin_clz(rest));
    return rest == 0;
  };
  // Each factor of X^n + 1 that has the degree d also divides X^(2^d - 1) + 1.
  for (int degree = 1, found = 0; degree <= kMostCodimension && found < n; ++degree) {
    const int roots = std::gcd(n, (1 << degree) - 1);
    int missing = roots;
    for (const unsigned f : factors) {
      const int lower = 31 - __builtin_clz(f);
      missing -= degree % lower == 0 ? lower : 0;
    }
    for (unsigned f = (1U << degree) + 1; missing > 0; f += 2) {
      if (std::any_of(factors.begin(), factors.end(), [&](unsigned g) { return divides(g, f); })) {
        continue;
      }
      std::vector<int> quotient;
      unsigned rest = 1;
      for (int exponent = n - 1; exponent >= 0; --exponent) {
        rest *= 2;
        if (rest >> degree == 0) continue;
        rest ^= f;
        quotient.push_back(exponent);
      }
      if (rest != 1) continue;
      factors.push_back(f);
      cofactors.push_back(std::move(quotient));
      missing -= degree;
      found += degree;
    }
  }
  return cofactors;
}

// Under an element of odd order the checks split into components, one for each irreducible factor
// of X^order + 1. This is a random check from each of the small ones.
std::vector<Check> component_checks(const CheckAction& action, const Permutation& odd, int order,
                                    int dimension) {
  constexpr int kDraws = 6;  // one misses a component of dimension 1 half of the time
  std::vector<std::vector<int>> cofactors = small_cofactors(order);
  std::vector<Check> checks(cofactors.size(), Check(limbs_for(dimension)));
  FixedRandom random;
  for (int draw = 0; draw < kDraws; ++draw) {
    std::vector<Check> images(1, Check(limbs_for(dimension)));
    for (Limb& limb : images[0]) limb = random.next();
    images[0].back() &= low_bits(((dimension - 1) % kLimbBits) + 1);
    for (int k = 1; k < order; ++k) images.push_back(action.image(images.back(), odd));
    for (std::size_t k = 0; k < checks.size(); ++k) {
      check_interrupt();
      if (!is_zero_check(checks[k])) continue;
      for (const int exponent : cofactors[k]) {
        add_limbs(checks[k].data(), images[exponent].data(), limbs_for(dimension));
      }
    }
  }
  checks.erase(std::remove_if(checks.begin(), checks.end(), is_zero_check), checks.end());
  return checks;
}

}  // namespace

std::optional<Reduced> spun_checks(const Reduced& code, const Permutations& group,
                                   const Limb* check) {
  return CheckAction(code).spun({check, check + limbs_for(code.rows.rows())}, group);
}

BitMatrix small_span_checks(const Reduced& code, const Permutations& group) {
  const int dimension = code.rows.rows();
  BitMatrix chosen(0, dimension);
  if (dimension == 0) return chosen;
  Permutation odd = identity_permutation(code.rows.columns());
  int odd_order = 1;
  Permutations even;  // of orders 2^k
  for (const Permutation& p : group) {
    const int order = small_order(p);
    const int twos = order & -order;
    if (twos > 1) even.push_back(power_of(p, order / twos));
    if (order / twos <= odd_order) continue;
    odd = power_of(p, twos);
    odd_order = order / twos;
  }
  const CheckAction action(code);
  std::vector<std::pair<Check, Reduced>> spans;
  for (Check check : component_checks(action, odd, odd_order, dimension)) {
    // 1 + t is nilpotent, and its last nonzero image has the fewest images of its own.
    for (const Permutation& t : even) {
      for (Check next = check; !is_zero_check(next);) {
        check = std::exchange(next, action.image(next, t));
        add_limbs(next.data(), check.data(), chosen.limbs());
      }
    }
    if (auto span = action.spun(check, group)) spans.emplace_back(check, std::move(*span));
  }
  std::stable_sort(spans.begin(), spans.end(), [](const auto& a, const auto& b) {
    return a.second.pivots.size() > b.second.pivots.size();
  });
  for (auto each = spans.begin(); each != spans.end(); ++each) {
    const Reduced& span = each->second;
    const auto is_within = [&](auto other) {
      for (int row = 0; row < span.rows.rows(); ++row) {
        if (!test_bit(other.first.data(), span.pivots[row])) continue;
        add_limbs(other.first.data(), span.rows[row], chosen.limbs());
      }
      return is_zero_check(other.first);
    };
    if (std::none_of(each + 1, spans.end(), is_within)) {
      std::copy(each->first.begin(), each->first.end(), chosen.add_row());
    }
  }
  return chosen;
}

}  // namespace polarspectrum
