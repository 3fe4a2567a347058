#include "group/finder.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

using Positions = std::vector<int>;

// Positions in cycles of one length, one cycle after the other, and those that a shift fixes.
struct Circulants {
  Positions moved;
  Positions border;
  int length = 1;
};

// For each primitive polynomial, the powers of its root, if `size` is that of a binary field.
// Stops when `each` returns true.
template <class Each>
bool any_field(int size, Each each) {
  if (size < 4 || (size & (size - 1)) != 0) return false;
  Positions powers;
  for (int modulus = size + 1; modulus < 2 * size; modulus += 2) {
    if (__builtin_parity(modulus) == 0) continue;  // 1 is a root
    powers.assign(1, 1);
    for (int x = 2; x != 1; x = std::min(2 * x, (2 * x) ^ modulus)) powers.push_back(x);
    if (static_cast<int>(powers.size()) == size - 1 && each(powers)) return true;
  }
  return false;
}

std::vector<int> divisors_of(int number) {
  std::vector<int> divisors;
  for (int d = 1; d <= number; ++d) {
    if (number % d == 0) divisors.push_back(d);
  }
  return divisors;
}

// The columns that may stand outside the circulants: a few at the ends, or one beside each block.
std::vector<Positions> usual_borders(int n) {
  constexpr int kMostFixed = 4;
  std::vector<Positions> borders;
  for (int count = 1; count <= kMostFixed && 3 * count <= n; ++count) {
    for (int ahead = 0; ahead <= count; ++ahead) {
      Positions& border = borders.emplace_back();
      for (int k = 0; k < count; ++k) border.push_back(k < ahead ? k : n - count + k);
    }
    if (count == 1 || n % count != 0) continue;
    for (const int first : {0, (n / count) - 1}) {
      Positions& border = borders.emplace_back();
      for (int j = first; j < n; j += n / count) border.push_back(j);
    }
    if (count == 2) borders.push_back({(n / 2) - 1, n / 2});
  }
  return borders;
}

class Finder {
 public:
  Finder(const std::vector<Verifier>& codes, int size)
      : codes_(codes), identity_(identity_permutation(size)), orbits_(identity_.size()) {}

  Permutations search(const Positions& order) {
    const int n = static_cast<int>(order.size());
    try_shifts(order, {}, true);
    for (const Positions& columns : usual_borders(n)) {
      Positions moved = order;
      for (auto k = columns.rbegin(); k != columns.rend(); ++k) moved.erase(moved.begin() + *k);
      try_shifts(moved, composed(columns, order), false);
    }
    // The field's elements as binary numbers: in the user's order, or as the columns were placed.
    Positions elements = order;
    if (n % 2 == 1) elements.insert(elements.begin(), -1);  // zero is not sent
    if (longest_.length < n - 1 && !try_binary_order(elements) && elements != identity_ &&
        n + 1 >= static_cast<int>(identity_.size())) {
      try_binary_order(identity_);
    }
    // The shifts that matter most come first, so that fewer of the others are needed.
    std::stable_sort(shifts_.begin(), shifts_.end(),
                     [](const auto& a, const auto& b) { return a.first > b.first; });
    for (const auto& [length, shift] : shifts_) add_if_it_joins(shift);
    if (longest_.length == 1) return found_;
    try_multipliers();
    try_projective();
    try_affine();
    return found_;
  }

 private:
  // The permutation that takes from[k] to to[k], and fixes the rest.
  [[nodiscard]] Permutation moving(const Positions& from, const Positions& to) const {
    Permutation p = identity_;
    for (std::size_t k = 0; k < from.size(); ++k) p[from[k]] = to[k];
    return p;
  }

  [[nodiscard]] bool may_keep(const Permutation& p) const {
    check_interrupt();
    return std::all_of(codes_.begin(), codes_.end(), [&](auto& code) { return code.may_keep(p); });
  }

  bool add(const Permutation& p) {
    if (!may_keep(p)) return false;
    if (std::find(found_.begin(), found_.end(), p) != found_.end()) return true;
    if (!std::all_of(codes_.begin(), codes_.end(), [&](auto& code) { return code.keeps(p); })) {
      return false;
    }
    found_.push_back(p);
    orbits_ = orbits_of(found_, static_cast<int>(p.size())).size();
    return true;
  }

  // Shifts that join no orbits are, as a rule, products of the others.
  void add_if_it_joins(const Permutation& p) {
    Permutations all = found_;
    all.push_back(p);
    if (orbits_of(all, static_cast<int>(p.size())).size() < orbits_) add(p);
  }

  // Rotates each run of `block` positions by `step`.
  bool try_shift(const Positions& moved, const Positions& border, int block, int step) {
    Positions to = moved;
    for (auto run = to.begin(); run != to.end(); run += block) {
      std::rotate(run, run + step, run + block);
    }
    Permutation p = moving(moved, to);
    if (!may_keep(p)) return false;
    const int length = block / step;
    if (length > longest_.length) {
      longest_ = {{}, border, length};
      for (std::size_t run = 0; run < moved.size(); run += block) {
        for (int first = 0; first < step; ++first) {
          for (int k = first; k < block; k += step) longest_.moved.push_back(moved[run + k]);
        }
      }
    }
    shifts_.emplace_back(length, std::move(p));
    return true;
  }

