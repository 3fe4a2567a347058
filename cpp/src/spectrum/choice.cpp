#include "spectrum/choice.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "code/related_forms.hpp"
#include "polarspectrum/search.hpp"
#include "run/stopwatch.hpp"
#include "sets/planner.hpp"
#include "sparse/sparse_checks.hpp"
#include "spectrum/cosets/cosets_job.hpp"
#include "tree/symmetry/late_checks.hpp"

namespace polarspectrum {
namespace {

// The pairs of an information bit and a later check. Each is a branch that a search may take in
// vain, so their number is a rough measure of how well the order of the bits suits the code.
double late_checks(const Tree& tree, const std::vector<int>& order) {
  std::int64_t pairs = 0;
  int infos = 0;
  for (const int bit : order) {
    if (test_bit(tree.info_bits(), bit)) ++infos;
    if (test_bit(tree.check_bits(), bit)) pairs += infos;
  }
  return static_cast<double>(pairs);
}

// What orbits promise. They gain by the symmetry of the supercode, which is the larger the more
// digits of a position can be flipped, and lose by each check that would have pruned.
enum class Orbits : std::uint8_t { kNone, kUnlikely, kEven, kLikely };

// With 8 digits and late checks they were the quicker on 16 random codes of 18. With 7, or at a
// dimension below 80, they were on about half.
Orbits promise_of_orbits(const Form& form) {
  if (!has_late_checks(form)) return Orbits::kNone;
  const std::vector<int>& copies = form.copies();
  const int size = form.mother_length();
  int digits = 0;
  for (int digit = 1; digit < size; digit *= 2) {
    int j = 0;
    while (j < size && copies[j] == copies[j ^ digit]) ++j;
    digits += j == size ? 1 : 0;
  }
  if (digits < 7) return Orbits::kUnlikely;
  const int first_check = dynamic_frozen_bits(form).front();
  const std::vector<int>& infos = form.pivots();
  const auto later_infos = infos.end() - std::lower_bound(infos.begin(), infos.end(), first_check);
  if (10 * later_infos > form.dimension()) return Orbits::kUnlikely;
  return digits == 7 || form.dimension() < 80 ? Orbits::kEven : Orbits::kLikely;
}

struct Order {
  bool is_reversed;
  double lateness;  // the share of all pairs of an information bit and a check that are late
  Orbits orbits;
};

// The index bits are reversed if the checks then come clearly earlier.
Order better_order(const Form& form) {
  const int size = form.mother_length();
  std::vector<int> in_order(size);
  std::iota(in_order.begin(), in_order.end(), 0);
  const Tree tree(form, 0);
  const double pairs = std::max(1.0 * tree.infos_before(size) * tree.checks_before(size), 1.0);
  const double as_given = late_checks(tree, in_order);
  // Reversal moves the pivots of a pre-transform, so the first test only saves building the form.
  if (late_checks(tree, bit_reversal(size)) < 0.8 * as_given) {
    const Form other = bit_reversed_form(form);
    const double reversed = late_checks(Tree(other, 0), in_order);
    if (reversed < 0.8 * as_given)
      return {true, std::min(reversed / pairs, 1.0), promise_of_orbits(other)};
  }
  return {false, as_given / pairs, promise_of_orbits(form)};
}

std::vector<Entrant> tree_entrants(const Form& form, int w_end, const Order& order) {
  constexpr int kMostRacedDimension = 160;
  // A look costs a few milliseconds, which only a likely rival is worth at once.
  constexpr double kSoon = 2.5e6;
  constexpr double kLate = 2e7;
  const auto entered = [&](const RouteKind& kind, double look) {
    return Entrant{{&kind, order.is_reversed}, std::pow(form.mother_length(), 2) / 10, 0, look};
  };
  const bool dual_is_smaller = 2 * form.dimension() > form.length() && has_dual_route(form);
  // With little to prune, the smaller of the two codes is the quicker.
  if (2 * w_end >= form.length()) return {entered(dual_is_smaller ? kDualRoute : kDirectRoute, 0)};
  std::vector<Entrant> entrants{entered(kDirectRoute, kLate)};
  if (order.orbits == Orbits::kLikely && w_end >= form.distance_floor()) {
    // Samples miss the rare prefixes that only a late check ends: they were 1 to 15 times too low.
    entrants[0].handicap = 4;
    entrants.insert(entrants.begin(), entered(kOrbitsRoute, kSoon));
  } else if (order.orbits != Orbits::kNone) {
    entrants.push_back(entered(kOrbitsRoute, order.orbits == Orbits::kEven ? kSoon : kLate));
  }
  // The dual takes a few milliseconds up to a dimension of about 50, if it is polar at all.
  if (const int checks = form.length() - form.dimension();
      dual_is_smaller && checks <= kMostRacedDimension) {
    entrants.push_back(entered(kDualRoute, kSoon * std::exp2(std::max(checks - 50, 0) / 10.0)));
  }
  return entrants;
}

// How long the tree goes on before information sets, which would take this long, are looked at.
// While they are too quick to pay for sampling the tree, it gets a share of their time.
double first_turn(double sets_work, double lateness) {
  constexpr double kLeastTurn = 2e6;
  const double share = 0.6 - (0.5 * lateness);
  return std::min(share * sets_work, std::max(kLeastTurn, share * sets_work / 6));
}

// A step of the tree that is well within the time that information sets would take, so that the
// tree cannot lose much by going first.
Work step_work_beside(double sets_work) {
  constexpr double kLeastTreeStep = 2e5;
  const auto usual = static_cast<double>(TreeOptions{}.step_work);
  return static_cast<Work>(std::clamp(sets_work / 3, kLeastTreeStep, usual));
}

// One coset never takes longer than the whole code. Several may, if each repeats the others'
// search.
void enter_offsets(const RouteKind* kind, std::vector<Entrant>& entrants) {
  const auto direct = std::find_if(entrants.begin(), entrants.end(), [](const Entrant& entrant) {
    return entrant.route.kind == &kDirectRoute;
  });
  if (kind == nullptr || direct == entrants.end()) return;
  Entrant offsets = *direct;
  offsets.route.kind = kind;
  if (kind == &kOffsetRoute) {
    *direct = std::move(offsets);
  } else {
    entrants.push_back(offsets);
  }
}

// A fixed one gains about the length over the weight, and few groups let more than three be fixed.
Entrant fixed_sets_entrant(const Form& form, int w_end, double sets_work) {
  const double length = std::max(form.length(), 1);
  const double gain = std::pow(length / std::max(w_end, 1), 3);
  const double preparation = 1e6 + (2500 * length) + (length * length / 2);  // as measured
  return {{&kFixedSetsRoute}, preparation, 0, sets_work / gain / 4};
}

}  // namespace

std::vector<Entrant> entrants_for(const Form& form, int w_end, Method method, Goal goal,
                                  RouteOptions& options) {
  const bool fixes = options.symmetries && goal == Goal::kCounts;
  const Route sparse{fixes ? &kFixedSparseRoute : &kSparseRoute};
  if (method == Method::kSparse) return {{sparse}};
  if (method == Method::kSets) {
    if (!fixes) return {{{&kSetsRoute}}};
    return {{{&kSetsRoute}}, fixed_sets_entrant(form, w_end, rough_sets_work(form, w_end))};
  }
  // Of the tree's routes, only the direct one finds the words themselves.
  std::vector<Entrant> entrants{{{&kDirectRoute}}};
  Order order{false, 0.5, Orbits::kNone};
  if (goal == Goal::kCounts) {
    order = better_order(form);
    if (!options.tree.symmetry) order.orbits = Orbits::kNone;
    entrants = tree_entrants(form, w_end, order);
  }
  enter_offsets(offset_kind(form, options), entrants);
  if (goal == Goal::kCounts && options.symmetries) entrants.push_back(cosets_entrant(form, method));
  if (method == Method::kTree) return entrants;
  if (const double search = sparse_checks_work(form, w_end); search < kEndless) {
    entrants.push_back({sparse, search});
  }
  const double work = rough_sets_work(form, w_end);
  options.tree.step_work = step_work_beside(work);
  if (fixes) entrants.push_back(fixed_sets_entrant(form, w_end, work));
  if (work < Sampling{}.ceiling) {
    entrants.push_back({{&kSetsRoute}, 0, work, first_turn(work, order.lateness)});
  }
  return entrants;
}

Choice likeliest_route(const Form& form, int w_end, Method method, RouteOptions options,
                       double sampling_work) {
  Choice best{{}, nullptr, kEndless};
  for (const Entrant& entrant : entrants_for(form, w_end, method, Goal::kCounts, options)) {
    if (std::max(entrant.foreseen / 2, 10 * entrant.preparation) > best.work) continue;
    try {
      const std::shared_ptr<Job> job = entrant.route.job(form, w_end, options);
      const double ceiling = std::min(Sampling{}.ceiling, 4 * best.work);
      const Forecast found = job->forecast({job->whole()}, {sampling_work, 0, ceiling});
      const double work = found.is_cut_short ? kEndless : entrant.handicap * found.work;
      if (!best.job || work < best.work) best = {entrant.route, job, work};
    } catch (const NotApplicable&) {
      if (!best.job) throw;
    }
  }
  return best;
}

Turn CountRacer::advance(double work, double seconds) {
  const Stopwatch clock;
  Job& made = *job();
  made.advance(state(), std::max(seconds - clock.seconds(), 0.0), threads_, is_enough_, work);
  const bool is_over = state().parts.empty() || (is_enough_ && is_enough_(state().counts));
  return is_over ? Turn::kEndsRace : Turn::kGoesOn;
}

void CountRacer::rest() {
  if (!job_ || !state_) return;
  entrant.route = Route::from_text(job_->route());
  job_.reset();
}

namespace {

Racers racers_for(const Form& form, int w_end, Request& request) {
  w_end = checked_w_end(w_end, form.length());
  const IsEnough has_lighter = [w_end](const Counts& counts) {
    const auto lightest = counts.upper_bound(0);
    return lightest != counts.end() && lightest->first < w_end;
  };
  Racers racers;
  for (const Entrant& entrant :
       entrants_for(form, w_end, request.method, Goal::kCounts, request.options)) {
    const Route& route = entrant.route;
    std::optional<JobState> begun;
    if (request.earlier && request.earlier->first.text() == route.text() &&
        route.kind->at_lower_weight == AtLowerWeight::kGoesOn) {
      begun = std::move(request.earlier->second);
      begun->counts.erase(begun->counts.upper_bound(w_end), begun->counts.end());
    }
    const bool stops =
        request.stops_at_lighter && route.kind->partial_counts == PartialCounts::kLowerBounds;
    const auto make_job = [&form, w_end, options = request.options](const Route& same) {
      return same.job(form, w_end, options);
    };
    const auto place = begun ? racers.begin() : racers.end();  // it leads from where it is
    racers.insert(place,
                  std::make_shared<CountRacer>(entrant, make_job, std::move(begun), request.threads,
                                               stops ? has_lighter : nullptr));
  }
  return racers;
}

}  // namespace

CountRace::CountRace(Form form, int w_end, Request request)
    : form_(std::move(form)), racers_(racers_for(form_, w_end, request)), race_(racers_, request) {}

Begun CountRace::begin() { return handed_over(race_.run()); }

std::optional<Begun> CountRace::successor(const std::string& route, const JobState& state,
                                          Work work) {
  // After an interrupt the caller may have missed a change, and holds the state of another route.
  if (route != leader_->job()->route()) return std::nullopt;
  const std::shared_ptr<Racer> winner = race_.look_again(static_cast<double>(work));
  if (winner == leader_) return std::nullopt;
  leader_->state() = state;
  return handed_over(winner);
}

Begun CountRace::handed_over(const std::shared_ptr<Racer>& winner) {
  leader_ = std::static_pointer_cast<CountRacer>(winner);
  for (const std::shared_ptr<Racer>& racer : racers_) {
    if (racer != winner) std::static_pointer_cast<CountRacer>(racer)->rest();
  }
  return {leader_->job(), leader_->state()};
}

Counts spectrum(const Form& form, int w_end, int threads) {
  Request request;
  request.seconds = kEndless;
  request.threads = threads;
  const auto [job, state] = begin_spectrum(form, w_end, request);
  return job->finish(state);
}

}  // namespace polarspectrum
