// The count by orbits of cosets against brute force, at any depth and on both sides.

#include <boost/test/unit_test.hpp>

#include "group/symmetries.hpp"
#include "spectrum/route.hpp"
#include "spectrum/symmetric_codes.hpp"

namespace polarspectrum::testing {
namespace {

RouteOptions with_symmetries(const Form& form) {
  std::vector<int> sent;
  for (int j = 0; j < form.mother_length(); ++j) {
    sent.insert(sent.end(), std::max(form.copies()[j], 0), j);
  }
  RouteOptions options;
  options.symmetries = std::make_shared<Symmetries>(form, sent);
  return options;
}

}  // namespace

BOOST_AUTO_TEST_SUITE(orbits_of_cosets)

BOOST_AUTO_TEST_CASE(a_plan_of_any_depth_is_made_again_from_its_text_and_gives_the_spectrum) {
  std::map<std::string, int> planned;
  for (int seed = 0; seed < 400; ++seed) {
    const SymmetricCode code = symmetric_code(seed);
    const Form& form = code.form;
    Random random(seed);
    const int w_end = random.below(form.length() + 1);
    std::string name = random.percent(70) ? "cosets-tree" : "cosets-sets";
    if (has_dual_route(form) && form.length() - form.dimension() < 16) name += "-dual";
    RouteOptions options = with_symmetries(form);
    if (seed % 4 == 0) options.outside = std::make_shared<Form>(code.subcode);
    std::string route = name + ':' + std::to_string(1 + random.below(6));
    try {
      route = spectrum_job(form, w_end, route, options)->route();
    } catch (const NotApplicable&) {
      continue;
    }
    ++planned[name];
    options.symmetries = nullptr;
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    const std::unique_ptr<Job> job = spectrum_job(form, w_end, route, options);
    BOOST_REQUIRE(job->route() == route);
    BOOST_REQUIRE_EQUAL(text(counted_in_steps(*job, 1 + (seed % 3))),
                        text(options.outside ? brute_force_outside(form, code.subcode, w_end)
                                             : brute_force(form, w_end)));
  }
  BOOST_TEST(planned.size() == 4U);
  for (const auto& [name, count] : planned) BOOST_TEST(count >= 5, name);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
