#include "design/dynamic_frozen.hpp"

#include <boost/test/unit_test.hpp>
#include <cmath>
#include <numeric>

#include "brute_force.hpp"
#include "design/best_terms.hpp"

namespace polarspectrum::testing {
namespace {

// Without a pattern, so that each row of the code is its bit and the frozen bits that sum it.
Counts counts_with_terms(const FrozenProblem& problem, const BitMatrix& terms, int w_end) {
  BitMatrix rows(0, terms.columns());
  for (const int i : problem.info_set) {
    Limb* row = rows.add_row();
    flip_bit(row, i);
    for (int j = 0; j < terms.rows(); ++j) {
      if (test_bit(terms[j], i)) flip_bit(row, j);
    }
  }
  return brute_force(Form(rows, problem.copies), w_end);
}

double cost_of_counts(const Counts& counts, const std::vector<double>& costs) {
  double sum = 0;
  for (const auto& [weight, count] : counts) sum += costs[weight] * count.convert_to<double>();
  return sum;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(dynamic_frozen)

BOOST_AUTO_TEST_CASE(a_few_sources_give_the_best_terms_of_all) {
  Random random(1);
  RandomStream stream(1);
  constexpr int kBit = 12;
  for (int round = 0; round < 50; ++round) {
    BitMatrix words(1 + random.below(150), kBit + 1);
    std::vector<double> costs;
    for (int word = 0; word < words.rows(); ++word) {
      words[word][0] = random.below(2 << kBit);
      costs.push_back(1 + random.below(100));
    }
    const int count = random.below(9);
    std::vector<Source> sources;
    sources.reserve(count);
    for (int i = 0; i < count; ++i) sources.push_back({i, random.below(3) - 1.0});
    const auto total = [&](Limb terms) {
      double sum = 0;
      for (int word = 0; word < words.rows(); ++word) {
        sum += __builtin_parityll(words[word][0] & (terms | 1 << kBit)) == 0 ? costs[word] : 0;
      }
      for (const Source& source : sources) sum += test_bit(&terms, source.bit) ? source.cost : 0;
      return sum;
    };
    Limb terms = random.below(1 << kBit);
    double least = total(terms);
    const int most = round % 2 == 0 ? kBit : __builtin_popcountll(terms) + random.below(2);
    for (Limb change = 0; change >> count == 0; ++change) {
      if (__builtin_popcountll(terms ^ change) <= most)
        least = std::min(least, total(terms ^ change));
    }
    improve_terms(words, costs, kBit, sources, 1, most, stream, &terms);
    BOOST_TEST(total(terms) == least);
    BOOST_TEST(term_count(&terms, kBit) <= most);
  }
}

BOOST_AUTO_TEST_CASE(solved_terms_cost_no_more_and_their_counts_are_true) {
  Random random(3);
  int improved = 0;
  for (int round = 0; round < 40; ++round) {
    const int size = 8 << random.below(5);
    FrozenProblem problem;
    problem.copies.assign(size, 1);
    problem.terms = problem.allowed = BitMatrix(size, size);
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
    const SolvedTerms solved = solve_terms(problem);

    const Counts counts = counts_with_terms(problem, solved.terms, solved.w_end);
    const auto all = static_cast<int>(cost_of_counts(counts, std::vector<double>(size + 1, 1)));
    BOOST_TEST(solved.words + 1 == all);
    const double before =
        cost_of_counts(counts_with_terms(problem, problem.terms, solved.w_end), problem.costs);
    BOOST_TEST(cost_of_counts(counts, problem.costs) <= before);
    improved += static_cast<int>(cost_of_counts(counts, problem.costs) < before);
  }
  BOOST_TEST(improved > 18);
}

BOOST_AUTO_TEST_CASE(a_count_within_its_work_is_exact_and_one_past_it_is_nothing) {
  for (int seed = 0; seed < 20; ++seed) {
    const Form form = random_form(seed);
    const Counts counts = counts_within(form, form.length(), Work{1} << 60).value_or(Counts{});
    BOOST_TEST(text(counts) == text(brute_force(form, form.length())));
  }
  BOOST_TEST(!counts_within(polar_form(std::vector<int>(256, 1), 4), 60, 1000).has_value());
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
