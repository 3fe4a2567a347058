// The choice of a route. It looks at the clock, so it can differ between runs. The counts cannot.

#include <algorithm>
#include <limits>
#include <numeric>

#include "code/related_forms.hpp"
#include "polarspectrum/search.hpp"
#include "run/stopwatch.hpp"
#include "spectrum/route.hpp"

namespace polarspectrum {
namespace {

// The pairs of an information bit and a later check. Each is a branch that a search may take in
// vain, so their number is a rough measure of how well the order of the bits suits the code.
std::int64_t late_checks(const Tree& tree, const std::vector<int>& order) {
  std::int64_t pairs = 0;
  int infos = 0;
  for (const int bit : order) {
    if (test_bit(tree.info_bits(), bit)) ++infos;
    if (test_bit(tree.check_bits(), bit)) pairs += infos;
  }
  return pairs;
}

// Whether the checks come clearly earlier with the index bits reversed.
bool is_better_reversed(const Form& form) {
  std::vector<int> in_order(form.mother_length());
  std::iota(in_order.begin(), in_order.end(), 0);
  const Tree tree(form, 0);
  const std::int64_t as_given = late_checks(tree, in_order);
  // Reversal moves the pivots of a pre-transform, so the first test only saves building the form.
  if (5 * late_checks(tree, bit_reversal(form.mother_length())) >= 4 * as_given) return false;
  const Form reversed = bit_reversed_form(form);
  return 5 * late_checks(Tree(reversed, 0), in_order) < 4 * as_given;
}

// Works on the job. If that goes on for long, samples both it and a rival, for a share of the time
// spent so far, and changes to the rival if that looks clearly quicker.
template <class MakeRival>
void race(std::unique_ptr<Job>& job, JobState& state, int threads, MakeRival make_rival) {
  constexpr double kMargin = 1.5;
  std::unique_ptr<Job> rival;
  for (const double turn : {0.02, 0.2}) {
    job->advance(state, turn, threads);
    if (state.parts.empty()) return;
    const double seconds = job->remaining_seconds(state.parts, {turn / 10});
    if (seconds < turn) continue;
    if (!rival) rival = make_rival();
    const Sampling sampling{turn / 10, 0, std::min(seconds, Sampling{}.ceiling), true};
    if (kMargin * rival->remaining_seconds({rival->whole()}, sampling) < seconds) {
      job = std::move(rival);
      state = job->start();
      return;
    }
  }
}

}  // namespace

std::pair<std::unique_ptr<Job>, JobState> begin_spectrum(const Form& form, int w_end,
                                                         double seconds, int threads) {
  constexpr int kMostRacedDimension = 160;
  check_seconds(seconds);
  w_end = checked_w_end(w_end, form.length());
  const std::string order = is_better_reversed(form) ? "-reversed" : "";
  const bool dual_is_smaller = 2 * form.dimension() > form.length() && has_dual_route(form);
  // With little to prune, the smaller of the two codes is the quicker.
  const bool dual = dual_is_smaller && 2 * w_end >= form.length();
  std::unique_ptr<Job> job = spectrum_job(form, w_end, (dual ? "dual" : "direct") + order);
  JobState state = job->start();
  const Stopwatch clock;
  if (dual_is_smaller && !dual && form.length() - form.dimension() <= kMostRacedDimension) {
    race(job, state, threads, [&] { return spectrum_job(form, w_end, "dual" + order); });
  }
  if (!state.parts.empty()) job->advance(state, std::max(seconds - clock.seconds(), 0.0), threads);
  return {std::move(job), std::move(state)};
}

Counts spectrum(const Form& form, int w_end, int threads) {
  const auto [job, state] =
      begin_spectrum(form, w_end, std::numeric_limits<double>::infinity(), threads);
  return job->finish(state);
}

}  // namespace polarspectrum
