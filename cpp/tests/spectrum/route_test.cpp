#include "spectrum/route.hpp"

#include <boost/test/unit_test.hpp>

#include "brute_force.hpp"
#include "code/related_forms.hpp"
#include "polarspectrum/search.hpp"
#include "tree/tree_job.hpp"

namespace polarspectrum::testing {

BOOST_AUTO_TEST_SUITE(routes)

BOOST_AUTO_TEST_CASE(every_route_searches_its_own_form_and_gives_the_spectrum) {
  for (int seed = 0; seed < 400; ++seed) {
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

BOOST_AUTO_TEST_CASE(counts_split_by_first_bit) {
  for (int seed = 0; seed < 400; ++seed) {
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
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
