#pragma once

// Stern's matching on an information set that moves by swaps of pivots, as Canteaut and Chabaud's.

#include <array>
#include <cstdint>
#include <functional>
#include <random>
#include <vector>

#include "run/work.hpp"
#include "sets/sent_code.hpp"
#include "sets/sum_table.hpp"

namespace polarspectrum {

class SternSearch {
 public:
  // Takes a nonzero word x at mother length, and may be given it again. Returns its own work.
  using Found = std::function<Work(const Limb* x, int weight)>;

  // What it takes to make a search of this form.
  static Work setup_work(const Form& form);

  // The code must have a nonzero word.
  SternSearch(SentCode code, std::uint64_t seed);

  // Tries one more information set for words up to `w_end`, which `found` may lower meanwhile.
  Work step(const int& w_end, const Found& found);

  // The greatest weight at which this much work would most likely meet any one word. An estimate.
  [[nodiscard]] int reach(Work work) const;

 private:
  // Sums of up to `size` among `rows` rows meet those of as many other rows, if they agree on
  // `window` columns.
  struct Shape {
    int size = 1;
    int rows = 1;
    int window = 0;
    int swaps = 1;
    double work = 0;
  };

  void shuffle_first(std::vector<int>& items, int count);
  int below(int bound) { return static_cast<int>(random_() % bound); }
  void aim_at(int w_end);
  void swap_pivot();
  void draw_halves();
  Work confirm(std::uint32_t left, std::uint32_t right, const int& w_end, const Found& found);

  const SetsKernels& kernels_;
  SentCode code_;
  std::mt19937_64 random_;
  // The generator is a one at pivots_[row], and rest_[row] on the columns others_.
  BitMatrix rest_;
  std::vector<int> pivots_;
  std::vector<int> others_;
  std::vector<int> order_;  // of the rows: the left half, then the right

  int aim_ = -1;
  int most_ones_ = 0;  // of a word of weight aim_
  int filter_limbs_ = 1;
  int filter_limit_ = 0;
  Shape shape_;
  std::array<RowSums, 2> halves_;
  SumTable table_;
  std::vector<Summary> summaries_;
  std::vector<Limb> sum_;
};

}  // namespace polarspectrum
