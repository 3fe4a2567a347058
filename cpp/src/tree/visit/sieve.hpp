#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "tree/nodes/node.hpp"
#include "tree/symmetry/symmetry.hpp"
#include "tree/visit/accumulator.hpp"

namespace polarspectrum {

// Counts the words that meet the late checks, among the images of a family of words of the code
// without them. With d pins before its node, a family has 2^d images: one for each choice of the
// pins' permutations, the last applied first.
//
// A family is a base word, plus any one of its solutions, plus any sum of its kernel vectors.
class Sieve {
 public:
  // More pins would save little of the search, and make the least step long.
  static constexpr int kMostPins = 12;

  Sieve(const std::vector<std::uint32_t>& columns, const TreeKernels& kernels, int w_end)
      : columns_(columns), kernels_(kernels), row_of_weight_(w_end + 1, -1) {}

  // In this order: begin, each kernel vector, the base, each solution, count.
  void begin(const Node& node);
  void add_position(int position) { add_place(node_->size, position); }
  void close_kernel_vector() {
    ends_.push_back(size_);
    ++nullity_;
  }
  // The node's word, after the left words on the way to it.
  void add_base(const Limb* word);
  void close_solution(int weight);
  void count(const Pins& pins, int doublings, Accumulator& accumulator);

  // Of testing a family whose vectors have this many positions in all.
  [[nodiscard]] double work(int doublings, double positions, double nullity,
                            double solutions) const;
  [[nodiscard]] double work(int doublings) const {
    return work(doublings, size_, nullity_, static_cast<double>(rows_.size()));
  }

  // For estimates: from now on it tests a few images, and notes the work of the others.
  void only_sample() { most_tested_ = kTabledMoves + 2; }
  [[nodiscard]] double skipped_work() const { return skipped_work_; }

 private:
  static constexpr int kTabledMoves = 4;
  static_assert(1 << kTabledMoves == kTabledImages);

  // Position p of a node of size n stands for all positions p + k n of the root, and is place n +
  // p.
  void add_place(int size, int position) {
    if (places_.size() == static_cast<std::size_t>(size_)) grow();
    places_[size_] = static_cast<std::uint16_t>(size + position);
    wraps_[size_++] = static_cast<std::uint16_t>(size - 1);
  }
  void grow();
  void tabulate(const Pins& pins, int doublings);

  const std::vector<std::uint32_t>& columns_;
  const TreeKernels& kernels_;
  Buffer<std::uint32_t> table_;
  std::vector<Symmetry::Map> tabled_maps_;

  int most_tested_ = kMostPins;
  double skipped_work_ = 0;

  const Node* node_ = nullptr;
  int nullity_ = 0;
  int size_ = 0;
  std::vector<std::uint16_t> places_;
  std::vector<std::uint16_t> wraps_;
  std::vector<int> ends_;
  std::vector<int> rows_;
  std::vector<int> weights_;  // of each row of tallies
  std::vector<int> row_of_weight_;
  std::vector<std::int64_t> tallies_;
  Buffer<std::uint32_t> pivots_;
};

}  // namespace polarspectrum
