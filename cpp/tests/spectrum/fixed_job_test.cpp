// The count by fixed positions against brute force, on any branching.

#include <boost/test/unit_test.hpp>

#include "sparse/sparse_checks.hpp"
#include "spectrum/fixed/branching.hpp"
#include "spectrum/route.hpp"
#include "spectrum/symmetric_codes.hpp"

namespace polarspectrum::testing {
namespace {

// Its positions may be unsent, fixed already, or in one orbit.
Branching random_branching(Random& random, const Permutations& group, int size, int depth) {
  Branching branching{0, group, {}, {}};
  for (int left = depth == 0 ? 0 : random.below(4); left > 0; --left) {
    const int position = random.below(size);
    branching.branches.push_back(
        random_branching(random, stabiliser_of(group, position), size, depth - 1));
    branching.branches.back().position = position;
  }
  return branching;
}

std::string fixed_route(const FixedScheme& scheme) { return "fixed-sets:" + scheme.text(); }

// The multiples of a polynomial that fit the length.
Form multiples_of(Limb polynomial, int length) {
  constexpr int kSize = 32;
  std::vector<int> copies(kSize, kShortened);
  std::fill_n(copies.begin(), length, 1);
  BitMatrix rows(0, kSize);
  for (; polynomial >> length == 0; polynomial *= 2) *rows.add_row() = polar_transform(polynomial);
  return {rows, copies};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(fixed_positions)

BOOST_AUTO_TEST_CASE(any_branching_gives_the_spectrum_and_that_outside_a_subcode) {
  int deep = 0;
  for (int seed = 0; seed < 250; ++seed) {
    const SymmetricCode code = symmetric_code(seed);
    const Form& form = code.form;
    Random random(seed);
    const int w_end = random.below(form.length() + 1);
    const FixedScheme scheme{{}, random_branching(random, code.group, form.mother_length(), 3)};
    RouteOptions options;
    if (seed % 2 == 1) options.outside = std::make_shared<Form>(code.subcode);
    const std::string route = spectrum_job(form, w_end, fixed_route(scheme), options)->route();
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const std::unique_ptr<Job> job = spectrum_job(form, w_end, route, options);
    BOOST_REQUIRE(job->route() == route);
    BOOST_REQUIRE_EQUAL(text(counted_in_steps(*job, 1 + (seed % 3))),
                        text(options.outside ? brute_force_outside(form, code.subcode, w_end)
                                             : brute_force(form, w_end)));
    deep += route.find(");sets") != std::string::npos ? 1 : 0;
  }
  BOOST_TEST(deep > 100);
}

BOOST_AUTO_TEST_CASE(the_search_along_sparse_checks_counts_the_same_pieces_on_threads) {
  int counted = 0;
  for (int seed = 0; seed < 100; ++seed) {
    const SymmetricCode code = symmetric_code(seed);
    const Form& form = code.form;
    if (!sparse_checks_of(form)) continue;
    Random random(seed);
    const int w_end = random.below(std::min(form.length(), 16) + 1);
    const FixedScheme scheme{{}, random_branching(random, code.group, form.mother_length(), 2)};
    RouteOptions options;
    options.outside = std::make_shared<Form>(code.subcode);
    const auto job = spectrum_job(form, w_end, "fixed-sparse:" + scheme.text(), options);
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    BOOST_REQUIRE_EQUAL(text(counted_in_steps(*job, 2)),
                        text(brute_force_outside(form, code.subcode, w_end)));
    ++counted;
  }
  BOOST_TEST(counted > 30);
}

BOOST_AUTO_TEST_CASE(the_words_of_a_crc_are_shifts_of_those_that_start_it) {
  for (int seed = 0; seed < 60; ++seed) {
    Random random(seed);
    const int degree = 1 + random.below(10);
    const Limb polynomial = (Limb{1} << degree) | random.below(1 << degree) | 1;
    const int length = (2 * degree) + 2 + random.below(4);
    const Form form = multiples_of(polynomial, length);
    const Form even = multiples_of(polynomial ^ (2 * polynomial), length);
    const int w_end = 2 + random.below(length - 1);
    FixedScheme scheme{identity_permutation(length), {}};
    if (seed % 2 == 1) std::reverse(scheme.shift.begin(), scheme.shift.end());
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    BOOST_REQUIRE_EQUAL(text(counted_in_steps(*spectrum_job(form, w_end, fixed_route(scheme)))),
                        text(brute_force(form, w_end)));
    RouteOptions options;
    options.outside = std::make_shared<Form>(even);
    BOOST_REQUIRE_EQUAL(
        text(counted_in_steps(*spectrum_job(form, w_end, fixed_route(scheme), options))),
        text(brute_force_outside(form, even, w_end)));
  }
}

BOOST_AUTO_TEST_CASE(a_scheme_is_verified) {
  const Form form = multiples_of(0b1011, 7);  // Hamming's code
  const auto mapping = [](int times, int plus) {
    Permutation p = identity_permutation(32);
    for (int j = 0; j < 7; ++j) p[j] = ((times * j) + plus) % 7;
    return p;
  };
  const auto job_of = [&](const Permutation& first, const Permutation& second) {
    const Branching inner{0, {second}, {{1, {}, {}, {}}}, {}};
    return spectrum_job(form, 7, fixed_route({{}, {0, {first}, {inner}, {}}}));
  };
  BOOST_TEST(text(counted_in_steps(*job_of(mapping(1, 1), mapping(2, 0)))) == "0:1 3:7 4:7 7:1 ");
  BOOST_CHECK_THROW(job_of(mapping(3, 0), mapping(2, 0)), std::invalid_argument);  // no symmetry
  BOOST_CHECK_THROW(job_of(mapping(1, 1), mapping(1, 1)), std::invalid_argument);  // moves the one
  for (const std::string text : {"", "(", "()", "(;", "(;)x", "(@;)", "(@0(;)", "(@40(;);)",
                                 "(;sets:x)", "0.2.1.3-6(;)", "0-6(@0(;);)"}) {
    BOOST_TEST_INFO(text);
    BOOST_CHECK_THROW(spectrum_job(form, 7, "fixed-sets:" + text), std::invalid_argument);
  }
  RouteOptions options;
  options.outside = std::make_shared<Form>(multiples_of(0b1011000, 7));
  const std::string route = job_of(mapping(1, 1), mapping(2, 0))->route();
  BOOST_CHECK_THROW(spectrum_job(form, 7, route, options), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(a_share_of_an_orbit_that_is_not_whole_is_an_error) {
  const Form form = multiples_of(0b1011, 7);
  Permutation shift = identity_permutation(32);
  std::rotate(shift.begin(), shift.begin() + 1, shift.begin() + 7);
  const auto job = spectrum_job(form, 3, fixed_route({{}, {0, {shift}, {{0, {}, {}, {}}}, {}}}));
  JobState state = job->start();
  job->advance(state, 1e9, 1);
  BOOST_TEST(text(job->finish(state)) == "0:1 3:7 ");
  state.counts.begin()->second = state.counts.begin()->second / 3 * 2;  // one word of three is lost
  BOOST_CHECK_THROW(static_cast<void>(job->finish(state)), std::invalid_argument);
}

BOOST_AUTO_TEST_CASE(it_does_not_apply_without_symmetries) {
  BOOST_CHECK_THROW(spectrum_job(multiples_of(0b1011, 7), 7, "fixed-sets"), NotApplicable);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
