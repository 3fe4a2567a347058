#pragma once

#include <vector>

#include "tree/visit/visit.hpp"
#include "tree/ways/patterns.hpp"

namespace polarspectrum {

// Completes patterns to words by solving the node's checks for its free positions. The words of
// one pattern are one solution plus the kernel, which all patterns share.
class Completion {
 public:
  // One that `describes` serves the sieve.
  explicit Completion(Workspace& space, bool describes = false)
      : space_(space), describes_(describes) {}

  [[nodiscard]] double estimate(const Visit& visit, int patterns) const;

  // Eliminates the free columns, and returns the dimension of the kernel.
  int solve(const Visit& visit, const Patterns& patterns);
  [[nodiscard]] bool is_solved(int pattern) const;

  // After solve(): lists the words that are zero at the pins. False if they do not fit.
  bool list(const Visit& visit, const Patterns& patterns);
  // After solve(): gives the sieve the family of all the words. False if there is none.
  bool describe(const Visit& visit, const Patterns& patterns, Sieve& sieve);

 private:
  [[nodiscard]] bool tracks(const Visit& visit) const {
    return describes_ || visit.list != nullptr;
  }
  [[nodiscard]] int vector_limbs(const Visit& visit) const;
  // Calls each(position) for the free positions that vector `index` has become the sum of.
  template <class Each>
  int for_each_tracked(const Node& node, int index, Each each) const;
  [[nodiscard]] double solving_work(const Visit& visit, int patterns) const;
  void find_syndrome(const Visit& visit, Limb* syndrome);
  // Adds the entries of those positions.
  bool add_tracked(const Visit& visit, int index, Limb* entry);
  [[nodiscard]] Limb bits_at_pins(const Visit& visit, const Limb* entry);
  void find_kernel(const Visit& visit);
  bool clear_pins(const Visit& visit, Limb* entry, Limb& bits);

  Workspace& space_;
  bool describes_;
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