  // Blocks of circulants have a step of 1, and interleaved ones a single block. The rest are the
  // outer shifts of two or more dimensions.
  void try_shifts(const Positions& moved, const Positions& border, bool has_dimensions) {
    const int n = static_cast<int>(moved.size());
    const std::vector<int> divisors = divisors_of(n);
    for (const int block : divisors) {
      for (const int step : divisors) {
        if (step == block || (step > 1 && block < n && !has_dimensions)) break;
        if (block % step == 0 && try_shift(moved, border, block, step)) break;
      }
    }
  }

  // `elements` has the position of each number.
  bool try_binary_order(const Positions& elements) {
    const int size = static_cast<int>(elements.size());
    const Positions border(elements[0] < 0 ? 0 : 1, elements[0]);
    return any_field(size, [&](const Positions& powers) {
      return try_shift(composed(powers, elements), border, size - 1, 1);
    });
  }

  // Place i of cycle b goes to place a i of cycle b + r. The pairs (a, r) that keep the code are a
  // group, so one pair of each of its cosets is tried.
  void try_multipliers() {
    constexpr int kMostRotated = 2048;  // positions, since the work grows with their square
    const auto& [moved, border, length] = longest_;
    const int n = static_cast<int>(moved.size());
    const int turns = n <= kMostRotated ? n / length : 1;
    const auto product = [turns, size = length](int x, int y) {
      return ((x / turns) * (y / turns) % size * turns) + (((x % turns) + (y % turns)) % turns);
    };
    std::vector<int> group{turns};  // a pair is the number a * turns + r
    std::vector<char> is_settled(static_cast<std::size_t>(length) * turns);
    is_settled[turns] = 1;
    Positions to(n);
    for (int pair = turns; pair < length * turns; ++pair) {
      const int a = pair / turns;
      if (is_settled[pair] != 0 || std::gcd(a, length) != 1) continue;
      for (int first = 0; first < n; first += length) {
        const int target = (first + (pair % turns * length)) % n;
        for (int i = 0, place = 0; i < length;
             ++i, place += a - (place + a < length ? 0 : length)) {
          to[first + i] = moved[target + place];
        }
      }
      Permutation p = moving(moved, to);
      for (int b = 0; b < turns && static_cast<int>(border.size()) == turns; ++b) {
        p[border[b]] = border[(b + pair) % turns];
      }
      const bool is_kept = add(p);
      const std::vector<int> before = group;
      for (int power = pair; is_kept && std::count(before.begin(), before.end(), power) == 0;
           power = product(power, pair)) {
        for (const int member : before) group.push_back(product(member, power));
      }
      for (const int member : group) is_settled[product(member, pair)] = 1;
    }
  }

  // y -> -1/y on each cycle of prime length, with its border as infinity. In a double circulant
  // code, some of the squares, the other units, zero and infinity also go to the other cycle.
  void try_projective() {
    const auto& [moved, border, prime] = longest_;
    const int cycles = static_cast<int>(border.size());
    if (border.size() * prime != moved.size() || divisors_of(prime).size() != 2) return;
    std::vector<int> inverses(prime, 1);
    std::vector<int> kind(prime, 1);
    for (int y = 1; y < prime; ++y) {
      if (y > 1) inverses[y] = (prime - (prime / y)) * inverses[prime % y] % prime;
      kind[y * y % prime] = 0;
    }
    for (int crossing = 0; crossing < (cycles == 2 ? 16 : 1); ++crossing) {
      Permutation p = identity_;
      for (int b = 0; b < cycles; ++b) {
        const auto target = [&](int of_kind) { return b ^ (crossing >> of_kind & 1); };
        const int first = b * prime;
        for (int y = 1; y < prime; ++y) {
          p[moved[first + y]] = moved[((target(kind[y]) + 1) * prime) - inverses[y]];
        }
        p[moved[first]] = border[target(2)];
        p[border[b]] = moved[static_cast<std::size_t>(target(3)) * prime];
      }
      if (add(p)) return;
    }
  }

  // With place k of the cycle as the k-th power of a primitive element, and the border as zero:
  // x -> x + 1, and one linear map of the digits, which gives Reed-Muller codes all the others.
  void try_affine() {
    if (static_cast<int>(longest_.moved.size()) != longest_.length) return;
    const int size = longest_.length + 1;
    Positions elements(size);
    const auto adds = [&](int first, auto image) {
      Permutation p = identity_;
      for (int x = first; x < size; ++x) p[elements[x]] = elements[image(x)];
      return add(p);
    };
    any_field(size, [&](const Positions& powers) {
      for (int k = 0; k + 1 < size; ++k) elements[powers[k]] = longest_.moved[k];
      const bool is_extended = longest_.border.size() == 1;
      if (is_extended) elements[0] = longest_.border[0];
      const bool translates = is_extended && adds(0, [](int x) { return x ^ 1; });
      return adds(1, [](int x) { return x ^ (x % 2 * 2); }) || translates;
    });
  }

  const std::vector<Verifier>& codes_;
  Permutation identity_;
  Permutations found_;
  std::size_t orbits_;                               // of `found_`
  std::vector<std::pair<int, Permutation>> shifts_;  // that passed the quick test, by their order
  Circulants longest_;
};

}  // namespace

Permutations find_symmetries(const std::vector<Verifier>& codes, const std::vector<int>& order,
                             int mother_length) {
  return order.size() < 2 ? Permutations{} : Finder(codes, mother_length).search(order);
}

}  // namespace polarspectrum
