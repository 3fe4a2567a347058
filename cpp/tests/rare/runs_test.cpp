#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <map>

#include "brute_force.hpp"
#include "rare/annealing.hpp"
#include "rare/light_errors.hpp"
#include "rare/shells.hpp"
#include "simd/dispatch.hpp"

namespace polarspectrum::testing {
namespace {

Counts sums_of_runs(const MakeRun& make_run, int runs, int threads) {
  const std::unique_ptr<Job> job = runs_job(make_run, 1, {0, runs});
  JobState state = job->start();
  while (!state.parts.empty()) job->advance(state, 0.002, threads);
  return job->finish(state);
}

// Each error, and its winner or nothing. A winner that fails the CRC has one more limb.
std::map<Frame, std::vector<Limb>> errors_in(const Reception& reception,
                                             const std::vector<Batch>& batches) {
  std::map<Frame, std::vector<Limb>> errors;
  RandomStream random(0);
  const int limbs = limbs_for(reception.segment->code.size());
  BatchJudge judge(reception, 1, random, [&](Frame frame, Winner winner) {
    errors[frame].assign(winner.x, winner.x + (winner.x == nullptr ? 0 : limbs));
    if (winner.fails) errors[frame].push_back(0);
  });
  judge.judge(batches, std::vector<LaneMask>(batches.size(), ~LaneMask{0}));
  return errors;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(rare_runs)

BOOST_AUTO_TEST_CASE(the_vector_judge_finds_the_errors_and_winners_of_the_plain_decoder) {
  int errors = 0;
  int winners = 0;
  int differences = 0;
  for (int seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const int size = 2 << random.below(7);
    const BitMatrix rows = random_rows(random, size, 1 + random.below(size - 1));
    const int checks = random.below(std::min(rows.rows(), 4));
    BitMatrix message(0, size);
    BitMatrix crc(0, size);
    for (int row = 0; row < rows.rows(); ++row) {
      std::copy_n(rows[row], rows.limbs(), (row < checks ? crc : message).add_row());
    }
    const std::vector<int> copies = random_copies(random, size);
    const auto segment = std::make_shared<Segment>(SearchedCode(message, crc, copies, false));
    Reception reception{segment, std::vector{1, 2, 3, 8, 32, 70}[random.below(6)],
                        1 + random.below(9), false, ""};
    Population population(copies, 2 * kRowLanes, "");
    std::vector<Batch> batches = population.batches;
    RandomStream noise(seed);
    for (int k = 0; k < 2; ++k) population.propose(k, crank_nicolson(1, 1), noise, batches[k]);

    const auto plain = errors_in(reception, batches);
    for (const std::string& level : simd_levels()) {
      const auto quick =
          errors_in({segment, reception.list_size, reception.crc_paths, true, level}, batches);
      for (const auto& [frame, winner] : plain) {
        ++errors;
        winners += winner.empty() ? 0 : 1;
        differences += quick.count(frame) == 0 || quick.at(frame) != winner ? 1 : 0;
      }
      for (const auto& error : quick) differences += plain.count(error.first) == 0 ? 1 : 0;
    }
  }
  BOOST_TEST(winners > errors / 10);
  BOOST_TEST(winners < errors * 9 / 10);
  BOOST_TEST(differences < errors / 100);  // by rounding
}

BOOST_AUTO_TEST_CASE(a_lead_is_that_of_the_lightest_words_of_a_coset) {
  const std::vector<int> copies(8, 1);
  Population population(copies, kRowLanes, "");
  Batch batch(8);
  RandomStream noise(0);
  population.propose(0, crank_nicolson(0.7, 1), noise, batch);
  // The coset of u_5 has the words (a, b | a, b), with one 1 in each of a and b. Of u_3, any word
  // with one 1 in each pair of positions j and j + 4.
  LaneMask expected = 0;
  for (int lane = 0; lane < kRowLanes; ++lane) {
    const auto y = [&](int j) { return batch.at(j, lane); };
    float of_three = 0;
    for (int j = 0; j < 4; ++j) of_three += std::min(y(j), y(j + 4));
    const float of_five = std::min(y(0) + y(4), y(2) + y(6)) + std::min(y(1) + y(5), y(3) + y(7));
    if (std::min(of_three, of_five) < -0.5 * batch.sum.lane[lane] / 8) expected |= 1U << lane;
  }
  BOOST_TEST(__builtin_popcount(expected) > 3);
  for (const std::string& level : simd_levels()) {
    BOOST_TEST(LeadTest({{3, 5}, 0.5}, copies, level).frames_with(batch) == expected);
  }
}

BOOST_AUTO_TEST_CASE(both_methods_give_a_repetition_codes_rate_on_any_number_of_threads) {
  const std::vector<int> copies = {1, 2, 1, 0, 1, 1, 3, 1};
  BitMatrix rows(1, 8);
  flip_bit(rows[0], 7);
  const Reception reception{std::make_shared<Segment>(SearchedCode(rows, BitMatrix(0, 8), copies)),
                            2, kAllPaths, true, ""};
  const std::vector<Shell> shells = list_shells(Form(rows, copies), 0, 10, kEndless, 9, 0).shells;
  const ErrorClass led{0, Lead{{7}, 0}, {}, 0, {}};
  const double exact = std::erfc(2 * std::sqrt(10 / 2.0)) / 2;
  constexpr int kRuns = 40;
  for (const MakeRun& make_run : {light_error_runs({reception, shells, {2}}),
                                  annealing_runs({reception, {}, 0.5, {2}, true, 64, 20, 20, 10}),
                                  annealing_runs({reception, led, 1, {2}, true, 64, 1, 20, 10})}) {
    const Counts sums = sums_of_runs(make_run, kRuns, 1);
    const double mean = std::ldexp(sums.at(kRate).convert_to<double>(), -kRateBits) / kRuns;
    BOOST_TEST(std::abs((mean / exact) - 1) < 0.25);
    BOOST_TEST((sums == sums_of_runs(make_run, kRuns, 3)));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
