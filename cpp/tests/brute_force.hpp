#pragma once

// Seeded random codes, and their spectra by visiting every word.

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#include "polarspectrum/counts.hpp"
#include "polarspectrum/form.hpp"

namespace polarspectrum::testing {

// The standard's distributions differ between libraries; this draws the same codes everywhere.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}
  int below(int bound) { return static_cast<int>(engine_() % bound); }
  bool percent(int chance) { return below(100) < chance; }

 private:
  std::mt19937_64 engine_;
};

// Each of puncturing, shortening and repetition is absent, scattered, or a run at one end.
inline std::vector<int> random_copies(Random& random, int size) {
  std::vector<int> copies(size, 1);
  for (const int kind : {2, 0, kShortened}) {
    const int style = random.below(5);
    const int share = random.below(45);
    for (int j = 0; j < size; ++j) {
      const int from_end = kind == kShortened ? size - 1 - j : j;
      if ((style == 0 && random.percent(share)) || (style == 1 && 100 * from_end < share * size)) {
        copies[j] = kind == 2 ? 2 + random.below(3) : kind;
      }
    }
  }
  return copies;
}

// Rows led by an information set that is arbitrary or nearly polar, with no, few or many
// dynamic bits.
inline BitMatrix random_rows(Random& random, int size, int count) {
  const int noise = random.percent(35) ? 1000 : 1 + random.below(25);
  std::vector<int> merit(size);
  for (int i = 0; i < size; ++i) {
    merit[i] = (10 * __builtin_popcount(i)) + (10 * i / size) + random.below(noise);
  }
  std::vector<int> order(size);
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return merit[a] > merit[b]; });

  const int density = std::vector<int>{0, 5, 50}[random.below(3)];
  BitMatrix rows(count, size);
  for (int row = 0; row < count; ++row) {
    flip_bit(rows[row], order[row]);
    for (int i = order[row] + 1; i < size; ++i) {
      if (random.percent(density)) flip_bit(rows[row], i);
    }
  }
  return rows;
}

// A code of mother length up to 2^max_log_length and of dimension up to max_dimension.
inline Form random_form(std::uint64_t seed, int max_log_length = 7, int max_dimension = 14) {
  Random random(seed);
  const int log_length = random.below(max_log_length + 1);
  const int size = 1 << std::max(log_length, random.below(max_log_length + 1));
  const std::vector<int> copies = random_copies(random, size);
  // Shortening costs up to one dimension a position, so start high and come down.
  const int shortened = static_cast<int>(std::count(copies.begin(), copies.end(), kShortened));
  int count = std::min(size, random.below(std::min(size, max_dimension) + 1) + shortened);
  while (true) {
    Form form(random_rows(random, size, count), copies);
    if (form.dimension() <= max_dimension) return form;
    count -= form.dimension() - max_dimension;
  }
}

inline int random_w_end(Random& random, const Form& form) {
  const int most = random.percent(60) ? form.distance_floor() + 8 : form.length();
  return random.percent(10) ? form.length() : random.below(std::min(most, form.length()) + 1);
}

// The pure polar code of the rows i >= first whose index has at least `ones` ones.
inline Form polar_form(const std::vector<int>& copies, int ones, int first = 0) {
  BitMatrix rows(0, static_cast<int>(copies.size()));
  for (int i = first; i < rows.columns(); ++i) {
    if (__builtin_popcount(i) >= ones) flip_bit(rows.add_row(), i);
  }
  return {rows, copies};
}

// The coefficients of (1 + X)^n up to w_end.
inline Counts binomials(int n, int w_end) {
  Counts counts{{0, 1}};
  for (int w = 1; w <= w_end; ++w) counts[w] = counts[w - 1] * (n - w + 1) / w;
  return counts;
}

// The weight of x as sent, or -1 if it has a one at a shortened position.
int sent_weight(const Limb* x, const std::vector<int>& copies);

// Calls each(x) for every combination x = u G of the rows u, the zero word first.
template <class Each>
void for_each_word(BitMatrix rows, Each each) {
  for (int row = 0; row < rows.rows(); ++row) polar_transform(rows[row], rows.columns());
  std::vector<Limb> x(rows.limbs());
  each(x);
  for (Limb step = 1; step < Limb{1} << rows.rows(); ++step) {
    add_limbs(x.data(), rows[__builtin_ctzll(step)], rows.limbs());
    each(x);
  }
}

Counts brute_force(const Form& form, int w_end);

// Counts as text, so that a failed comparison prints both sides.
inline std::string text(const Counts& counts) {
  std::ostringstream out;
  for (const auto& [weight, count] : counts) out << weight << ':' << count << ' ';
  return out.str();
}

}  // namespace polarspectrum::testing
