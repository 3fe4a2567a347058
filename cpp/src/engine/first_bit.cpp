// The words led by an information bit are one part of the search. They are also the difference of
// two nested subcodes, which is quicker where the subcodes are counted through their duals.

#include <utility>

#include "code/related_forms.hpp"
#include "engine/arguments.hpp"
#include "engine/crew.hpp"
#include "engine/totals.hpp"
#include "polarspectrum/search.hpp"

namespace polarspectrum {
namespace {

Part coset_led_by(int bit) {
  Part part{bit + 1, 0, std::vector<Word>(words_for(bit + 1))};
  flip_bit(part.bits.data(), bit);
  return part;
}

}  // namespace

std::map<int, Counts> counts_by_first_bit(const Form& form, int w_end, int threads) {
  constexpr double kFirstTurn = 5e-3;
  check_threads(threads);
  const Plan plan(form, checked_w_end(form, w_end), {});
  Crew crew(plan);
  std::map<int, Counts> by_bit;
  Counts later = {{0, 1}};  // the spectrum of the subcode of the later rows
  for (int row = form.dimension() - 1; row >= 0; --row) {
    const int bit = form.pivots()[row];
    if (plan.tree.leaders_in(bit, bit + 1) == 0) continue;
    // The last bit leaves no node to count, so it has no part.
    std::vector<Part> parts = {coset_led_by(bit)};
    Counts led;
    if (bit + 1 < form.mother_length()) led = crew.work_on(parts, kFirstTurn, threads);
    if (!parts.empty()) {
      const Form tail = tail_form(form, row);
      Search search(tail, w_end);
      Search::Progress progress = search.begin(kFirstTurn, threads);
      // The two take turns, each as long as all before, until one of them is done.
      for (double turn = kFirstTurn; !parts.empty() && !progress.parts.empty(); turn *= 2) {
        if (bit + 1 < form.mother_length()) add_counts(led, crew.work_on(parts, turn, threads));
        if (parts.empty()) break;
        Search::Progress more = search.advance(progress.parts, turn / 2, threads);
        add_counts(progress.counts, more.counts);
        progress.parts = std::move(more.parts);
      }
      if (!parts.empty()) {
        led.clear();
        for (const auto& [weight, count] : search.finish(progress.counts)) {
          const auto before = later.find(weight);
          const BigInt difference = before == later.end() ? count : BigInt(count - before->second);
          if (difference != 0) led[weight] = difference;
        }
      }
    }
    add_counts(later, led);
    if (!led.empty()) by_bit[bit] = std::move(led);
  }
  return by_bit;
}

}  // namespace polarspectrum
