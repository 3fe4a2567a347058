// Every path of the count by information sets against brute force.

#include "sets/sets_job.hpp"

#include <boost/test/unit_test.hpp>
#include <set>

#include "brute_force.hpp"
#include "sets/masks.hpp"
#include "simd/dispatch.hpp"

namespace polarspectrum::testing {
namespace {

constexpr int kRandomCodes = 400;

// High levels have thousands of masks, and small slices as many tables.
PassScheme random_pass_scheme(Random& random, int dimension, int ones, int table_bits) {
  while (true) {
    const int high = 1 + random.below(ones);
    const int level = random.below(ones <= 2 ? kMostLevel + 1 : 3);
    const int room_bits = std::max(table_bits - random.below(3), 0);
    const PassScheme pass{level, random.below(dimension + 1), random.below(high), high, room_bits};
    const std::vector<Sweep> sweeps = pass.sweeps(dimension, ones);
    const auto fits = [&](const Sweep& sweep) { return can_table(sweep, dimension, table_bits); };
    if (std::all_of(sweeps.begin(), sweeps.end(), fits)) return pass;
  }
}

// Uneven thresholds that just suffice, any schemes of passes, and tables that are often too small.
Scheme random_scheme(Random& random, const SentCode& code, int w_end) {
  Scheme scheme{random.below(100), 1 + random.below(10), std::vector<int>(1 + random.below(5)), {}};
  const int sets = static_cast<int>(scheme.most.size());
  SetFamily family(scheme.seed);
  for (int set = 0; set < sets; ++set) family.add_set(code);
  for (int left = family.most_ones(code, w_end) + 1 - sets; left > 0; --left) {
    int& most = scheme.most[random.below(sets)];
    most = std::min(most + 1, code.dimension());
  }
  for (int ones = 1; ones <= *std::max_element(scheme.most.begin(), scheme.most.end()); ++ones) {
    scheme.passes.push_back(random_pass_scheme(random, code.dimension(), ones, scheme.table_bits));
  }
  return scheme;
}

// Through its text, as a checkpoint has it.
SetsJob job_of(const Form& form, int w_end, const Scheme& scheme, const std::string& simd = {},
               WordSink words = {}) {
  return {SentCode(form),
          w_end,
          {Scheme::from_text(scheme.text(), form.dimension()), SetFamily(scheme.seed)},
          kernels_named<SetsKernels>(simd),
          std::move(words)};
}

std::string counted(SetsJob& job, int threads = 1) {
  JobState state = job.start();
  while (!state.parts.empty()) job.advance(state, 3e-3, threads);
  return text(job.finish(state));
}

// A systematic code that is random elsewhere, so that its long rows need filters of several limbs.
Form dense_form(Random& random, int size, int dimension) {
  BitMatrix rows(dimension, size);
  for (int row = 0; row < dimension; ++row) {
    flip_bit(rows[row], row);
    for (int j = dimension; j < size; ++j) {
      if (random.percent(50)) flip_bit(rows[row], j);
    }
    polar_transform(rows[row], size);
  }
  return {rows, std::vector<int>(size, 1)};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(sets)

BOOST_AUTO_TEST_CASE(planned_schemes_agree_with_brute_force) {
  for (int seed = 0; seed < kRandomCodes; ++seed) {
    const Form form = random_form(seed, 9, 14);
    Random random(seed);
    const int w_end = random_w_end(random, form);
    const SentCode code(form);
    SetsJob job(code, w_end, planned(code, w_end, 4 + random.below(18)),
                kernels_named<SetsKernels>(""));
    BOOST_TEST_INFO("seed " << seed << ", " << job.route());
    BOOST_REQUIRE_EQUAL(counted(job), text(brute_force(form, w_end)));
  }
}

BOOST_AUTO_TEST_CASE(any_scheme_finds_each_word_once_on_every_instruction_set) {
  const std::vector<std::string> levels = simd_levels();
  Statistics ran;
  for (int seed = 0; seed < kRandomCodes; ++seed) {
    const Form form = random_form(seed, 7, 11);
    Random random(seed);
    const int w_end = random_w_end(random, form);
    std::multiset<std::vector<Limb>> expected;
    for_each_word(form.rows(), [&](std::vector<Limb> x) {
      const int weight = sent_weight(x.data(), form.copies());
      for (int j = 0; j < form.mother_length(); ++j) {
        if (form.copies()[j] == 0 && test_bit(x.data(), j)) flip_bit(x.data(), j);
      }
      if (weight > 0 && weight <= w_end) expected.insert(x);
    });
    const Scheme scheme = random_scheme(random, SentCode(form), w_end);
    for (const std::string& level : levels) {
      std::multiset<std::vector<Limb>> listed;
      SetsJob job = job_of(form, w_end, scheme, level, [&](const Limb* x, int weight) {
        BOOST_REQUIRE_EQUAL(weight, sent_weight(x, form.copies()));
        listed.emplace(x, x + form.rows().limbs());
      });
      BOOST_TEST_INFO_SCOPE("seed " << seed << ", " << level << ", " << job.route());
      BOOST_REQUIRE_EQUAL(counted(job), text(brute_force(form, w_end)));
      BOOST_REQUIRE(listed == expected);
      for (const auto& [name, count] : job.statistics()) ran[name] += count;
    }
  }
  for (const std::string& level : levels) BOOST_TEST(ran[level] >= kRandomCodes);
  BOOST_TEST(ran["later_slices"] > 1000);
  BOOST_TEST(ran["later_rounds"] > 1000);
}

BOOST_AUTO_TEST_CASE(long_rows_are_filtered_without_loss) {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const Form form = dense_form(random, 64 << (seed % 6), 7);
    const Counts all = brute_force(form, form.length());
    const int w_end = std::next(all.begin(), 1 + random.below(5))->first;
    const Scheme scheme = random_scheme(random, SentCode(form), w_end);
    for (const std::string& level : simd_levels()) {
      SetsJob job = job_of(form, w_end, scheme, level);
      BOOST_TEST_INFO("seed " << seed << ", " << level);
      BOOST_REQUIRE_EQUAL(counted(job), text({all.begin(), all.upper_bound(w_end)}));
    }
  }
}

BOOST_AUTO_TEST_CASE(parts_add_up_in_any_order_and_on_new_workers) {
  int most_parts = 0;
  for (int seed = 0; seed < kRandomCodes / 4; ++seed) {
    const Form form = random_form(seed, 7, 13);
    Random random(seed);
    const int w_end = random_w_end(random, form);
    const Scheme scheme = random_scheme(random, SentCode(form), w_end);
    SetsJob first = job_of(form, w_end, scheme);
    JobState state = first.start();
    for (int step = 0; step < 30 && !state.parts.empty(); ++step) {
      const int parts = static_cast<int>(state.parts.size());
      most_parts = std::max(most_parts, parts);
      std::swap(state.parts.back(), state.parts[random.below(parts)]);
      job_of(form, w_end, scheme).advance(state, 0, 1);
      BOOST_REQUIRE(first.missing(state) == 0);
      BOOST_REQUIRE(first.remaining_seconds(state.parts, 1e-5) >= 0);
    }
    first.advance(state, 1e9, 1);
    BOOST_TEST_INFO("seed " << seed << ", " << first.route());
    BOOST_REQUIRE_EQUAL(text(first.finish(state)), text(brute_force(form, w_end)));
  }
  BOOST_TEST(most_parts > 20);
}

BOOST_AUTO_TEST_CASE(threads_share_the_branches) {
  for (int seed = 0; seed < 12; ++seed) {
    Random random(seed);
    const Form form = dense_form(random, 64, 13);
    SetsJob job = job_of(form, 22, random_scheme(random, SentCode(form), 22));
    BOOST_REQUIRE_EQUAL(counted(job, 2 + (seed % 4)), text(brute_force(form, 22)));
  }
}

BOOST_AUTO_TEST_CASE(a_lost_or_doubled_part_is_refused) {
  const Form form = polar_form(std::vector<int>(64, 1), 4);
  const SentCode code(form);
  SetsJob job(code, 16, planned(code, 16, kMostTableBits), kernels_named<SetsKernels>(""));
  JobState begun = job.start();
  while (begun.parts.size() < 2) job.advance(begun, 0, 1);
  for (const int lost : {0, 1}) {
    for (const int doubled : {0, 1}) {
      JobState state = begun;
      state.parts.insert(state.parts.end(), doubled, begun.parts[1]);
      state.parts.erase(state.parts.begin(), state.parts.begin() + lost);
      job.advance(state, 1e9, 1);
      if (lost + doubled > 0) {
        BOOST_CHECK_THROW((void)job.finish(state), CoverageError);
      } else {
        BOOST_TEST(text(job.finish(state)) == "0:1 16:2604 ");  // RM(2,6)
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(one_set_serves_where_each_of_many_would_hold_most_sums) {
  Random random(0);
  const SentCode code(dense_form(random, 1024, 20));
  BOOST_TEST(planned(code, 480, kMostTableBits).scheme.most == std::vector<int>{20});
}

BOOST_AUTO_TEST_CASE(thresholds_that_a_word_could_pass_are_refused) {
  Random random(0);
  const Form form = dense_form(random, 64, 16);
  Scheme scheme = planned(SentCode(form), 20, kMostTableBits).scheme;
  --scheme.most.back();
  scheme.passes.resize(*std::max_element(scheme.most.begin(), scheme.most.end()));
  BOOST_CHECK_THROW(job_of(form, 20, scheme), std::invalid_argument);
  BOOST_CHECK_NO_THROW(job_of(form, 19, scheme));
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
