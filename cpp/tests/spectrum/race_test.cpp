// Each runner states its own estimate, and a slow one never ends, so no outcome hangs on the clock.

#include "spectrum/race.hpp"

#include <boost/test/unit_test.hpp>
#include <map>

namespace polarspectrum::testing {
namespace {

class Idler final : public Worker {
 public:
  explicit Idler(bool ends) : ends_(ends) {}
  void start(const Part& /*part*/) override { waiting_ = ends_ ? 0 : 1; }
  int run(Work work) override {
    work_ += work;
    return waiting_;
  }
  void give(Share /*share*/, const Receiver& receiver) override {
    if (std::exchange(waiting_, 0) > 0) *receiver({}) = "whole";
  }
  Counts take_counts() override { return {}; }
  [[nodiscard]] Work work() const override { return work_; }
  void add_to(Statistics& /*statistics*/) const override {}

 private:
  bool ends_;
  int waiting_ = 0;
  Work work_ = 0;
};

// It ends at once if it claims less than a second.
class Claimant final : public Job {
 public:
  Claimant(std::string name, double seconds) : name_(std::move(name)), seconds_(seconds) {}
  [[nodiscard]] std::string route() const override { return name_; }
  [[nodiscard]] Part whole() const override { return "whole"; }
  [[nodiscard]] BigInt measure(const Part& /*part*/) const override { return 1; }
  [[nodiscard]] std::unique_ptr<Worker> make_worker() const override {
    return std::make_unique<Idler>(seconds_ < 1);
  }
  [[nodiscard]] double remaining_seconds(const std::vector<Part>& /*parts*/,
                                         const Sampling& /*sampling*/) const override {
    return seconds_;
  }

 private:
  std::string name_;
  double seconds_;
};

struct Outcome {
  std::string winner;
  std::string made;  // the names of the jobs, in order
  bool is_finished;
};

// An entrant without seconds does not apply.
Outcome outcome_of(std::vector<Entrant> entrants, const std::map<std::string, double>& seconds,
                   const RaceRules& rules = {}) {
  std::string made;
  const auto [job, state] =
      race(std::move(entrants), rules, [&](const std::string& route) -> std::unique_ptr<Job> {
        if (seconds.count(route) == 0) return nullptr;
        made += route;
        return std::make_unique<Claimant>(route, seconds.at(route));
      });
  return {job->route(), made, state.parts.empty()};
}

std::vector<Entrant> three() { return {{"a", 1e-3}, {"b", 1e-3}, {"c", 1e-3}}; }

}  // namespace

BOOST_AUTO_TEST_SUITE(races)

BOOST_AUTO_TEST_CASE(a_leader_that_ends_in_its_first_turn_has_no_rival_made) {
  const Outcome outcome = outcome_of(three(), {{"a", 0.5}, {"b", 0.1}, {"c", 0.1}});
  BOOST_TEST(outcome.made == "a");
  BOOST_TEST(outcome.is_finished);
}

BOOST_AUTO_TEST_CASE(the_quickest_takes_over) {
  BOOST_TEST(outcome_of(three(), {{"a", 100}, {"b", 10}, {"c", 50}}).winner == "b");
  BOOST_TEST(outcome_of(three(), {{"a", 100}, {"b", 50}, {"c", 10}}).winner == "c");
  BOOST_TEST(outcome_of(three(), {{"a", 100}, {"c", 0.01}}).is_finished);
}

BOOST_AUTO_TEST_CASE(a_rival_must_be_clearly_quicker) {
  BOOST_TEST(outcome_of(three(), {{"a", 100}, {"b", 95}, {"c", 500}}).winner == "a");
}

BOOST_AUTO_TEST_CASE(a_rival_that_is_foreseen_to_be_far_behind_is_not_made) {
  const std::map<std::string, double> seconds = {{"a", 1e4}, {"b", 10}};
  BOOST_TEST(outcome_of({{"a", 1e-3}, {"b", 1e-3, 1e5}}, seconds).made == "a");
  BOOST_TEST(outcome_of({{"a", 1e-3}, {"b", 1e-3, 1e4}}, seconds).winner == "b");
}

BOOST_AUTO_TEST_CASE(it_stops_undecided_when_told_to) {
  const std::map<std::string, double> seconds = {{"a", 100}, {"b", 0.1}};
  BOOST_TEST(outcome_of(three(), seconds, {0, 1, 1e-4, {}}).made == "a");
  const auto at_once = [](const Job& /*job*/, const Counts& /*counts*/) { return true; };
  BOOST_TEST(outcome_of(three(), seconds, {0, 1, 1e9, at_once}).made == "a");
}

BOOST_AUTO_TEST_CASE(it_is_decided_even_if_no_time_is_left) {
  const std::map<std::string, double> seconds = {{"a", 100}, {"b", 10}, {"c", 50}};
  BOOST_TEST(outcome_of(three(), seconds, {0, 1, 1e9, {}, 0}).winner == "b");
}

BOOST_AUTO_TEST_CASE(the_first_entrant_must_apply) {
  BOOST_CHECK_THROW(outcome_of(three(), {{"b", 1}}), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
