// The racers only claim their work, so every race here repeats exactly.

#include "spectrum/race.hpp"

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>

namespace polarspectrum::testing {
namespace {

// In seconds of modelled work.
struct Claim {
  double seconds;       // that its work takes; negative if it does not apply
  double foreseen = 0;  // as in an Entrant
  double error = 1;     // of its forecasts
  Turn turn = Turn::kGoesOn;
  double preparation = 0;
};

class Claimant final : public Racer {
 public:
  explicit Claimant(const Claim& claim)
      : Racer({{&kDirectRoute}, 1e9 * claim.preparation, 1e9 * claim.foreseen, 1e6}, {}),
        claim_(claim) {}
  [[nodiscard]] double spent() const { return worked + sampled; }

  Forecast forecast(const Sampling& sampling) override {
    ++estimates;
    if (claim_.seconds < 0) throw NotApplicable("it has nothing to use");
    sampled += 1e-9 * sampling.work;
    const double work = 1e9 * claim_.seconds * claim_.error;
    return {work, work > sampling.ceiling, sampling.work};
  }
  Turn advance(double work, double seconds) override {
    if (claim_.turn == Turn::kGoesOn) worked += std::min(1e-9 * work, seconds);
    worked = std::min(worked, claim_.seconds);
    return worked < claim_.seconds ? claim_.turn : Turn::kEndsRace;
  }

  double worked = 0;
  double sampled = 0;
  int estimates = 0;

 private:
  Claim claim_;
};

struct Outcome {
  int winner;
  std::vector<Claimant> racers;

