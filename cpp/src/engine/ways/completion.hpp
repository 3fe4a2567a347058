#pragma once

#include <vector>

#include "engine/job.hpp"

namespace polarspectrum {

// Sets of paid positions to flip from the hard decision.
class Patterns {
 public:
  void clear() {
    prices_.clear();
    positions_.clear();
    ends_.assign(1, 0);
  }
  void add_position(int position) { positions_.push_back(position); }
  void close(int price) {
    prices_.push_back(price);
    ends_.push_back(static_cast<int>(positions_.size()));
  }

  [[nodiscard]] int size() const { return static_cast<int>(prices_.size()); }
  [[nodiscard]] int price(int index) const { return prices_[index]; }
  template <class Visit>
  void for_each_position(int index, Visit visit) const {
    for (int k = ends_[index]; k < ends_[index + 1]; ++k) visit(positions_[k]);
  }

 private:
  std::vector<int> prices_;
  std::vector<int> positions_;
  std::vector<int> ends_{0};
};

// Completes patterns to words by solving the node's checks for its free positions. The words of
// one pattern are one solution plus the kernel, which all patterns share.
class Completion {
 public:
  explicit Completion(Workspace& space) : space_(space) {}

  [[nodiscard]] double estimate(const Job& job, int patterns) const;

  // Eliminates the free columns, and returns the dimension of the kernel.
  int solve(const Job& job, const Patterns& patterns);
  [[nodiscard]] bool is_solved(int pattern) const;

  // After solve(): lists the words that are zero at the pins. False if they do not fit.
  bool list(const Job& job, const Patterns& patterns);

 private:
  [[nodiscard]] double solving_work(const Job& job, int patterns) const;
  void find_syndrome(const Job& job, Word* syndrome);
  // Adds the entries of the free positions that vector `index` has become the sum of.
  bool add_tracked(const Job& job, int index, Word* entry);
  [[nodiscard]] Word bits_at_pins(const Job& job, const Word* entry);
  void find_kernel(const Job& job);
  bool clear_pins(const Job& job, Word* entry, Word& bits);

  Workspace& space_;
  int free_count_ = 0;
  std::vector<int> free_positions_;
  std::vector<Word> syndrome_mask_;
  Planes vectors_{};
  Buffer<Word> storage_;
  std::vector<Word> scratch_;
  std::vector<Word> base_;
  std::vector<Word> entry_;
  std::vector<Word> kernel_;
  // The part of the kernel that is used up in clearing pins, and its bits at them.
  std::vector<Word> pin_clearers_;
  std::vector<Word> cleared_bits_;
};

}  // namespace polarspectrum
