#pragma once

#include <vector>

#include "sparse/sparse_checks.hpp"

namespace polarspectrum {

// A word that grows along its unsatisfied checks: a stack of decided positions. It stands for all
// the words that agree with them.
class Growth {
 public:
  struct Decision {
    int position;
    bool is_one;
  };

  Growth(const SparseChecks& checks, int w_end);

  [[nodiscard]] bool is_open(int position) const;
  void decide(Decision decision);
  void undo();

  // The position to branch on. If there is none, no word up to w_end has a further one. It may
  // decide zeros that all such words have.
  int next_position();

  // Whether the ones so far are a word up to w_end.
  bool is_word();

  [[nodiscard]] const std::vector<Decision>& decisions() const { return decisions_; }
  [[nodiscard]] const std::vector<int>& ones() const { return ones_; }
  [[nodiscard]] int weight() const { return weight_; }
  [[nodiscard]] int unsatisfied() const { return static_cast<int>(unsatisfied_.size()); }
  [[nodiscard]] Work work() const { return work_; }

 private:
  void toggle(int position);
  int next_start();
  int next_in(int check, int slack);

  const SparseChecks& checks_;
  int w_end_;
  int least_copies_ = kMaxLength;
  std::vector<int> inverses_;  // of the numbers of hits, in the units of the bound

  std::vector<Decision> decisions_;
  std::vector<int> ones_;
  int weight_ = 0;
  std::vector<int> hits_;  // the unsatisfied checks at each position; negative unless it is open
  std::vector<int> unsatisfied_;
  std::vector<int> places_;  // of each check in that list, or -1
  std::vector<int> shares_;  // of each unsatisfied check in the bound
  std::vector<Limb> syndrome_;
  Work work_ = 0;
};

}  // namespace polarspectrum