  [[nodiscard]] double spent() const {
    double seconds = 0;
    for (const Claimant& racer : racers) seconds += racer.spent();
    return seconds;
  }
};

Racers racers_of(const std::vector<Claim>& claims) {
  Racers racers;
  for (const Claim& claim : claims) racers.push_back(std::make_shared<Claimant>(claim));
  return racers;
}

Outcome outcome_of(const std::vector<Claim>& claims, const RaceRules& rules = {}) {
  const Racers racers = racers_of(claims);
  const auto winner = std::find(racers.begin(), racers.end(), Race(racers, rules).run());
  Outcome outcome{static_cast<int>(winner - racers.begin()), {}};
  for (const auto& racer : racers) outcome.racers.push_back(dynamic_cast<Claimant&>(*racer));
  return outcome;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(races)

BOOST_AUTO_TEST_CASE(a_leader_that_ends_in_its_first_turn_has_no_rival_made) {
  const Outcome outcome = outcome_of({{5e-4}, {1e-4}, {1e-4}});
  BOOST_TEST(outcome.racers[0].spent() == 5e-4);
  BOOST_TEST(outcome.racers[1].spent() + outcome.racers[2].spent() == 0);
}

BOOST_AUTO_TEST_CASE(the_quickest_takes_over) {
  BOOST_TEST(outcome_of({{100}, {10}, {50}}).winner == 1);
  BOOST_TEST(outcome_of({{100}, {50}, {10}}).winner == 2);
  BOOST_TEST(outcome_of({{100}, {INFINITY}, {10}}, {INFINITY}).racers[2].worked == 10);
}

BOOST_AUTO_TEST_CASE(a_rival_must_be_clearly_quicker) {
  BOOST_TEST(outcome_of({{100}, {95}, {500}}).winner == 0);
}

BOOST_AUTO_TEST_CASE(the_choice_takes_a_small_share_of_the_time) {
  for (const double seconds : {2e-3, 0.03, 0.5, 10.0, 1e4}) {
    const Outcome outcome = outcome_of({{3 * seconds}, {seconds}, {2 * seconds}}, {INFINITY});
    BOOST_TEST(outcome.spent() < (1.2 * seconds) + 5e-3);
  }
}

BOOST_AUTO_TEST_CASE(a_leader_that_overruns_its_estimate_is_looked_at_again) {
  BOOST_TEST(outcome_of({{10, 0, 1e-3}, {0.1}}, {INFINITY}).winner == 1);
}

BOOST_AUTO_TEST_CASE(no_forecast_that_is_too_low_costs_more_than_a_few_times_the_best) {
  for (const double seconds : {0.01, 1.0, 1e3}) {
    for (const double error : {0.3, 1e-2, 1e-4}) {
      const Claim hopeful{seconds * 50, 0, error / 50};
      for (const auto& claims : {std::vector<Claim>{hopeful, {seconds}}, {{seconds}, hopeful}}) {
        BOOST_TEST(outcome_of(claims, {INFINITY}).spent() < (3.5 * seconds) + 0.01);
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(the_lead_can_be_lost_and_won_back_after_the_race_has_returned) {
  const Racers racers = racers_of({{1e6, 0, 1e-5}, {1e6, 0, 2e-5}});
  Race race(racers, {});
  BOOST_TEST(race.run() == racers[0]);
  BOOST_TEST(race.look_again(20e9) == racers[0]);
  BOOST_TEST(race.look_again(1e15) == racers[1]);
  BOOST_TEST(race.look_again(20e9) == racers[1]);
  BOOST_TEST(race.look_again(1e15) == racers[0]);
}

BOOST_AUTO_TEST_CASE(a_rival_that_does_not_apply_is_asked_once) {
  const Outcome outcome = outcome_of({{100, 0, 0.1}, {-1}, {50}}, {INFINITY});
  BOOST_TEST(outcome.racers[1].estimates == 1);
  BOOST_TEST(outcome.winner == 2);
}

BOOST_AUTO_TEST_CASE(a_rival_is_made_only_for_a_small_share_of_what_the_leader_needs) {
  const Claim dear{1e-3, 0, 1, Turn::kGoesOn, 1};
  BOOST_TEST(outcome_of({{10}, dear}, {INFINITY}).racers[1].estimates == 0);
  const Outcome hopeless = outcome_of({{100}, dear});
  BOOST_TEST(hopeless.winner == 1);
  BOOST_TEST(hopeless.racers[0].spent() < 0.05);
  BOOST_TEST(outcome_of({{100}, dear}, {0, INFINITY, 2}).racers[1].estimates == 0);
}

BOOST_AUTO_TEST_CASE(a_rival_that_is_foreseen_to_be_far_behind_is_not_made) {
  BOOST_TEST(outcome_of({{1e4}, {10, 1e5}}).racers[1].spent() == 0);
  BOOST_TEST(outcome_of({{1e4}, {10, 1e4}}).winner == 1);
}

BOOST_AUTO_TEST_CASE(a_rival_that_is_too_quick_to_sample_just_takes_over) {
  const Outcome outcome = outcome_of({{100}, {2e-3, 2e-3}});
  BOOST_TEST(outcome.winner == 1);
  BOOST_TEST(outcome.racers[0].estimates == 0);
}

BOOST_AUTO_TEST_CASE(it_stops_undecided_when_told_to) {
  BOOST_TEST(outcome_of({{100}, {0.1}}, {0, 0}).racers[1].spent() == 0);
  BOOST_TEST(outcome_of({{100, 0, 1, Turn::kEndsRace}, {0.1}}).racers[1].spent() == 0);
}

BOOST_AUTO_TEST_CASE(a_leader_that_pauses_gets_one_look) {
  BOOST_TEST(outcome_of({{5e-3, 0, 1, Turn::kPaused}, {0.01}}).racers[0].estimates == 1);
  BOOST_TEST(outcome_of({{100, 0, 1, Turn::kPaused}, {10}}).winner == 1);
}

BOOST_AUTO_TEST_CASE(it_is_decided_even_if_no_time_is_left) {
  BOOST_TEST(outcome_of({{100}, {10}, {50}}, {0, 1e9, 0}).winner == 1);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
