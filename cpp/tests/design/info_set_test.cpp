#include "design/info_set.hpp"

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>

#include "brute_force.hpp"
#include "design/row_costs.hpp"
#include "simd/dispatch.hpp"

namespace polarspectrum::testing {
namespace {

Roles reed_muller_roles(const std::vector<int>& copies, int ones) {
  return roles_of(copies, polar_form(copies, ones).pivots());
}

}  // namespace

BOOST_AUTO_TEST_SUITE(info_sets)

BOOST_AUTO_TEST_CASE(every_level_draws_the_same_frames) {
  const std::vector<int> copies(32, 1);
  const Roles roles = reed_muller_roles(copies, 3);
  const HardFrames best({copies, 0.7, 0.8, 2, 96, 24, 4, 0, ""}, roles, 5);
  for (const std::string& level : simd_levels()) {
    const HardFrames frames({copies, 0.7, 0.8, 2, 96, 24, 4, 0, level}, roles, 5);
    BOOST_TEST(frames.loss(roles) == best.loss(roles));
    BOOST_TEST(frames.flipped_losses(roles) == best.flipped_losses(roles));
  }
}

BOOST_AUTO_TEST_CASE(a_flipped_loss_is_near_the_loss_after_the_flip) {
  const std::vector<int> copies(64, 1);
  Roles roles = reed_muller_roles(copies, 4);
  const HardFrames frames({copies, 0.95, 0.8, 4.8, 512, 24, 4, 0, ""}, roles, 1);
  const std::vector<double> flipped = frames.flipped_losses(roles);
  for (std::size_t i = 0; i < roles.size(); ++i) {
    const BitRole own = roles[i];
    roles[i] = own == BitRole::kFree ? BitRole::kFrozen : BitRole::kFree;
    // A bit that is all but noise changes the peak's place, too.
    if (__builtin_popcountll(i) >= 3)
      BOOST_TEST(std::abs(std::log(flipped[i] / frames.loss(roles))) < 0.7);
    roles[i] = own;
  }
}

BOOST_AUTO_TEST_CASE(swaps_keep_the_dimension_and_lower_the_loss) {
  Random random(4);
  int swaps = 0;
  for (int round = 0; round < 30; ++round) {
    const Form form = random_form(round, 6);
    std::vector<double> log_costs;
    for (int weight = 0; weight <= form.length(); ++weight) log_costs.push_back(-weight);
    WordCosts costs{{}, 1.0 * random.below(3)};
    const auto means = log_row_costs(form.copies(), 1, {log_costs});
    for (const double cost : means[0]) costs.log_means.push_back({cost, cost - 1, 0});
    Roles roles = roles_of(form.copies(), form.pivots());
    const HardFrames frames({form.copies(), 0.7, 0.8, 2, 32, 8, 2, 0, ""}, roles, round);
    const double before = frames.loss(roles) + word_loss(costs, roles);
    swaps += improve_roles(ListLoss(frames, {}, roles), costs, 5, 3, roles);
    BOOST_TEST(frames.loss(roles) + word_loss(costs, roles) <= before);
    BOOST_TEST(std::count(roles.begin(), roles.end(), BitRole::kFree) == form.dimension());
  }
  BOOST_TEST(swaps > 30);
}

BOOST_AUTO_TEST_CASE(the_prior_agrees_with_the_sample_at_its_set_and_follows_the_risks) {
  const std::vector<int> copies(32, 1);
  Roles roles = reed_muller_roles(copies, 3);
  const HardFrames frames({copies, 0.7, 0.8, 2, 96, 24, 4, 0, ""}, roles, 5);
  const double own = frames.loss(roles);
  const ListLoss loss(frames, {std::vector<double>(32, 1), 2, 0.25}, roles);
  BOOST_TEST(std::abs(loss.of(roles) / own - 1) < 1e-12);
  const double flipped = loss.flipped(roles)[3] - (0.75 * frames.flipped_losses(roles)[3]);
  roles[3] = BitRole::kFree;
  const double expected = 0.25 * own * std::pow(17.0 / 16, 2);
  BOOST_TEST(std::abs(flipped / expected - 1) < 1e-9);
  BOOST_TEST(std::abs((loss.of(roles) - 0.75 * frames.loss(roles)) / expected - 1) < 1e-9);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
