// The words led by an information bit are one part of the search. They are also the difference of
// two nested subcodes, which is quicker where the subcodes are counted through their duals.

#include "code/related_forms.hpp"
#include "polarspectrum/search.hpp"
#include "spectrum/choice.hpp"
#include "tree/tree_job.hpp"

namespace polarspectrum {
namespace {

Counts difference(Counts all, const Counts& some) {
  for (const auto& [weight, count] : some) {
    all[weight] -= count;
    if (all[weight] == 0) all.erase(weight);
  }
  return all;
}

// `later` is the spectrum of the subcode of the rows after this one. All rows share `tree`, and so
// its tables.
Counts counts_led_by(int row, const Counts& later, const Form& form, int w_end,
                     const std::shared_ptr<Job>& tree, Request request) {
  constexpr double kFirstTurn = 5e6;
  const int bit = form.pivots()[row];
  Racers racers;
  const auto enter = [&](const std::shared_ptr<Job>& job, JobState state) {
    const Entrant entrant{Route::from_text(job->route()), 0, 0, 2 * kFirstTurn};
    racers.push_back(std::make_shared<CountRacer>(
        entrant, [job](const Route&) { return job; }, std::move(state), request.threads));
  };
  // The last bit leaves no node to count, so it has no part.
  if (bit + 1 < form.mother_length() && request.method != Method::kSets) {
    Subtree led{bit + 1, 0, std::vector<Limb>(limbs_for(bit + 1))};
    flip_bit(led.bits.data(), bit);
    JobState part{{}, 0, {led.text()}};
    part.covered = tree->missing(part);  // the rest of the tree is not wanted
    // Most rows end here, and so never pay for making their subcode.
    tree->advance(part, kEndless, request.threads, {}, kFirstTurn);
    if (part.parts.empty()) return tree->finish(part);
    enter(tree, std::move(part));
  }
  request.seconds = 1e-9 * kFirstTurn;
  auto [subcode, state] = begin_spectrum(tail_form(form, row), w_end, request);
  if (state.parts.empty()) racers.clear();
  enter(subcode, std::move(state));
  const auto winner = std::static_pointer_cast<CountRacer>(Race(racers, {kEndless}).run());
  const Counts counts = winner->job()->finish(winner->state());
  return winner->job() == tree ? counts : difference(counts, later);
}

}  // namespace

std::map<int, Counts> counts_by_first_bit(const Form& form, int w_end, int threads, Method method) {
  check_threads(threads);
  if (method == Method::kSparse) {
    throw std::invalid_argument("the subcodes of the rows have no sparse checks to search along");
  }
  w_end = checked_w_end(w_end, form.length());
  Request request;
  request.threads = threads;
  request.method = method;
  const auto tree = std::make_shared<TreeJob>(form, w_end);
  std::map<int, Counts> by_bit;
  Counts later = {{0, 1}};
  for (int row = form.dimension() - 1; row >= 0; --row) {
    const int bit = form.pivots()[row];
    if (tree->plan.tree.leaders_in(bit, bit + 1) == 0) continue;
    Counts led = counts_led_by(row, later, form, w_end, tree, request);
    for (const auto& [weight, count] : led) later[weight] += count;
    if (!led.empty()) by_bit[bit] = std::move(led);
  }
  return by_bit;
}

std::map<int, Counts> counts_by_first_bit(const Form& form, int w_end, int threads) {
  return counts_by_first_bit(form, w_end, threads, Method::kAuto);
}

}  // namespace polarspectrum
