#include "group/permutation.hpp"

#include <algorithm>
#include <charconv>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "run/job.hpp"

namespace polarspectrum {
namespace {

bool are_distinct_positions(const std::vector<int>& list, int size) {
  std::vector<char> is_taken(size);
  return std::all_of(list.begin(), list.end(), [&](int j) {
    return j >= 0 && j < size && std::exchange(is_taken[j], 1) == 0;
  });
}

// Nearly uniform elements of the group, by product replacement with an accumulator.
Permutations random_elements(const Permutations& generators, int count) {
  const std::size_t slots = generators.size() + 6;
  Permutations state;
  for (std::size_t k = 0; k < slots; ++k) state.push_back(generators[k % generators.size()]);
  FixedRandom random;
  Permutation product = state[0];
  Permutations elements;
  for (int step = -8 * static_cast<int>(slots); step < count; ++step) {
    const std::size_t changed = random.next() % slots;
    const std::size_t other = (changed + 1 + (random.next() % (slots - 1))) % slots;
    state[changed] = composed(state[changed], state[other]);
    product = composed(product, state[changed]);
    if (step >= 0) elements.push_back(product);
  }
  return elements;
}

}  // namespace

Permutation identity_permutation(int size) {
  Permutation p(size);
  std::iota(p.begin(), p.end(), 0);
  return p;
}

bool is_permutation(const std::vector<int>& images, int size) {
  return static_cast<int>(images.size()) == size && are_distinct_positions(images, size);
}

Permutation inverse(const Permutation& p) {
  Permutation back(p.size());
  for (std::size_t j = 0; j < p.size(); ++j) back[p[j]] = static_cast<int>(j);
  return back;
}

Permutation composed(const Permutation& first, const Permutation& second) {
  Permutation both = first;
  for (int& j : both) j = second[j];
  return both;
}

std::vector<std::vector<int>> orbits_of(const Permutations& generators, int size) {
  std::vector<std::vector<int>> orbits;
  std::vector<char> is_reached(size);
  for (int start = 0; start < size; ++start) {
    if (std::exchange(is_reached[start], 1) != 0) continue;
    std::vector<int>& orbit = orbits.emplace_back(1, start);
    for (std::size_t k = 0; k < orbit.size(); ++k) {
      for (const Permutation& p : generators) {
        if (std::exchange(is_reached[p[orbit[k]]], 1) == 0) orbit.push_back(p[orbit[k]]);
      }
    }
  }
  return orbits;
}

// Schreier's generators, of random elements: each is followed by the way back to `position`.
Permutations stabiliser_of(const Permutations& generators, int position) {
  constexpr int kDrawn = 24;
  constexpr int kSteps = 8;  // besides the generators, so that the ways back are short
  // So many miss a subgroup of index 2 once in 256 times. Later ones are kept if they join orbits.
  constexpr std::size_t kAlwaysKept = 8;
  if (generators.empty()) return {};
  const int size = static_cast<int>(generators[0].size());
  Permutations steps = random_elements(generators, kDrawn + kSteps);
  const Permutations elements(steps.begin() + kSteps, steps.end());
  steps.resize(kSteps);
  steps.insert(steps.end(), generators.begin(), generators.end());
  Permutations steps_back;
  for (const Permutation& p : steps) steps_back.push_back(inverse(p));
  std::vector<int> step_to(size, -1);
  std::vector<int> orbit{position};
  for (std::size_t k = 0; k < orbit.size(); ++k) {
    for (int step = 0; step < static_cast<int>(steps.size()); ++step) {
      const int image = steps[step][orbit[k]];
      if (image == position || step_to[image] >= 0) continue;
      step_to[image] = step;
      orbit.push_back(image);
    }
  }
  const Permutation identity = identity_permutation(size);
  Permutations kept;
  std::size_t orbits = identity.size();
  for (Permutation p : elements) {
    while (p[position] != position) p = composed(p, steps_back[step_to[p[position]]]);
    if (p == identity || std::find(kept.begin(), kept.end(), p) != kept.end()) continue;
    kept.push_back(std::move(p));
    const std::size_t before = std::exchange(orbits, orbits_of(kept, size).size());
    if (kept.size() > kAlwaysKept && orbits == before) kept.pop_back();
  }
  return kept;
}

std::string text_of(const std::vector<std::vector<int>>& lists) {
  std::string text;
  for (const std::vector<int>& list : lists) {
    for (std::size_t first = 0, last = 0; first < list.size(); first = ++last) {
      while (last + 1 < list.size() && list[last + 1] == list[last] + 1) ++last;
      if (!text.empty()) text += first == 0 ? '/' : '.';
      text += std::to_string(list[first]);
      if (last > first) text += '-' + std::to_string(list[last]);
    }
  }
  return text;
}

std::vector<std::vector<int>> positions_from_text(const std::string& text, int size) {
  const auto require = [&](bool holds) {
    if (holds) return;
    throw std::invalid_argument(in_quotes(text) + " does not list distinct positions below " +
                                std::to_string(size));
  };
  const char* at = text.data();
  const char* const end = at + text.size();
  const auto number = [&] {
    int value = -1;
    at = std::from_chars(at, end, value).ptr;
    require(value >= 0 && value < size);
    return value;
  };
  const auto skips = [&](char mark) {
    const bool is_there = at != end && *at == mark;
    if (is_there) ++at;
    return is_there;
  };
  std::vector<std::vector<int>> lists;
  for (bool has_list = at != end; has_list; has_list = skips('/')) {
    std::vector<int>& list = lists.emplace_back();
    for (bool has_run = true; has_run; has_run = skips('.')) {
      const int first = number();
      const int last = skips('-') ? number() : first;
      require(first <= last && static_cast<int>(list.size()) + last - first < size);
      for (int j = first; j <= last; ++j) list.push_back(j);
    }
    require(are_distinct_positions(list, size));
  }
  require(at == end);
  return lists;
}

Permutations permutations_from_text(const std::string& text, int size) {
  Permutations lists = positions_from_text(text, size);
  for (const Permutation& p : lists) {
    if (static_cast<int>(p.size()) == size) continue;
    throw std::invalid_argument(in_quotes(text) + " does not list permutations of " +
                                std::to_string(size) + " positions");
  }
  return lists;
}

}  // namespace polarspectrum
