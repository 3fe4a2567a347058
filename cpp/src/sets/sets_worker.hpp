#pragma once

#include <cstdint>
#include <vector>

#include "sets/branches.hpp"

namespace polarspectrum {

// One thread's depth-first walk over the branches, the last choice first.
class SetsWorker final : public Worker {
 public:
  // Counts, and also hands each word to `words` if that is given.
  SetsWorker(const SetsPlan& plan, WordSink words);

  void start(const Part& part) override;
  int run(Work amount) override;
  void give(Share share, const Receiver& receiver) override;
  Counts take_counts() override;
  [[nodiscard]] Work work() const override { return branches_.matching.work + steps_; }
  void add_to(Statistics& statistics) const override;

 private:
  void count(const Limb* word, int weight);
  void count_offsets();
  void enter();
  void pop_finished();

  const SetsPlan& plan_;
  WordSink words_;
  std::vector<Limb> x_;
  Branches branches_;
  BranchPath path_;
  // The choices that wait at each depth. Those before the part's last are empty.
  std::vector<Branches::Range> waiting_;
  std::vector<std::uint64_t> counts_;  // each word is found by itself, so these cannot overflow
  Work steps_ = 0;
  std::int64_t later_slices_ = 0;
  std::int64_t later_rounds_ = 0;
};

}  // namespace polarspectrum
