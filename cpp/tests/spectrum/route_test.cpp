#include "spectrum/route.hpp"

#include <boost/test/unit_test.hpp>

#include "brute_force.hpp"
#include "code/related_forms.hpp"
#include "polarspectrum/search.hpp"
#include "spectrum/choice.hpp"
#include "tree/symmetry/late_checks.hpp"
#include "tree/tree_job.hpp"

namespace polarspectrum::testing {

BOOST_AUTO_TEST_SUITE(routes)

BOOST_AUTO_TEST_CASE(every_route_searches_its_own_form_and_gives_the_spectrum) {
  for (int seed = 0; seed < 200; ++seed) {
    const Form form = random_form(seed, 5, 14);
    Random random(seed);
    const int w_end = random_w_end(random, form);
    const std::string expected = text(brute_force(form, w_end));
    BOOST_TEST(text(spectrum(form, w_end)) == expected);
    for (const std::string route : {"direct", "direct-reversed", "dual", "dual-reversed"}) {
      BOOST_TEST_INFO_SCOPE("seed " << seed << ", route " << route);
      const bool dual = route[1] == 'u';
      if (dual && !has_dual_route(form)) {
        BOOST_CHECK_THROW(spectrum_job(form, w_end, route), std::invalid_argument);
        continue;
      }
      const std::unique_ptr<Job> job = spectrum_job(form, w_end, route);
      const Form ordered = route.back() == 'd' ? bit_reversed_form(form) : form;
      BOOST_TEST((dynamic_cast<TreeJob&>(*job).plan.form == (dual ? dual_form(ordered) : ordered)));
      BOOST_TEST(job->route() == route);
      JobState state = job->start();
      job->advance(state, 1e9, 1);
      BOOST_REQUIRE_EQUAL(text(job->finish(state)), expected);
    }
  }
}

BOOST_AUTO_TEST_CASE(partial_counts_are_what_their_route_says) {
  std::map<std::string, int> above;  // how often a partial count was above the code's
  for (int seed = 0; seed < 80; ++seed) {
    const Form form = random_form(seed, 5, 11);
    Counts all = brute_force(form, form.length());
    RouteOptions slow;
    slow.tree.step_work = 50;
    for (const RouteKind* kind : {&kDirectRoute, &kDualRoute, &kOrbitsRoute, &kSetsRoute}) {
      if (kind == &kDualRoute && !has_dual_route(form)) continue;
      if (kind == &kOrbitsRoute && !has_late_checks(form)) continue;
      const std::unique_ptr<Job> job = Route{kind}.job(form, form.length(), slow);
      BOOST_REQUIRE(Route::from_text(job->route()).kind == kind);
      int& times = above[kind->name];
      for (JobState state = job->start(); !state.parts.empty();) {
        job->advance(state, 0, 1);
        for (const auto& [weight, count] : state.counts) times += count > all[weight] ? 1 : 0;
      }
      BOOST_REQUIRE(times == 0 || kind->partial_counts == PartialCounts::kSayNothing);
    }
  }
  BOOST_TEST(above.size() == 4);
  BOOST_TEST(above["dual"] > 0);
}

BOOST_AUTO_TEST_CASE(a_forced_method_is_the_one_that_counts) {
  for (int seed = 0; seed < 100; ++seed) {
    const Form form = random_form(seed, 7, 13);
    Random random(seed);
    const int w_end = random_w_end(random, form);
    for (const Method method : {Method::kTree, Method::kSets}) {
      Request request;
      request.seconds = 1e9;
      request.method = method;
      const auto [job, state] = begin_spectrum(form, w_end, request);
      BOOST_TEST_INFO_SCOPE("seed " << seed << ", route " << job->route());
      BOOST_REQUIRE((job->route().rfind("sets:", 0) == 0) == (method == Method::kSets));
      BOOST_REQUIRE_EQUAL(text(job->finish(state)), text(brute_force(form, w_end)));
    }
  }
}

BOOST_AUTO_TEST_CASE(a_search_goes_on_at_a_lower_weight_from_where_it_was) {
  int continued = 0;
  for (int seed = 0; seed < 200; ++seed) {
    const Form form = random_form(seed, 8, 15);
    Random random(seed);
    const int w_end = random.below((form.length() / 2) + 1);
    RouteOptions slow;
    slow.tree.step_work = 50;
    const int higher = std::min(w_end + random.below(20), form.length());
    const std::unique_ptr<Job> first = spectrum_job(form, higher, "direct", slow);
    JobState begun = first->start();
    for (int step = random.below(4); step >= 0; --step) first->advance(begun, 0, 1);
    continued += begun.parts.empty() ? 0 : 1;
    Request request;
    request.seconds = 1e9;
    request.method = Method::kTree;
    request.earlier.emplace(Route{&kDirectRoute}, begun);
    const auto [job, state] = begin_spectrum(form, w_end, request);
    BOOST_TEST_INFO("seed " << seed);
    BOOST_REQUIRE_EQUAL(text(job->finish(state)), text(brute_force(form, w_end)));
  }
  BOOST_TEST(continued > 12);
}

BOOST_AUTO_TEST_CASE(counts_split_by_first_bit) {
  for (int seed = 0; seed < 200; ++seed) {
    const Form form = random_form(seed, 8, 11);
    Random random(seed);
    const int w_end = random_w_end(random, form);
    std::map<int, Counts> expected;
    for_each_word(form.rows(), [&](std::vector<Limb> x) {
      const int weight = sent_weight(x.data(), form.copies());
      polar_transform(x.data(), form.mother_length());
      if (weight > 0 && weight <= w_end)
        ++expected[first_bit(x.data(), form.rows().limbs())][weight];
    });
    BOOST_TEST_INFO("seed " << seed);
    BOOST_REQUIRE(counts_by_first_bit(form, w_end) == expected);
    // Information sets count every row as the difference of two subcodes.
    if (seed % 4 == 0)
      BOOST_REQUIRE(counts_by_first_bit(form, w_end, 1, Method::kSets) == expected);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
