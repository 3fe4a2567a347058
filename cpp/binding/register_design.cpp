#include <array>
#include <climits>
#include <optional>
#include <string>
#include <vector>

#include "binding.hpp"
#include "design/crc_choice.hpp"
#include "design/dynamic_frozen.hpp"
#include "design/info_set.hpp"
#include "design/row_costs.hpp"

namespace polarspectrum::binding {
namespace {

using Bits = std::vector<int>;
using Reals = std::vector<double>;
using RowCosts = std::vector<std::array<double, 3>>;

py::tuple sampled_losses(const Bits& copies, const Bits& info_set, double sigma, double damping,
                         double threshold, double last_factor, int frames, int first_draws,
                         int chain_steps, double negligible, std::uint64_t seed,
                         const RowCosts& log_costs, double removed_words, int most_swaps, int flips,
                         const Reals& risks, double risk_power, double prior_weight,
                         const std::string& simd, const py::object& check) {
  Roles roles = roles_of(copies, info_set);
  WordCosts costs{{}, removed_words};
  for (const auto& [all, light, count] : log_costs) costs.log_means.push_back({all, light, count});
  const ListSetting setting{copies,      sigma,       damping,    threshold, frames,
                            first_draws, chain_steps, negligible, simd,      last_factor};
  const double list = without_gil(
      [&] {
        const HardFrames hard(setting, roles, seed);
        const ListLoss loss(hard, {risks, risk_power, prior_weight}, roles);
        improve_roles(loss, costs, most_swaps, flips, roles);
        return loss.of(roles);
      },
      check);
  Bits tuned;
  for (int i = 0; i < static_cast<int>(roles.size()); ++i) {
    if (roles[i] == BitRole::kFree) tuned.push_back(i);
  }
  return py::make_tuple(tuned, list, log_costs.empty() ? 0.0 : word_loss(costs, roles));
}

py::tuple solved_terms(const Bits& copies, const Bits& info_set, const py::bytes& terms,
                       const py::bytes& allowed, const Reals& costs, bool keeps_terms, int words,
                       Work work, int rounds, int subspaces, std::uint64_t seed,
                       std::optional<int> most_terms, double price, const Polynomial& crc,
                       double rejected_share, const py::object& check) {
  sent_length(copies);  // which checks them
  const auto rows = [&](const py::bytes& data) {
    return matrix_from_python(data, static_cast<int>(copies.size()));
  };
  const FrozenProblem problem{copies,
                              info_set,
                              rows(terms),
                              rows(allowed),
                              costs,
                              keeps_terms,
                              {words, work},
                              rounds,
                              subspaces,
                              seed,
                              most_terms.value_or(INT_MAX),
                              price,
                              crc,
                              rejected_share};
  const SolvedTerms solved = without_gil([&] { return solve_terms(problem); }, check);
  return py::make_tuple(to_python(solved.terms), solved.w_end);
}

}  // namespace

void register_design(py::module_& module) {
  using py::literals::operator""_a;
  module.def("sampled_losses", &sampled_losses, "copies"_a, "info_set"_a, "sigma"_a, py::kw_only(),
             "damping"_a, "threshold"_a, "last_factor"_a = 0.0, "frames"_a, "first_draws"_a,
             "chain_steps"_a, "negligible"_a, "seed"_a, "log_costs"_a = RowCosts{},
             "removed_words"_a = 0.0, "most_swaps"_a = 0, "flips"_a = 0, "risks"_a = Reals{},
             "risk_power"_a = 1.0, "prior_weight"_a = 0.0, "simd"_a = "", "check"_a = py::none());
  module.def(
      "counts_within",
      [](const Form& form, int w_end, Work work, const py::object& check) {
        return without_gil([&] { return counts_within(form, w_end, work); }, check);
      },
      "form"_a, "w_end"_a, "work"_a, "check"_a = py::none());
  module.def(
      "log_row_costs",
      [](const Bits& copies, double tilt, const std::vector<Reals>& tables) {
        return without_gil([&] { return log_row_costs(copies, tilt, tables); });
      },
      "copies"_a, "tilt"_a, "tables"_a);
  module.def("solved_terms", &solved_terms, "copies"_a, "info_set"_a, "terms"_a, "allowed"_a,
             "costs"_a, py::kw_only(), "keeps_terms"_a, "words"_a, "work"_a, "rounds"_a,
             "subspaces"_a, "seed"_a, "most_terms"_a = py::none(), "price"_a = 0.0,
             "crc"_a = Polynomial{}, "rejected_share"_a = 0.0, "check"_a = py::none());
  module.def(
      "best_crc",
      [](const Form& searched, const Bits& info_set, const std::vector<Polynomial>& polynomials,
         const Reals& costs, int words, Work work, const py::object& check) {
        const auto choose = [&] {
          return best_crc(searched, info_set, polynomials, costs, {words, work});
        };
        return without_gil(choose, check);
      },
      "searched"_a, "info_set"_a, "polynomials"_a, "costs"_a, py::kw_only(), "words"_a, "work"_a,
      "check"_a = py::none());
}

}  // namespace polarspectrum::binding
