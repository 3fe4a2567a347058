#include <array>
#include <string>
#include <vector>

#include "binding.hpp"
#include "design/info_set.hpp"
#include "design/row_costs.hpp"
#include "design/sums.hpp"

namespace polarspectrum::binding {
namespace {

using Bits = std::vector<int>;
using Reals = std::vector<double>;
using RowCosts = std::vector<std::array<double, 3>>;

double list_loss(const Bits& copies, const Bits& info_set, double sigma, double list_size,
                 int frames, double negligible, std::uint64_t seed, const std::string& simd,
                 const py::object& check) {
  const Roles roles = roles_of(copies, info_set);
  const ListSetting setting{copies, sigma, list_size, frames, negligible, simd};
  return without_gil([&] { return HardFrames(setting, roles, seed).loss(roles); }, check);
}

py::tuple tuned_info_set(const Bits& copies, const Bits& info_set, double sigma, double list_size,
                         const RowCosts& log_costs, double removed_words, int frames,
                         double negligible, int most_swaps, std::uint64_t seed,
                         const std::string& simd, const py::object& check) {
  Roles roles = roles_of(copies, info_set);
  WordCosts costs{{}, removed_words};
  for (const auto& [all, light, count] : log_costs) costs.log_means.push_back({all, light, count});
  const ListSetting setting{copies, sigma, list_size, frames, negligible, simd};
  const double list = without_gil(
      [&] {
        const HardFrames hard(setting, roles, seed);
        improve_roles(hard, costs, most_swaps, roles);
        return hard.loss(roles);
      },
      check);
  Bits tuned;
  for (int i = 0; i < static_cast<int>(roles.size()); ++i) {
    if (roles[i] == BitRole::kFree) tuned.push_back(i);
  }
  return py::make_tuple(tuned, list, word_loss(costs, roles));
}

std::vector<Reals> log_row_costs(const Bits& copies, double tilt,
                                 const std::vector<Reals>& tables) {
  return without_gil([&] {
    const RowWeights weights(copies, tilt);
    std::vector<Reals> costs;
    costs.reserve(tables.size());
    for (const Reals& table : tables) costs.push_back(weights.log_mean_costs(table));
    return costs;
  });
}

py::tuple solved_sums(const Bits& copies, const Bits& info_set, const py::bytes& sums,
                      const py::bytes& allowed, const Reals& costs, bool keeps_terms, int words,
                      Work work, int rounds, std::uint64_t seed, const py::object& check) {
  sent_length(copies);  // which checks them
  const auto size = static_cast<int>(copies.size());
  const SumsProblem problem{copies,
                            info_set,
                            matrix_from_python(sums, size),
                            matrix_from_python(allowed, size),
                            costs,
                            keeps_terms,
                            {words, work},
                            rounds,
                            seed};
  const SolvedSums solved = without_gil([&] { return solve_sums(problem); }, check);
  return py::make_tuple(to_python(solved.sums), solved.w_end, solved.counts);
}

}  // namespace

void register_design(py::module_& module) {
  using py::literals::operator""_a;
  module.def("tuned_info_set", &tuned_info_set, "copies"_a, "info_set"_a, "sigma"_a, "list_size"_a,
             "log_costs"_a, "removed_words"_a, py::kw_only(), "frames"_a, "negligible"_a,
             "most_swaps"_a, "seed"_a, "simd"_a = "", "check"_a = py::none());
  module.def("list_loss", &list_loss, "copies"_a, "info_set"_a, "sigma"_a, "list_size"_a,
             py::kw_only(), "frames"_a, "negligible"_a, "seed"_a, "simd"_a = "",
             "check"_a = py::none());
  module.def(
      "counts_within",
      [](const Form& form, int w_end, Work work, const py::object& check) {
        return without_gil([&] { return counts_within(form, w_end, work); }, check);
      },
      "form"_a, "w_end"_a, "work"_a, "check"_a = py::none());
  module.def("log_row_costs", &log_row_costs, "copies"_a, "tilt"_a, "tables"_a);
  module.def("solved_sums", &solved_sums, "copies"_a, "info_set"_a, "sums"_a, "allowed"_a,
             "costs"_a, py::kw_only(), "keeps_terms"_a, "words"_a, "work"_a, "rounds"_a, "seed"_a,
             "check"_a = py::none());
}

}  // namespace polarspectrum::binding
