#pragma once

#include <array>
#include <memory>
#include <vector>

#include "engine/choices.hpp"
#include "engine/ledger.hpp"
#include "engine/ways/screen.hpp"
#include "engine/ways/way.hpp"
#include "polarspectrum/search_options.hpp"

namespace polarspectrum {

// Answers a visit in one bounded step: by the cheapest way, or by splitting where that has paid.
class Solver {
 public:
  Solver(Workspace& space, const SearchOptions& options);

  // False, with nothing counted, if the visit is too large for one step or for its list.
  bool attempt(const Visit& visit);

  // The work of the cheapest way, or anything above one step; and an attempt by that way.
  double direct_work(const Visit& visit);
  bool attempt_directly(const Visit& visit);

  // Drops the entries after which the right child of `parent` is easily counted, or has no word.
  // They belong to a node that ends where that child starts, and left_word(entry) is the word of
  // the whole left child.
  template <class LeftWord>
  void screen(Node& parent, bool is_counted, WordList& list, int doublings, LeftWord left_word) {
    if (!screens_ || !screen_.begin(parent, list, is_counted)) return;
    const int before = list.size();
    list.filter([&](int entry) {
      return !screen_.count(left_word(entry), list.state(entry), list.budget(entry), doublings);
    });
    screen_.end(before, before - list.size());
    visits_ += before - list.size();
  }

  void limit_steps(double work) { step_work_ = std::min(step_work_, work); }
  [[nodiscard]] double step_work() const { return step_work_; }
  [[nodiscard]] std::int64_t visits() const { return visits_; }

 private:
  // A path through the tree is at each level once, so each level needs one of everything.
  struct Level {
    Job job;
    WordList left_words;
    WordList right_words;
  };

  Job& begin(const Visit& visit);
  template <class Compute>
  bool within(double work, Compute compute);
  bool answer(const Visit& visit);
  bool answer_trivial(const Visit& visit);
  bool answer_job(Job& job, Choice choice);
  bool try_split(Job& job, Account& account, double estimate);
  bool split(const Visit& visit);
  Choice cheapest(const Job& job);

  Workspace& space_;
  double step_work_;
  bool tries_splitting_;
  bool screens_;
  Screen screen_;
  int depth_ = 0;  // of splits
  std::int64_t visits_ = 0;
  std::vector<std::unique_ptr<Way>> ways_;
  std::array<Level, kLevels> levels_;
  std::vector<Word> entry_;
  Choices choices_;
  Ledger ledger_;
};

}  // namespace polarspectrum
