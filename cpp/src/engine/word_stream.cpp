#include <algorithm>
#include <utility>

#include "engine/arguments.hpp"
#include "engine/walker.hpp"
#include "polarspectrum/interrupt.hpp"
#include "polarspectrum/search.hpp"

namespace polarspectrum {
namespace {

// Symmetry would leave words out.
SearchOptions without_symmetry(SearchOptions options) {
  options.symmetry = false;
  return checked_options(std::move(options));
}

}  // namespace

struct WordStream::State {
  State(const Form& form, int w_end, SearchOptions options)
      : plan(form, checked_w_end(form, w_end), without_symmetry(std::move(options))),
        walker(plan, &words) {
    walker.start(Part());
  }

  Plan plan;
  std::vector<Word> words;
  Walker walker;
};

WordStream::WordStream(const Form& form, int w_end, SearchOptions options)
    : state_(std::make_unique<State>(form, w_end, std::move(options))) {}

WordStream::~WordStream() = default;

BitMatrix WordStream::next_batch() {
  constexpr std::size_t kBatchWords = std::size_t{1} << 15;
  constexpr Work kWorkBetweenChecks = 50'000;
  constexpr Work kPatience = 50'000'000;  // after which even a few words are worth handing over
  std::vector<Word>& words = state_->words;
  Walker& walker = state_->walker;
  const Work until = walker.work() + kPatience;
  while (words.size() < kBatchWords && (words.empty() || walker.work() < until)) {
    check_interrupt();
    if (!walker.run(kWorkBetweenChecks)) break;
  }
  const int size = state_->plan.tree.size();
  BitMatrix batch(static_cast<int>(words.size()) / words_for(size), size);
  std::copy(words.begin(), words.end(), batch[0]);
  words.clear();
  return batch;
}

}  // namespace polarspectrum
