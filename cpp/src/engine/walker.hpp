#pragma once

#include <vector>

#include "engine/part.hpp"
#include "engine/plan.hpp"
#include "engine/solver.hpp"

namespace polarspectrum {

// One thread's depth-first walk over the prefixes of u. It hands each node to the solver, and
// splits those that are too large for one step. It can stop between any two steps, and give away
// what it has not yet walked.
class Walker {
 public:
  // Counts, or appends each word x to `words` if that is given.
  explicit Walker(const Plan& plan, std::vector<Word>* words = nullptr);

  // Begins a part, once the last is done. Throws std::invalid_argument if it is none of this code.
  void start(const Part& part);

  // Walks on for about this much work. Returns whether anything is left.
  bool run(Work work);

  // The prefixes that wait to be walked.
  [[nodiscard]] int waiting() const;
  // Gives all of them away, the shortest first, or only some of the shortest.
  void give_all(std::vector<Part>& parts);
  void give_some(std::vector<Part>& parts);
  // Calls take(length, least weight, maker of the part) for each, and drops them all.
  template <class Take>
  void give_each(Take take) {
    for (int k = 0; k < depth_; ++k) {
      for (Frame& frame = frames_[k]; frame.next < frame.end; ++frame.next) {
        take(frame.node->end(), plan_.tree.w_end() - frame.list.budget(frame.next),
             [&] { return part_at(frame); });
      }
    }
    pop_finished();
  }

  // The least weight of a word in a part.
  int least_weight(const Part& part);

  void limit_steps(double work) { solver_.limit_steps(work); }

  Tally& tally() { return space_.tally; }
  [[nodiscard]] Work work() const { return space_.work; }
  [[nodiscard]] std::int64_t visits() const { return solver_.visits(); }

 private:
  // A listed node on the current path, with the entries [next, end) still to follow.
  struct Frame {
    Node* node = nullptr;
    WordList list;
    int next = 0;
    int end = 0;
    int doublings = 0;
    bool leads = false;  // the prefix before it is zero
  };

  [[nodiscard]] bool is_counted(const Node& node) const {
    return words_ == nullptr && node.end() == root_.size;
  }
  Visit follow(const Part& part);
  void pin_after(int first_one);
  void step();
  void enter(Visit visit);
  bool count_leading(const Visit& visit);
  bool list(Visit visit);
  Visit left_child(const Visit& visit);
  [[nodiscard]] Part part_at(const Frame& frame) const;
  void pop_finished();

  const Plan& plan_;
  std::vector<Word>* words_;
  Workspace space_;
  Solver solver_;
  Arena arena_;
  Node root_;
  std::vector<Frame> frames_;
  int depth_ = 0;
  int floor_ = 0;  // frames below belong to an enclosing try
  WordList listed_;
  std::size_t words_held_ = 0;
  std::vector<Word> first_state_;
};

}  // namespace polarspectrum
