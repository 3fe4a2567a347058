#include <boost/math/distributions/students_t.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <cmath>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>

#include "binding.hpp"

namespace polarspectrum::binding {
namespace {

// The x below which Beta(a, b) has 2.5% of its mass, or above which if `is_upper`. Boost's own
// inverse is slow or inexact for huge shapes, where two limits are right to ten digits.
double beta_limit(double a, double b, bool is_upper) {
  constexpr double kLarge = 1e7;
  const double mass = is_upper ? 0.975 : 0.025;
  const double mean = a / (a + b);
  if (a > kLarge && b > kLarge) {  // the normal law, corrected for skewness
    const double z = is_upper ? 1.959963984540054 : -1.959963984540054;
    const double deviation = std::sqrt(a * b / (a + b + 1)) / (a + b);
    return mean + z * deviation + (z * z - 1) * (b - a) / (3 * (a + b) * (a + b + 2));
  }
  if (b > kLarge * a) {  // Poisson's law
    return -std::expm1(-boost::math::gamma_p_inv(a, mass) / (b + (a - 1) / 2));
  }
  if (a > b) return 1 - beta_limit(b, a, !is_upper);
  std::uintmax_t steps = 200;
  const auto [low, high] = boost::math::tools::toms748_solve(
      [&](double x) { return boost::math::ibeta(a, b, x) - mass; }, mean / 64,
      std::fmin(1.0, 8 * mean), boost::math::tools::eps_tolerance<double>(), steps);
  return (low + high) / 2;
}

std::pair<double, double> binomial_interval(std::uint64_t errors, std::uint64_t frames) {
  if (errors > frames) {
    throw std::invalid_argument(std::to_string(errors) + " errors are more than the " +
                                std::to_string(frames) + " frames");
  }
  const auto wrong = static_cast<double>(errors);
  const auto right = static_cast<double>(frames - errors);
  return {errors == 0 ? 0.0 : beta_limit(wrong, right + 1, false),
          errors == frames ? 1.0 : beta_limit(wrong + 1, right, true)};
}

}  // namespace

void register_statistics(py::module_& module) {
  module.def("binomial_interval", &binomial_interval, py::arg("errors"), py::arg("frames"));
  module.def("student_limit", [](double degrees) {
    if (std::isnan(degrees) || degrees < 1)
      throw std::invalid_argument("too few degrees of freedom");
    return boost::math::quantile(boost::math::students_t(degrees), 0.975);
  });
}

}  // namespace polarspectrum::binding
