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

constexpr double kFirstTurn = 5e-3;

// The part of the words led by a bit, for as long as it is given time.
class Coset {
 public:
  Coset(Crew& crew, int bit, int threads) : crew_(crew), threads_(threads) {
    parts_.push_back({bit + 1, 0, std::vector<Word>(words_for(bit + 1))});
    flip_bit(parts_[0].bits.data(), bit);
  }

  bool finishes_in(double seconds) {
    add_counts(counts, crew_.work_on(parts_, seconds, threads_));
    return parts_.empty();
  }

  Counts counts;

 private:
  Crew& crew_;
  int threads_;
  std::vector<Part> parts_;
};

Counts difference(const Counts& all, const Counts& some) {
  Counts rest;
  for (const auto& [weight, count] : all) {
    const auto known = some.find(weight);
    BigInt left = known == some.end() ? count : BigInt(count - known->second);
    if (left != 0) rest[weight] = std::move(left);
  }
  return rest;
}

// `later` is the spectrum of the subcode of the rows after this one.
Counts counts_led_by(int row, const Counts& later, const Plan& plan, Crew& crew, int threads) {
  const Form& form = plan.tree.form();
  const int w_end = plan.tree.w_end();
  const int bit = form.pivots()[row];
  // The last bit leaves no node to count, so it has no part.
  if (bit + 1 == form.mother_length())
    return difference(spectrum(tail_form(form, row), w_end), later);
  Coset coset(crew, bit, threads);
  if (coset.finishes_in(kFirstTurn)) return coset.counts;

  const Form tail = tail_form(form, row);
  Search search(tail, w_end);
  Search::Progress progress = search.begin(kFirstTurn, threads);
  // The two take ever longer turns, until one of them is done.
  double turn = kFirstTurn;
  while (!progress.parts.empty()) {
    turn *= 2;
    if (coset.finishes_in(turn)) return coset.counts;
    Search::Progress more = search.advance(progress.parts, turn / 2, threads);
    add_counts(progress.counts, more.counts);
    progress.parts = std::move(more.parts);
  }
  return difference(search.finish(progress.counts), later);
}

}  // namespace

std::map<int, Counts> counts_by_first_bit(const Form& form, int w_end, int threads) {
  check_threads(threads);
  const Plan plan(form, checked_w_end(form, w_end), {});
  Crew crew(plan);
  std::map<int, Counts> by_bit;
  Counts later = {{0, 1}};
  for (int row = form.dimension() - 1; row >= 0; --row) {
    const int bit = form.pivots()[row];
    if (plan.tree.leaders_in(bit, bit + 1) == 0) continue;
    Counts led = counts_led_by(row, later, plan, crew, threads);
    add_counts(later, led);
    if (!led.empty()) by_bit[bit] = std::move(led);
  }
  return by_bit;
}

}  // namespace polarspectrum
