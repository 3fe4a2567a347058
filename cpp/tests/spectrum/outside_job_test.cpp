// The words outside a subcode against brute force, on every route.

#include <boost/test/unit_test.hpp>

#include "code/patterns.hpp"
#include "spectrum/choice.hpp"
#include "spectrum/symmetric_codes.hpp"
#include "spectrum/word_stream.hpp"
#include "tree/search/answerer.hpp"
#include "tree/symmetry/late_checks.hpp"

namespace polarspectrum::testing {
namespace {

// Of any dimension from none to the code's.
std::shared_ptr<const Form> random_subcode(Random& random, const Form& form) {
  BitMatrix rows(random.below(form.dimension() + 3), form.mother_length());
  for (int row = 0; row < rows.rows(); ++row) {
    for (int added = 0; added < form.dimension(); ++added) {
      if (random.percent(50)) add_limbs(rows[row], form.rows()[added], rows.limbs());
    }
  }
  return std::make_shared<Form>(rows, form.copies());
}

}  // namespace

BOOST_AUTO_TEST_SUITE(outside_a_subcode)

BOOST_AUTO_TEST_CASE(every_route_leaves_out_the_subcode) {
  for (int seed = 0; seed < 150; ++seed) {
    const Form form = random_form(seed, 6, 12);
    Random random(seed);
    const int w_end = random_w_end(random, form);
    Request request;
    request.seconds = 1e9;
    RouteOptions& options = request.options;
    options.outside = random_subcode(random, form);
    const std::string expected = text(brute_force_outside(form, *options.outside, w_end));
    for (const std::string name :
         {"direct", "direct-reversed", "dual", "orbits", "sets", "offsets", "offsets-reversed"}) {
      if (name[1] == 'f' && offset_kind(form, options) != &kOffsetsRoute) continue;
      if (name == "dual" && !has_dual_route(form)) continue;
      if (name == "orbits" && (!has_late_checks(form) || dynamic_frozen_bits(form).size() > 6))
        continue;
      const std::string route = spectrum_job(form, w_end, name, options)->route();
      BOOST_TEST_INFO_SCOPE("seed " << seed << ", route " << route);
      const bool says_nothing =
          Route::from_text(route).partial_counts() == PartialCounts::kSayNothing;
      BOOST_REQUIRE(says_nothing == (name != "sets"));
      const std::unique_ptr<Job> job = spectrum_job(form, w_end, route, options);
      BOOST_REQUIRE(job->route() == route);
      BOOST_REQUIRE_EQUAL(text(counted_in_steps(*job, 1 + (seed % 3))), expected);
    }
    const auto [job, state] = begin_spectrum(form, w_end, request);
    BOOST_REQUIRE_EQUAL(text(job->finish(state)), expected);
  }
}

// Subcodes that lack one row keep the code's pins, and those with a random check lose them.
BOOST_AUTO_TEST_CASE(the_tree_searches_a_single_coset_in_every_way) {
  std::int64_t pins = 0;
  for (int seed = 0; seed < 600; ++seed) {
    const Form form = random_form(seed, 8, 13);
    if (form.dimension() == 0) continue;
    Random random(seed);
    const int w_end = random_w_end(random, form);
    const int lacking = random.below(form.dimension());
    const int checked = random.below(2) * 50;
    BitMatrix rows = form.rows();
    for (int row = 0; row < rows.rows(); ++row) {
      if (row == lacking || random.percent(checked))
        add_limbs(rows[row], form.rows()[lacking], rows.limbs());
    }
    RouteOptions options;
    options.outside = std::make_shared<Form>(rows, form.copies());
    options.tree.step_work = 50 << random.below(12);
    if (seed % 3 != 0)
      options.tree.ways = {
          {way_names()[random.below(static_cast<int>(way_names().size()))], "split"}};
    const auto job =
        spectrum_job(form, w_end, seed % 4 == 0 ? "offset-reversed" : "offset", options);
    BOOST_TEST_INFO("seed " << seed);
    BOOST_REQUIRE_EQUAL(text(counted_in_steps(*job)),
                        text(brute_force_outside(form, *options.outside, w_end)));
    pins += job->statistics()["pins"] > 0 ? 1 : 0;
  }
  BOOST_TEST(pins > 30);
}

BOOST_AUTO_TEST_CASE(a_stream_has_only_the_words_outside) {
  for (int seed = 0; seed < 100; ++seed) {
    const Form form = random_form(seed, 7, 10);
    Random random(seed);
    const int w_end = random_w_end(random, form);
    RouteOptions options;
    options.outside = random_subcode(random, form);
    const auto stream =
        WordStream::open(form, w_end, seed % 2 == 0 ? Method::kTree : Method::kSets, 0, options);
    Counts counts;
    while (!stream->is_finished()) {
      const BitMatrix words = stream->next_batch();
      for (int row = 0; row < words.rows(); ++row) ++counts[sent_weight(words[row], form.copies())];
    }
    BOOST_TEST_INFO("seed " << seed);
    BOOST_REQUIRE_EQUAL(text(counts), text(brute_force_outside(form, *options.outside, w_end)));
  }
}

BOOST_AUTO_TEST_CASE(a_subcode_that_is_none_and_a_route_that_does_not_fit_are_refused) {
  const std::vector<int> once(16, 1);
  const Form form = polar_form(once, 2);
  const auto refuses = [&](const std::string& route, const Form& outside) {
    RouteOptions options;
    options.outside = std::make_shared<Form>(outside);
    BOOST_CHECK_THROW(spectrum_job(form, 8, route, options), std::invalid_argument);
  };
  refuses("direct", polar_form(once, 1));
  refuses("sets", polar_form(std::vector<int>(16, 2), 3));
  refuses("offset", polar_form(once, 3));
  refuses("sets less direct", polar_form(once, 3));
  refuses("direct less direct less direct", polar_form(once, 3));
  BOOST_CHECK_THROW(spectrum_job(form, 8, "direct less direct"), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
