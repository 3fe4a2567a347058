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

// The weight of x as sent, or -1 if it has a one at a shortened position.
inline int sent_weight(const Word* x, const std::vector<int>& copies) {
  int weight = 0;
  bool allowed = true;
  for_each_bit(x, words_for(static_cast<int>(copies.size())), [&](int j) {
    weight += copies[j];
    allowed = allowed && copies[j] != kShortened;
  });
  return allowed ? weight : -1;
}

// Calls visit(x) for every combination x = u G of the rows u, the zero word first.
template <class Visit>
void for_each_word(BitMatrix rows, Visit visit) {
  for (int row = 0; row < rows.rows(); ++row) polar_transform(rows[row], rows.columns());
  std::vector<Word> x(rows.words());
  visit(x);
  for (Word step = 1; step < Word{1} << rows.rows(); ++step) {
    add_words(x.data(), rows[__builtin_ctzll(step)], rows.words());
    visit(x);
  }
}

inline Counts brute_force(const Form& form, int w_end) {
  Counts counts;
  for_each_word(form.rows(), [&](const std::vector<Word>& x) {
    const int weight = sent_weight(x.data(), form.copies());
    if (weight <= w_end) ++counts[weight];
  });
  return counts;
}

// Counts as text, so that a failed comparison prints both sides.
inline std::string text(const Counts& counts) {
  std::ostringstream out;
  for (const auto& [weight, count] : counts) out << weight << ':' << count << ' ';
  return out.str();
}

}  // namespace polarspectrum::testing
