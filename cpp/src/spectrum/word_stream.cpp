#include "spectrum/word_stream.hpp"

#include <algorithm>
#include <utility>

#include "polarspectrum/interrupt.hpp"
#include "run/stopwatch.hpp"
#include "sets/planner.hpp"

namespace polarspectrum {

// The tree goes first, as in a count. Its words are held back until it is known to stay.
WordStream::WordStream(const Form& form, int w_end, Method method, int above, RouteOptions options)
    : size_(form.mother_length()) {
  constexpr double kLongestTurn = 0.02;
  w_end = checked_w_end(w_end, form.length());
  options.words = [this, above](const Limb* x, int weight) {
    if (keeps_words_ && weight > above) found_.insert(found_.end(), x, x + limbs_for(size_));
  };
  if (method != Method::kAuto) {
    begin(spectrum_job(form, w_end, method == Method::kSets ? "sets" : "direct", options));
    return;
  }
  const double rough = 1e-9 * rough_sets_work(form, w_end);
  options.tree.step_work = step_work_beside(rough);
  begin(spectrum_job(form, w_end, "direct", options));
  if (rough >= Sampling{}.ceiling) return;
  const double turn = std::min(first_turn(rough, 0.5), kLongestTurn);
  find_words(turn);
  if (is_idle()) return;
  const double tree_seconds =
      remaining_seconds({turn / 2, 0, std::min(8 * rough, Sampling{}.ceiling)});
  if (8 * tree_seconds < rough) return;
  std::unique_ptr<Job> sets = spectrum_job(form, w_end, "sets", options);
  if (sets->remaining_seconds({sets->whole()}, {turn / 2}) < tree_seconds) begin(std::move(sets));
}

void WordStream::begin(std::unique_ptr<Job> job) {
  worker_ = job->make_worker();
  job_ = std::move(job);
  parts_ = {job_->whole()};
  waiting_ = 0;
  found_.clear();
}

void WordStream::find_words(double seconds) {
  constexpr Work kStride = 50'000;
  for (const Stopwatch clock;
       !is_idle() && found_.size() < kBatchLimbs && clock.seconds() < seconds;) {
    check_interrupt();
    if (waiting_ == 0) {
      worker_->start(parts_.back());
      parts_.pop_back();
    }
    waiting_ = worker_->run(kStride);
  }
}

BitMatrix WordStream::next_batch() {
  constexpr double kPatience = 0.05;
  find_words(kPatience);
  const std::size_t limbs = std::min(found_.size() - given_, kBatchLimbs);
  BitMatrix batch(static_cast<int>(limbs) / limbs_for(size_), size_);
  std::copy_n(found_.data() + given_, limbs, batch[0]);
  given_ += limbs;
  if (found_.size() - given_ < kBatchLimbs) {
    found_.erase(found_.begin(), found_.begin() + static_cast<std::ptrdiff_t>(given_));
    given_ = 0;
  }
  return batch;
}

double WordStream::remaining_seconds(const Sampling& sampling) {
  worker_->give(Worker::Share::kAll, [&](Stratum) { return &parts_.emplace_back(); });
  waiting_ = 0;
  keeps_words_ = false;
  const std::unique_ptr<bool, void (*)(bool*)> restore(&keeps_words_,
                                                       [](bool* keeps) { *keeps = true; });
  return job_->remaining_seconds(parts_, sampling);
}

}  // namespace polarspectrum
