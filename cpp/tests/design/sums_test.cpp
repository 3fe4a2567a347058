#include "design/sums.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numeric>

#include "brute_force.hpp"
#include "design/best_sum.hpp"

namespace polarspectrum::testing {
namespace {

// Without a pattern, so that each row of the code is its bit and the sums that hold it.
Counts counts_with_sums(const SumsProblem& problem, const BitMatrix& sums, int w_end) {
  BitMatrix rows(0, sums.columns());
  for (const int i : problem.info_set) {
    Limb* row = rows.add_row();
    flip_bit(row, i);
    for (int j = 0; j < sums.rows(); ++j) {
      if (test_bit(sums[j], i)) flip_bit(row, j);
    }
  }
  return brute_force(Form(rows, problem.copies), w_end);
}

double cost_of_counts(const Counts& counts, const std::vector<double>& costs) {
  double sum = 0;
  for (const auto& [weight, count] : counts) sum += costs[weight] * count.convert_to<double>();
  return sum;
}

double cost_of_staying(const std::vector<double>& costs, const std::vector<Limb>& stays) {
  double sum = 0;
  for_each_bit(stays.data(), static_cast<int>(stays.size()), [&](int word) { sum += costs[word]; });
  return sum;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(sums)

BOOST_AUTO_TEST_CASE(a_few_directions_give_the_best_sum_of_all) {
  Random random(1);
  RandomStream stream(1);
  for (int round = 0; round < 100; ++round) {
    const int words = 1 + random.below(150);
    const int count = random.below(9);
    Equations equations{{}, std::vector<Limb>(limbs_for(words)), {count, words}};
    for (int word = 0; word < words; ++word) {
      equations.costs.push_back(words - word + random.below(2));
      if (random.percent(70)) flip_bit(equations.stays.data(), word);
      for (int k = 0; k < count; ++k) {
        if (random.percent(30)) flip_bit(equations.directions[k], word);
      }
    }
    std::vector<Limb> stays = equations.stays;
    double least = cost_of_staying(equations.costs, stays);
    for (unsigned step = 1; step < 1U << count; ++step) {
      add_limbs(stays.data(), equations.directions[__builtin_ctz(step)], limbs_for(words));
      least = std::min(least, cost_of_staying(equations.costs, stays));
    }
    lower_cost(equations, words, stream);
    BOOST_TEST(cost_of_staying(equations.costs, equations.stays) == least);
  }
}

BOOST_AUTO_TEST_CASE(elimination_removes_fewer_words_than_there_are_directions) {
  Random random(2);
  RandomStream stream(2);
  constexpr int kWords = 60;
  Equations equations{std::vector<double>(kWords, 1), {low_bits(kWords)}, {100, kWords}};
  for (int cell = 0; cell < 100 * kWords; ++cell) {
    if (random.percent(50)) flip_bit(equations.directions[cell / kWords], cell % kWords);
  }
  lower_cost(equations, kWords, stream);
  BOOST_TEST(equations.stays[0] == 0U);
}

BOOST_AUTO_TEST_CASE(solved_sums_cost_no_more_and_their_counts_are_true) {
  Random random(3);
  int improved = 0;
  for (int round = 0; round < 60; ++round) {
    const int size = 8 << random.below(5);
    SumsProblem problem;
    problem.copies.assign(size, 1);
    problem.sums = problem.allowed = BitMatrix(size, size);
    // The last bit is frozen, so that the counts leave no word out.
    for (int i = 0; i < size; ++i) {
      for (const int source : problem.info_set) flip_bit(problem.allowed[i], source);
      if (i + 1 < size && problem.info_set.size() < 12 && random.below(size) < 12) {
        problem.info_set.push_back(i);
      }
    }
    for (int weight = 0; weight <= size; ++weight) problem.costs.push_back(std::pow(0.5, weight));
    problem.keeps_terms = random.percent(50);
    problem.limits = {20 + random.below(2000), 10'000'000};
    problem.rounds = 6;
    const SolvedSums solved = solve_sums(problem);

    const Counts counts = counts_with_sums(problem, solved.sums, solved.w_end);
    Counts claimed{{0, 1}};
    for (std::size_t weight = 0; weight < solved.counts.size(); ++weight) {
      if (solved.counts[weight] != 0) claimed[static_cast<int>(weight)] = solved.counts[weight];
    }
    BOOST_TEST(text(claimed) == text(counts));
    const double before =
        cost_of_counts(counts_with_sums(problem, problem.sums, solved.w_end), problem.costs);
    BOOST_TEST(cost_of_counts(counts, problem.costs) <= before);
    improved += static_cast<int>(cost_of_counts(counts, problem.costs) < before);
  }
  BOOST_TEST(improved > 30);
}

BOOST_AUTO_TEST_CASE(a_count_within_its_work_is_exact_and_one_past_it_is_nothing) {
  for (int seed = 0; seed < 40; ++seed) {
    const Form form = random_form(seed);
    const Counts counts = counts_within(form, form.length(), Work{1} << 60).value_or(Counts{});
    BOOST_TEST(text(counts) == text(brute_force(form, form.length())));
  }
  BOOST_TEST(!counts_within(polar_form(std::vector<int>(256, 1), 4), 60, 1000).has_value());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
