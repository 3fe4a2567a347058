#pragma once

#include <algorithm>
#include <utility>

#include "polarspectrum/interrupt.hpp"
#include "tree/search/walker.hpp"

namespace polarspectrum {

// Every nonzero word x of weight up to w_end, at mother length, once, in constant memory.
class WordStream {
 public:
  WordStream(Form form, int w_end, TreeOptions options = {})
      : plan_(std::move(form), w_end, without_symmetry(std::move(options))),
        walker_(plan_, &found_) {
    walker_.start(Subtree().text());
  }

  // One word in each row. It has none only when all have been given.
  BitMatrix next_batch() {
    constexpr std::size_t kBatchLimbs = std::size_t{1} << 15;
    constexpr Work kStride = 50'000;
    constexpr Work kPatience = 50'000'000;  // after which even a few words are worth handing over
    const Work until = walker_.work() + kPatience;
    while (found_.size() < kBatchLimbs && (found_.empty() || walker_.work() < until)) {
      check_interrupt();
      if (walker_.run(kStride) == 0) break;
    }
    const int size = plan_.tree.size();
    BitMatrix batch(static_cast<int>(found_.size()) / limbs_for(size), size);
    std::copy(found_.begin(), found_.end(), batch[0]);
    found_.clear();
    return batch;
  }

  void add_to(Statistics& statistics) const { walker_.add_to(statistics); }

 private:
  // Symmetry would leave words out.
  static TreeOptions without_symmetry(TreeOptions options) {
    options.symmetry = false;
    return options;
  }

  Plan plan_;
  std::vector<Limb> found_;
  Walker walker_;
};

}  // namespace polarspectrum
