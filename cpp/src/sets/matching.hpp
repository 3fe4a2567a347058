#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "sets/pass.hpp"
#include "sets/sum_table.hpp"

namespace polarspectrum {

// One sweep under one mask: finds the words whose two sums agree under the mask. It keeps its
// memory from one sweep to the next.
class Matching {
 public:
  using Found = std::function<void(const Limb* word, int weight)>;

  Matching(const SetsPlan& plan, Found found);

  // Each of these three serves until the one before it is called again.
  void begin(const Pass& pass, int mask, const Sweep& sweep, const SweepLayout& layout);
  void begin_round(int slice, int round);
  // Looks up the streamed sums that begin with these rows, which are all but their tail.
  void probe(const int* first_rows);

  [[nodiscard]] int rounds(int slice) const { return SumTable::rounds(tabled_, contents(slice)); }

  Work work = 0;
  std::int64_t pairs = 0;

 private:
  [[nodiscard]] SumTable::Contents contents(int slice) const;
  void summarise_rows(const SweepLayout& layout);
  void confirm(int sum, std::uint32_t entry);
  void add_rows(std::uint32_t members, int count, bool backward, Limb* word) const;

  const SetsPlan& plan_;
  Found found_;
  int member_bits_;
  const Pass* pass_ = nullptr;
  int mask_ = 0;
  Sweep sweep_{};
  int bucket_bits_ = 0;
  int limbs_ = 0;  // of a filter
  int slice_ = 0;
  double cache_factor_ = 1;  // of its table
  RowSums streamed_;
  RowSums tabled_;  // numbers the rows from the other end
  SumTable table_;
  Summary offset_;  // of the set, with which every streamed sum begins
  std::vector<Summary> rows_;
  std::vector<Summary> reversed_rows_;

  const int* first_rows_ = nullptr;
  SumRun run_{};
  int confirmed_sum_ = -1;  // the one whose word is in `streamed_word_`
  std::vector<Limb> streamed_word_;
  std::vector<Limb> word_;
};

}  // namespace polarspectrum
