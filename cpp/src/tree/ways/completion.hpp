#pragma once

#include <vector>

#include "tree/visit/visit.hpp"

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
  template <class Each>
  void for_each_position(int index, Each each) const {
    for (int k = ends_[index]; k < ends_[index + 1]; ++k) each(positions_[k]);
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

  [[nodiscard]] double estimate(const Visit& visit, int patterns) const;

  // Eliminates the free columns, and returns the dimension of the kernel.
  int solve(const Visit& visit, const Patterns& patterns);
  [[nodiscard]] bool is_solved(int pattern) const;

  // After solve(): lists the words that are zero at the pins. False if they do not fit.
  bool list(const Visit& visit, const Patterns& patterns);

 private:
  [[nodiscard]] double solving_work(const Visit& visit, int patterns) const;
  void find_syndrome(const Visit& visit, Limb* syndrome);
  // Adds the entries of the free positions that vector `index` has become the sum of.
  bool add_tracked(const Visit& visit, int index, Limb* entry);
  [[nodiscard]] Limb bits_at_pins(const Visit& visit, const Limb* entry);
  void find_kernel(const Visit& visit);
  bool clear_pins(const Visit& visit, Limb* entry, Limb& bits);

  Workspace& space_;
  int free_count_ = 0;
  std::vector<int> free_positions_;
  std::vector<Limb> syndrome_mask_;
  Planes vectors_{};
  Buffer<Limb> storage_;
  std::vector<Limb> scratch_;
  std::vector<Limb> base_;
  std::vector<Limb> entry_;
  std::vector<Limb> kernel_;
  // The part of the kernel that is used up in clearing pins, and its bits at them.
  std::vector<Limb> pin_clearers_;
  std::vector<Limb> cleared_bits_;
};

}  // namespace polarspectrum
