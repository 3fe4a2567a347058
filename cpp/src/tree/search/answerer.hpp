#pragma once

#include <array>
#include <memory>
#include <vector>

#include "run/job.hpp"
#include "tree/search/plan.hpp"
#include "tree/search/split_history.hpp"
#include "tree/search/way_cache.hpp"
#include "tree/ways/screen.hpp"
#include "tree/ways/way.hpp"

namespace polarspectrum {

std::vector<std::string> way_names();

// Answers a query in one bounded step: by the cheapest way, or by splitting where that has paid.
class Answerer {
 public:
  // Throws std::invalid_argument for an unknown way.
  Answerer(Workspace& space, const TreeOptions& options);

  // False, with nothing counted, if the query is too large for one step or for its list.
  bool attempt(const Query& query);

  // The work of the cheapest way, or anything above one step; and an attempt by that way.
  double unsplit_work(const Query& query);
  bool attempt_unsplit(const Query& query);

  // Drops the entries after which the right child of `parent` is easily counted, or has no word.
  // They belong to a node that ends where that child starts, and left_word(entry) is the word of
  // the whole left child.
  template <class LeftWord>
  void screen(Node& parent, bool is_counted, WordList& list, int doublings, LeftWord left_word) {
    if (!screens_ || !screen_.begin(parent, list, is_counted)) return;
    const int before = list.size();
    unsigned counted = 0;
    list.filter([&](int entry) {
      if (entry % kScreenedAtOnce == 0) {
        const int size = std::min(kScreenedAtOnce, before - entry);
        for (int i = 0; i < size; ++i) {
          screen_.add(i, left_word(entry + i), list.state(entry + i), list.budget(entry + i));
        }
        counted = screen_.count(size, doublings);
      }
      return ((counted >> (entry % kScreenedAtOnce)) & 1) == 0;
    });
    screen_.end(before, before - list.size());
    screened_ += before - list.size();
  }

  void limit_steps(double work) { step_work_ = std::min(step_work_, work); }
  [[nodiscard]] double step_work() const { return step_work_; }
  void add_to(Statistics& statistics) const;

 private:
  // A path through the tree is at each level once, so each level needs one of everything.
  struct LevelScratch {
    Visit visit;
    WordList left_words;
    WordList right_words;
  };

  Visit& begin(const Query& query);
  template <class Compute>
  bool within(double work, Compute compute);
  bool answer(const Query& query);
  void count_word(const Query& query, const Limb* word, int weight);
  bool answer_trivial(const Query& query);
  bool answer_visit(Visit& visit, WayEstimate choice);
  bool try_split(Visit& visit, SplitRecord& record, double estimate);
  bool split(const Query& query);
  WayEstimate cheapest(const Visit& visit);

  Workspace& space_;
  double step_work_;
  bool tries_splitting_;
  bool screens_;
  Screen screen_;
  int depth_ = 0;  // of splits
  std::int64_t visits_ = 0;
  std::int64_t screened_ = 0;
  std::int64_t splits_ = 0;
  std::vector<std::unique_ptr<Way>> ways_;
  std::array<LevelScratch, kLevels> levels_;
  std::vector<Limb> entry_;
  WayCache way_cache_;
  SplitHistory history_;
};

}  // namespace polarspectrum
