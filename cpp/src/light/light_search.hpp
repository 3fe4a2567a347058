#pragma once

#include <memory>
#include <optional>
#include <random>
#include <vector>

#include "code/subcode.hpp"
#include "group/symmetries.hpp"
#include "light/stern.hpp"

namespace polarspectrum {

// A random search for the lightest word of a code, or the lightest outside a subcode. It proves
// nothing but that its word exists. One seed and one total of work always give one word.
class LightSearch {
 public:
  // Begins with the lightest row of the form. Throws std::invalid_argument.
  LightSearch(Form form, const Form* outside, std::uint64_t seed,
              std::shared_ptr<const Symmetries> symmetries = {});

  // A step is taken only once it is paid for, so a long code's first ones may take many calls.
  void search(Work work);

  // Nothing if there is no such word at all.
  [[nodiscard]] std::optional<int> weight() const { return weight_; }
  // The word x at mother length. It is zero where nothing is sent.
  [[nodiscard]] const std::vector<Limb>& word() const { return word_; }

  // Any one word up to this weight would most likely have been met by now. An estimate.
  [[nodiscard]] int reach() const { return whole_.search ? whole_.search->reach(whole_.spent) : 0; }

 private:
  // The whole code and its subcodes each get half of the work.
  struct Lane {
    std::unique_ptr<SternSearch> search;
    Work spent = 0;
  };

  Work offer(const Limb* x, int weight);
  Form draw_tail();
  Permutation draw_symmetry();
  void draw_subcode();

  Form form_;
  std::optional<Subcode> outside_;
  std::shared_ptr<const Symmetries> symmetries_;
  std::mt19937_64 random_;
  int floor_;
  int step_;
  Work granted_ = 0;
  Lane whole_;
  Lane subcodes_;
  Work subcode_ends_ = 0;

  std::optional<int> weight_;
  std::vector<Limb> word_;
  int w_end_ = kMaxLength;  // of the words that would be better
};

}  // namespace polarspectrum
