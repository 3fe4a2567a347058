// Algorithm 1 of the paper. Its two loops, over stages and over prefixes, are tiled: each prefix
// of the list goes through a block of stages before the next does. The cosets evaluated are the
// same, and only the few paths under way need messages of their own.

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

#include "code/patterns.hpp"
#include "paper/coset_tree.hpp"
#include "paper/cursor.hpp"
#include "paper/meter.hpp"
#include "paper/path.hpp"
#include "paper/prefix_list.hpp"
#include "polarspectrum/paper.hpp"
#include "run/job.hpp"

namespace polarspectrum {
namespace paper {
namespace {

// The paper's s: the last frozen bit that shortening does not fix already, or 0 if there is none.
// Bits that puncturing makes incapable are frozen in a Form, so none comes after s.
int last_stage(const Form& form, const std::vector<bool>& is_information) {
  const std::vector<int> distances = coset_distances(form.copies());
  int s = form.mother_length() - 1;
  while (s > 0 && (is_information[s] || distances[s] > kMaxLength)) --s;
  return s;
}

class ListAlgorithm {
 public:
  ListAlgorithm(const Form& form, int w_end, const ListLimits& limits)
      : form_(form),
        w_end_(checked_w_end(w_end, form.length())),
        // Beyond this a layer could outgrow its 32-bit indices.
        memory_limit_(std::min<std::uint64_t>(limits.memory_bytes, sizeof(Prefix) * UINT32_MAX)),
        meter_(limits.seconds),
        tree_(meter_),
        is_information_(form.mother_length()),
        totals_(w_end_ + 1) {
    for (const int pivot : form.pivots()) is_information_[pivot] = true;
  }

  ListResult run() {
    const int s = last_stage(form_, is_information_);
    list_sizes_.assign(s + 1, 0);
    list_.reserve((s / kBlockBits) + 1);
    list_.emplace_back().push_back(Prefix{});  // the empty prefix

    for (int first = 0; first <= s; first += kBlockBits) {
      const int block = first / kBlockBits;
      const int last = std::min(first + kBlockBits - 1, s);
      Cursor cursor(form_, list_, block, meter_);
      if (last < s) list_.emplace_back();
      for (std::size_t l = 0; l < list_[block].size(); ++l) {
        paths_.assign(1, cursor.load(l));
        for (int i = first; i <= last && !paths_.empty(); ++i) stage(i, cursor.row(i));
        if (last < s) {
          store_paths(l, last);
        } else {
          for (const Path& path : paths_) add_rwef(cursor.coset(path, s + 1), path.weight);
        }
      }
      if (last < s) stored_ -= drop_dead_ends(list_);
    }

    Counts counts;
    for (int w = 0; w <= w_end_; ++w) {
      if (totals_[w] != 0) counts[w] = totals_[w];
    }
    return {std::move(counts), std::move(list_sizes_), meter_.operations()};
  }

 private:
  // Extends each path by u_i, in both ways at an information bit, and discards the cosets with
  // w* > w_end. `row` is what a one at an information bit adds to u.
  void stage(int i, Block row) {
    const int k = i % kBlockBits;
    const int size = std::min(form_.mother_length(), kBlockBits);
    const bool forks = is_information_[i];
    const std::size_t before = paths_.size();
    const std::size_t evaluated = forks ? 2 * before : before;
    list_sizes_[i] += evaluated;
    meter_.add((before * Path::node_rules(k, size)) + (2 * evaluated));
    if (evaluated > paths_.capacity()) {
      check_memory(i, evaluated * sizeof(Path));
      paths_.reserve(evaluated);
    }

    // Backwards, so that the end of the vector holds only paths that are done with this stage.
    for (std::size_t l = before; l-- > 0;) {
      Path& path = paths_[l];
      path.pass_messages(k, size);
      if (forks && path.weight_with(true) <= w_end_) {
        Path& copy = paths_.emplace_back(path);
        copy.weight = path.weight_with(true);
        copy.u ^= row;
      }
      path.weight = path.weight_with(((path.u >> k) & 1) != 0);
      if (path.weight > w_end_) {
        path = paths_.back();
        paths_.pop_back();
      }
    }
  }

  void store_paths(std::size_t parent, int i) {
    check_memory(i, paths_.size() * sizeof(Prefix));
    for (const Path& path : paths_) {
      list_.back().push_back(
          {static_cast<std::uint32_t>(parent), path.u, static_cast<std::uint16_t>(path.weight)});
    }
    stored_ += paths_.size();
  }

  void add_rwef(const Coset& coset, int lightest) {
    const Polynomial<BigInt>& rwef = tree_.enumerate(coset, w_end_, w_end_ - lightest);
    for (int k = 0; k < rwef.size; ++k) totals_[lightest + k] += rwef.terms[k];
    meter_.add(rwef.size);
  }

  void check_memory(int i, std::uint64_t more_bytes) const {
    const std::uint64_t held = (stored_ * sizeof(Prefix)) + (paths_.capacity() * sizeof(Path));
    if (held + more_bytes <= memory_limit_) return;
    throw MemoryLimitError("the list would pass the memory limit of " +
                           std::to_string(memory_limit_) + " bytes at stage " + std::to_string(i) +
                           " of " + std::to_string(list_sizes_.size() - 1) +
                           ", where its size is at least " + std::to_string(list_sizes_[i]));
  }

  const Form& form_;
  int w_end_;
  std::uint64_t memory_limit_;
  Meter meter_;
  CosetTree tree_;
  std::vector<bool> is_information_;
  PrefixList list_;
  std::uint64_t stored_ = 1;  // prefixes in all layers of the list
  std::vector<Path> paths_;   // the descendants of one stored prefix
  std::vector<std::uint64_t> list_sizes_;
  std::vector<BigInt> totals_;
};

}  // namespace
}  // namespace paper

std::uint64_t ListResult::cosets() const {
  return std::accumulate(list_sizes.begin(), list_sizes.end(), std::uint64_t{0});
}

ListResult list_counts(const Form& form, int w_end, const ListLimits& limits) {
  check_seconds(limits.seconds);
  return paper::ListAlgorithm(form, w_end, limits).run();
}

}  // namespace polarspectrum
