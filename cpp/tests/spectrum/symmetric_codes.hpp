#pragma once

// Seeded codes with a known group, random subcodes, and a run of a job in small steps.

#include <utility>

#include "brute_force.hpp"
#include "group/permutation.hpp"
#include "run/job.hpp"

namespace polarspectrum::testing {

struct SymmetricCode {
  Form form;
  Form subcode;  // which the group keeps too
  Permutations group;
};

// The vectors u of all images of the first `count` words.
inline BitMatrix spun(const BitMatrix& words, int count, const Permutations& group) {
  const int size = words.columns();
  std::vector<std::vector<Limb>> found(count);
  for (int row = 0; row < count; ++row) found[row].assign(words[row], words[row + 1]);
  BitMatrix rows(0, size);
  for (std::size_t next = 0; next < found.size(); ++next) {
    const std::vector<Limb> word = found[next];
    Limb* u = rows.add_row();
    std::copy(word.begin(), word.end(), u);
    polar_transform(u, size);
    for (const Permutation& p : group) {
      std::vector<Limb> image(word.size());
      for_each_bit(word.data(), words.limbs(), [&](int j) { flip_bit(image.data(), p[j]); });
      if (std::find(found.begin(), found.end(), image) == found.end()) found.push_back(image);
    }
  }
  return rows;
}

// Blocks that are shifted together, often with a multiplier, and each with copies of its own. The
// positions after the last block stay in place.
inline SymmetricCode symmetric_code(std::uint64_t seed) {
  constexpr int kMostDimension = 14;
  for (Random random(seed);;) {
    const int size = 8 << random.below(5);
    const int period = 2 + random.below(7);
    const int blocks = std::max(size / period - random.below(2), 1);
    Permutations group(2, identity_permutation(size));
    int multiplier = 1 + random.below(period);
    while (std::gcd(multiplier, period) != 1) ++multiplier;
    std::vector<int> copies(size, 1);
    for (int j = 0; j < blocks * period; ++j) {
      const int start = j / period * period;
      group[0][j] = start + ((j + 1) % period);
      group[1][j] = start + (j * multiplier % period);
      const int drawn = random.percent(75) ? 1 : random.below(4);
      copies[j] = j == start ? drawn : copies[start];
    }
    BitMatrix words(1 + random.below(3), size);
    const int density = 5 + random.below(45);
    for (int row = 0; row < words.rows(); ++row) {
      for (int j = 0; j < size; ++j) {
        if (random.percent(density)) flip_bit(words[row], j);
      }
    }
    Form form(spun(words, words.rows(), group), copies);
    if (form.dimension() > kMostDimension) continue;
    Form subcode(spun(words, random.below(words.rows() + 1), group), copies);
    return {std::move(form), std::move(subcode), std::move(group)};
  }
}

inline Counts brute_force_outside(const Form& form, const Form& subcode, int w_end) {
  Counts counts = brute_force(form, w_end);
  for (const auto& [weight, count] : brute_force(subcode, w_end)) {
    counts[weight] -= count;
    if (counts[weight] == 0) counts.erase(weight);
  }
  return counts;
}

// Hands back its parts after every step at first, as to a checkpoint.
inline Counts counted_in_steps(Job& job, int threads = 1) {
  JobState state = job.start();
  for (int step = 0; !state.parts.empty(); ++step) job.advance(state, step < 20 ? 0 : 1e9, threads);
  return job.finish(state);
}

}  // namespace polarspectrum::testing
