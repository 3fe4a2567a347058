#include "spectrum/word_stream.hpp"

#include <algorithm>
#include <utility>

#include "code/patterns.hpp"
#include "polarspectrum/interrupt.hpp"
#include "run/stopwatch.hpp"
#include "spectrum/choice.hpp"

namespace polarspectrum {

namespace {

// Lowers a flag for as long as the result lives.
auto lowered(bool& flag) {
  flag = false;
  return std::unique_ptr<bool, void (*)(bool*)>(&flag, [](bool* same) { *same = true; });
}

}  // namespace

std::shared_ptr<WordStream> WordStream::open(const Form& form, int w_end, Method method, int above,
                                             RouteOptions options) {
  w_end = checked_w_end(w_end, form.length());
  Racers racers;
  for (const Entrant& entered : entrants_for(form, w_end, method, Goal::kWords, options)) {
    racers.push_back(std::make_shared<WordStream>(entered, form, w_end, above, options));
  }
  RaceRules rules;
  rules.last_look = 2e7;        // the reader is waiting for the first words
  rules.trusts_models = false;  // they are of counts, and leave out the time for each word
  return std::static_pointer_cast<WordStream>(Race(racers, rules).run());
}

WordStream::WordStream(const Entrant& entered, const Form& form, int w_end, int above,
                       const RouteOptions& options)
    : Racer(entered,
            [this, &form, w_end, above, options = options](const Route& route) mutable {
              options.words = [this, above](const Limb* x, int weight) {
                if (keeps_words_ && weight > above)
                  found_.insert(found_.end(), x, x + limbs_for(size_));
              };
              return route.job(form, w_end, options);
            }),
      size_(form.mother_length()) {}

void WordStream::begin() {
  if (worker_) return;
  worker_ = job()->make_worker();
  parts_ = {job()->whole()};
}

Turn WordStream::advance(double work, double seconds) {
  constexpr Work kStride = 50'000;
  begin();
  const double until = static_cast<double>(worker_->work()) + work;
  for (const Stopwatch clock; !is_idle(); waiting_ = worker_->run(kStride)) {
    if (found_.size() >= kBatchLimbs) return Turn::kPaused;
    if (clock.seconds() >= seconds || static_cast<double>(worker_->work()) >= until)
      return Turn::kGoesOn;
    check_interrupt();
    if (waiting_ == 0) {
      worker_->start(parts_.back());
      parts_.pop_back();
    }
  }
  return Turn::kEndsRace;
}

BitMatrix WordStream::next_batch(double work) {
  advance(work, kEndless);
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

Forecast WordStream::forecast(const Sampling& sampling) {
  const auto restore = lowered(keeps_words_);
  return job()->forecast({job()->whole()}, sampling);
}

double WordStream::remaining_seconds(double seconds, std::uint64_t seed) {
  begin();
  worker_->give(Worker::Share::kAll, [&](Stratum) { return &parts_.emplace_back(); });
  waiting_ = 0;
  const auto restore = lowered(keeps_words_);
  return job()->remaining_seconds(parts_, seconds, seed);
}

}  // namespace polarspectrum
