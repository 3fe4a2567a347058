#pragma once

#include <vector>

#include "tree/search/answerer.hpp"
#include "tree/search/plan.hpp"
#include "tree/search/subtree.hpp"

namespace polarspectrum {

// One thread's depth-first walk over the prefixes of u. It hands each node to the answerer, and
// splits those that are too large for one step.
class Walker final : public Worker {
 public:
  // Counts, or hands each nonzero word to `words` if that is given.
  explicit Walker(const TreePlan& plan, WordSink words = {});

  void start(const Part& part) override;
  int run(Work work) override;
  void give(Share share, const Receiver& receiver) override;
  Counts take_counts() override;
  Stratum stratum_of(const Part& part) override;
  void limit_steps(double work) override;
  [[nodiscard]] double skipped_work() const override {
    return space_.sieve ? space_.sieve->skipped_work() : 0;
  }
  [[nodiscard]] Work work() const override { return space_.work; }
  void add_to(Statistics& statistics) const override;

 private:
  // A listed node on the current path, with the entries [next, end) still to follow.
  struct Fork {
    Node* node = nullptr;
    WordList list;
    int next = 0;
    int end = 0;
    int doublings = 0;
    bool leads = false;  // the prefix before it is zero
  };

  [[nodiscard]] bool is_counted(const Node& node) const {
    return !words_ && node.end() == root_.size;
  }
  Query follow(const Subtree& part);
  void pin_after(int first_one);
  void step();
  void enter(Query query);
  bool count_leading(const Query& query);
  bool list(Query query);
  Query left_child(const Query& query);
  [[nodiscard]] Subtree subtree_at(const Fork& fork) const;
  [[nodiscard]] Stratum stratum(int length, int budget) const;
  void pop_finished();

  const TreePlan& plan_;
  WordSink words_;
  Workspace space_;
  Answerer answerer_;
  Arena arena_;
  Node root_;
  std::vector<Fork> forks_;
  int depth_ = 0;
  int floor_ = 0;  // forks below belong to an enclosing try
  WordList listed_;
  std::size_t limbs_held_ = 0;
  std::vector<Limb> first_state_;
};

}  // namespace polarspectrum
