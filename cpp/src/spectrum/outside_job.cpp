#include "spectrum/outside_job.hpp"

#include <utility>

#include "code/subcode.hpp"
#include "spectrum/choice.hpp"
#include "spectrum/on_route.hpp"
#include "spectrum/sum_job.hpp"
#include "spectrum/tally_job.hpp"

namespace polarspectrum {
namespace {

constexpr double kSubcodeSampling = 4e5;  // the least that a race takes

}  // namespace

std::unique_ptr<Job> outside_job(const Route& route, const Form& form, int w_end,
                                 RouteOptions options) {
  const std::shared_ptr<const Form> outside = std::exchange(options.outside, nullptr);
  const auto subcode = std::make_shared<const Subcode>(form, *outside);
  if (options.words) {
    options.words = [subcode, words = std::move(options.words)](const Limb* x, int weight) {
      if (!subcode->contains(x)) words(x, weight);
    };
    return route.kind->make(route, form, w_end, options);
  }
  const Reading reading(form, w_end, outside.get());
  Route whole = route;
  whole.subcode_route.reset();
  std::unique_ptr<Job> all = route.kind->make(whole, form, w_end, options);
  if (route.kind->outside == Outside::kTestsEachWord) {
    const auto tally_of = [subcode](const Limb* x) {
      return Tally{subcode->contains(x) ? 0U : 1U};
    };
    return std::make_unique<OnRoute<TallyJob>>("", reading, std::move(all), tally_of);
  }
  options.symmetries = nullptr;  // they are the code's
  std::shared_ptr<Job> inside =
      route.subcode_route
          ? Route::from_text(*route.subcode_route).job(*outside, w_end, options)
          : likeliest_route(*outside, w_end, Route::from_text(all->route()).kind->method, options,
                            kSubcodeSampling)
                .job;
  const std::string text = Route{route.kind, false, all->route(), inside->route()}.text();
  return std::make_unique<OnRoute<SumJob>>(
      "", reading, text, std::vector<Summand>{{std::move(all), 1}, {std::move(inside), -1}});
}

}  // namespace polarspectrum
