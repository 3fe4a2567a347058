#include "decode/list_decoder.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>

#include "polarspectrum/interrupt.hpp"
#include "simd/buffer.hpp"

namespace polarspectrum {

constexpr int kManyPaths = 1024;

int checked_list_size(const SearchedCode& code, std::int64_t list_size) {
  const std::int64_t used =
      std::min(list_size, std::int64_t{1} << std::min(code.rows().rows(), 62));
  if (const std::int64_t most = kMostListCells / std::max(code.size(), 32);
      used < 1 || used > most) {
    throw std::invalid_argument("list_size must be from 1 to " + std::to_string(most) +
                                " at mother length " + std::to_string(code.size()) + ", not " +
                                std::to_string(list_size));
  }
  return static_cast<int>(used);
}

template <class Llr>
ListDecoder<Llr>::ListDecoder(const SearchedCode& code, int list_size, Ties ties)
    : code_(code),
      list_size_(list_size),
      ties_(ties),
      limbs_(limbs_for(code.size())),
      levels_(__builtin_ctz(code.size()) + 1) {}

template <class Llr>
Decoded ListDecoder<Llr>::decode(const Llr* llrs, double budget) {
  budget_ = budget;
  paths_ = {{0, 0}};
  slots_.assign(limbs_, 0);
  free_slots_.clear();
  levels_.back().llrs.assign(llrs, llrs + code_.size());
  visit(static_cast<int>(levels_.size()) - 1, 0);

  std::stable_sort(paths_.begin(), paths_.end(),
                   [](const Path& a, const Path& b) { return a.metric < b.metric; });
  for (const Path& path : paths_) {
    if (code_.passes_late_checks(u_in(path.slot))) return {u_in(path.slot), path.metric, true};
  }
  return paths_.empty() ? Decoded{} : Decoded{u_in(paths_[0].slot), paths_[0].metric, false};
}

template <class Llr>
void ListDecoder<Llr>::visit(int level, int first) {
  // With a million paths, one bit takes tens of milliseconds, and so does each loop below.
  const auto check_if_slow = [this] {
    if (paths() >= kManyPaths) check_interrupt();
  };
  check_if_slow();
  if (level == 0) return code_.row_at(first) < 0 ? decide_frozen(first) : decide_free(first);
  if (level == 4) check_interrupt();
  Level& here = levels_[level];
  Level& child = levels_[level - 1];
  const int half = 1 << (level - 1);

  Llr* out = at_least(child.llrs, paths() * half);
  for (int p = 0; p < paths(); ++p, out += half) {
    const Llr* in = &here.llrs[2 * half * p];
    for (int j = 0; j < half; ++j) {
      out[j] = std::max(std::min(in[j], in[half + j]), -std::max(in[j], in[half + j]));
    }
  }
  visit(level - 1, first);
  here.left_word.swap(child.word);
  here.left_origin.swap(child.origin);
  check_if_slow();

  out = at_least(child.llrs, paths() * half);
  for (int p = 0; p < paths(); ++p, out += half) {
    const Llr* in = &here.llrs[2 * half * here.left_origin[p]];
    const std::uint8_t* left = &here.left_word[half * p];
    for (int j = 0; j < half; ++j) out[j] = in[half + j] + (in[j] * Llr(1 - (2 * left[j])));
  }
  visit(level - 1, first + half);
  check_if_slow();

  std::uint8_t* word = at_least(here.word, 2 * half * paths());
  int* origin = at_least(here.origin, paths());
  for (int p = 0; p < paths(); ++p, word += 2 * half) {
    const std::uint8_t* left = &here.left_word[half * child.origin[p]];
    const std::uint8_t* right = &child.word[half * p];
    origin[p] = here.left_origin[child.origin[p]];
    for (int j = 0; j < half; ++j) {
      word[j] = left[j] ^ right[j];
      word[half + j] = right[j];
    }
  }
}

template <class Llr>
void ListDecoder<Llr>::decide_frozen(int i) {
  Level& leaf = levels_[0];
  std::uint8_t* bits = at_least(leaf.word, paths());
  int* origin = at_least(leaf.origin, paths());
  int kept = 0;
  for (int p = 0; p < paths(); ++p) {
    Path path = paths_[p];
    const int bit = static_cast<int>(test_bit(u_in(path.slot), i));
    path.metric += std::max(leaf.llrs[p] * Llr((2 * bit) - 1), Llr{0});
    if (path.metric > budget_) {
      free_slots_.push_back(path.slot);
      continue;
    }
    bits[kept] = bit;
    origin[kept] = p;
    paths_[kept++] = path;
  }
  paths_.resize(kept);
}

template <class Llr>
void ListDecoder<Llr>::decide_free(int i) {
  Level& leaf = levels_[0];
  metrics_.resize(2 * paths());
  for (int p = 0; p < paths(); ++p) {
    metrics_[2 * p] = paths_[p].metric + std::max(-leaf.llrs[p], Llr{0});
    metrics_[(2 * p) + 1] = paths_[p].metric + std::max(leaf.llrs[p], Llr{0});
  }
  mark_survivors();
  for (int p = 0; p < paths(); ++p) {
    if ((survives_[2 * p] | survives_[(2 * p) + 1]) == 0) free_slots_.push_back(paths_[p].slot);
  }
  const Limb* row = code_.rows()[code_.row_at(i)];
  const int from = i / kLimbBits;
  std::uint8_t* bits = at_least(leaf.word, 2 * paths());
  int* origin = at_least(leaf.origin, 2 * paths());
  next_paths_.clear();
  for (int child = 0; child < 2 * paths(); ++child) {
    if (survives_[child] == 0) continue;
    int slot = paths_[child / 2].slot;
    if (child % 2 == 1) {
      if (survives_[child - 1] != 0) slot = copy_of(slot);
      add_limbs(u_in(slot) + from, row + from, limbs_ - from);
    }
    *bits++ = child % 2;
    *origin++ = child / 2;
    next_paths_.push_back({metrics_[child], slot});
  }
  paths_.swap(next_paths_);
}

template <class Llr>
void ListDecoder<Llr>::mark_survivors() {
  // Mostly each path keeps its better child, which needs no ranking.
  double worst_better = 0;
  double too_dear = std::numeric_limits<double>::infinity();
  if (2 * paths() > list_size_) {
    for (int p = 0; p < paths(); ++p) {
      worst_better = std::max(worst_better, paths_[p].metric);
      too_dear = std::min(too_dear, std::max(metrics_[2 * p], metrics_[(2 * p) + 1]));
    }
    if (paths() < list_size_ || too_dear <= worst_better) {
      ranked_ = metrics_;
      std::nth_element(ranked_.begin(), ranked_.begin() + list_size_, ranked_.end());
      too_dear = ranked_[list_size_];
    }
  }
  survives_.resize(metrics_.size());
  int count = 0;
  for (int child = 0; child < 2 * paths(); ++child) {
    survives_[child] =
        static_cast<std::uint8_t>(metrics_[child] < too_dear && metrics_[child] <= budget_);
    count += survives_[child];
  }
  if (too_dear > budget_ || (ties_ == Ties::kDrop && count > 0)) return;
  for (int child = 0; child < 2 * paths() && count < list_size_; ++child) {
    if (metrics_[child] != too_dear) continue;
    survives_[child] = 1;
    ++count;
  }
}

template <class Llr>
int ListDecoder<Llr>::copy_of(int slot) {
  if (free_slots_.empty()) {
    free_slots_.push_back(static_cast<int>(slots_.size() / limbs_));
    slots_.resize(slots_.size() + limbs_);
  }
  const int copy = free_slots_.back();
  free_slots_.pop_back();
  copy_limbs(u_in(slot), limbs_, u_in(copy));
  return copy;
}

template class ListDecoder<float>;
template class ListDecoder<double>;

}  // namespace polarspectrum
