#include "sets/sets_worker.hpp"

#include <utility>

namespace polarspectrum {

SetsWorker::SetsWorker(const SetsPlan& plan, WordSink words)
    : plan_(plan),
      words_(std::move(words)),
      x_(limbs_for(static_cast<int>(plan.code.column_at.size()))),
      branches_(plan, [this](const Limb* word, int weight) { count(word, weight); }),
      counts_(plan.w_end + 1) {}

void SetsWorker::count(const Limb* word, int weight) {
  ++counts_[weight];
  weight += plan_.code.fixed_weight;
  if (!words_ || weight == 0) return;
  plan_.code.spread(word, x_.data());
  words_(x_.data(), weight);
}

// No pass has the one word that is zero on a set. Without fixed ones, that is the zero word.
void SetsWorker::count_offsets() {
  for (int set = 0; set < static_cast<int>(plan_.scheme.most.size()); ++set) {
    const Limb* word = plan_.family.sets()[set].offset.data();
    const int weight = plan_.weight(word);
    if (weight <= plan_.w_end && !plan_.is_found_before(set, word)) count(word, weight);
  }
}

void SetsWorker::start(const Part& part) {
  path_ = branches_.checked_path(part);
  waiting_.assign(path_.size(), {0, 0});
  if (path_.empty()) count_offsets();
  enter();
}

void SetsWorker::enter() {
  const int depth = static_cast<int>(path_.size());
  ++steps_;
  if (depth == Branches::kFirstRow) {
    later_slices_ += path_[Branches::kSlice] > 0 ? 1 : 0;
    later_rounds_ += path_[Branches::kRound] > 0 ? 1 : 0;
  }
  if (branches_.is_leaf(path_)) {
    branches_.prepare(path_);
    branches_.matching.probe(&path_[Branches::kFirstRow]);
  } else {
    waiting_.push_back(branches_.choices(path_, depth));
  }
}

void SetsWorker::pop_finished() {
  while (!waiting_.empty() && waiting_.back().begin >= waiting_.back().end) waiting_.pop_back();
}

int SetsWorker::run(Work amount) {
  const Work until = work() + amount;
  for (pop_finished(); !waiting_.empty() && work() < until; pop_finished()) {
    path_.resize(waiting_.size());
    path_.back() = --waiting_.back().end;
    enter();
  }
  int waiting = 0;
  for (const Branches::Range& range : waiting_) waiting += range.end - range.begin;
  return waiting;
}

// Some is half of the shortest paths.
void SetsWorker::give(Share share, const Receiver& receiver) {
  for (std::size_t depth = 0; depth < waiting_.size(); ++depth) {
    Branches::Range& range = waiting_[depth];
    const int waiting = range.end - range.begin;
    if (waiting <= 0) continue;
    BranchPath path(path_.begin(), path_.begin() + static_cast<std::ptrdiff_t>(depth));
    path.emplace_back();
    for (int left = share == Share::kAll ? waiting : (waiting + 1) / 2; left > 0; --left) {
      path.back() = range.begin++;
      if (Part* place = receiver({})) *place = joined(path, '.');
    }
    if (share == Share::kSome) break;
  }
  pop_finished();
}

Counts SetsWorker::take_counts() {
  Counts counts;
  for (int weight = 0; weight <= plan_.w_end; ++weight) {
    if (counts_[weight] == 0) continue;
    counts[plan_.code.fixed_weight + weight] = std::exchange(counts_[weight], 0);
  }
  return counts;
}

void SetsWorker::add_to(Statistics& statistics) const {
  statistics["compared"] += branches_.matching.pairs;
  statistics["later_slices"] += later_slices_;
  statistics["later_rounds"] += later_rounds_;
  statistics[plan_.kernels.name] += 1;
}

}  // namespace polarspectrum
