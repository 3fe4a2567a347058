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

// `later` is the spectrum of the subcode of the rows after this one.
Counts counts_led_by(int row, const Counts& later, TreeJob& tree, int threads) {
  constexpr double kFirstTurn = 5e-3;
  const Form& form = tree.plan.form;
  const int w_end = tree.plan.tree.w_end();
  const int bit = form.pivots()[row];
  // The last bit leaves no node to count, so it has no part.
  if (bit + 1 == form.mother_length()) {
    return difference(spectrum(tail_form(form, row), w_end), later);
  }
  Subtree led{bit + 1, 0, std::vector<Limb>(limbs_for(bit + 1))};
  flip_bit(led.bits.data(), bit);
  JobState coset{{}, 0, {led.text()}};
  coset.covered = tree.missing(coset);  // the rest of the tree is not wanted
  tree.advance(coset, kFirstTurn, threads);
  if (coset.parts.empty()) return tree.finish(coset);

  // The two take ever longer turns, until one of them is done.
  Request request;
  request.seconds = kFirstTurn;
  request.threads = threads;
  auto [subcode, state] = begin_spectrum(tail_form(form, row), w_end, request);
  double turn = kFirstTurn;
  while (!state.parts.empty()) {
    turn *= 2;
    tree.advance(coset, turn, threads);
    if (coset.parts.empty()) return tree.finish(coset);
    subcode->advance(state, turn / 2, threads);
  }
  return difference(subcode->finish(state), later);
}

}  // namespace

std::map<int, Counts> counts_by_first_bit(const Form& form, int w_end, int threads) {
  check_threads(threads);
  TreeJob tree(form, w_end);
  std::map<int, Counts> by_bit;
  Counts later = {{0, 1}};
  for (int row = form.dimension() - 1; row >= 0; --row) {
    const int bit = form.pivots()[row];
    if (tree.plan.tree.leaders_in(bit, bit + 1) == 0) continue;
    Counts led = counts_led_by(row, later, tree, threads);
    for (const auto& [weight, count] : led) later[weight] += count;
    if (!led.empty()) by_bit[bit] = std::move(led);
  }
  return by_bit;
}

}  // namespace polarspectrum
