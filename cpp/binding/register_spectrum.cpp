#include <algorithm>
#include <array>
#include <optional>
#include <stdexcept>
#include <string>
#include <tuple>
#include <vector>

#include "binding.hpp"
#include "group/symmetries.hpp"
#include "spectrum/choice.hpp"
#include "spectrum/word_stream.hpp"
#include "tree/search/answerer.hpp"

namespace polarspectrum::binding {
namespace {

constexpr std::array kMethodNames{"auto", "tree", "sets", "sparse"};  // in the order of Method

Method method_named(const std::string& name) {
  const auto* found = std::find(kMethodNames.begin(), kMethodNames.end(), name);
  if (found != kMethodNames.end()) return static_cast<Method>(found - kMethodNames.begin());
  throw std::invalid_argument("method " + in_quotes(name) + " must be auto, tree, sets or sparse");
}

RouteOptions options_for(std::optional<std::int64_t> memory_limit, std::optional<Form> outside) {
  RouteOptions options;
  options.memory_limit = memory_limit.value_or(INT64_MAX);
  if (outside) options.outside = std::make_shared<const Form>(std::move(*outside));
  return options;
}

}  // namespace

void register_spectrum(py::module_& module) {
  using py::literals::operator""_a;
  using Parsed = Guarded<Route>;
  py::class_<Parsed>(module, "Route", py::is_final())
      .def("__reduce__", &refuse_pickling)
      .def(py::init([](const std::string& text) {
        return Parsed{std::make_shared<Route>(Route::from_text(text))};
      }))
      .def_property_readonly(
          "method",
          [](Parsed& self) {
            return kMethodNames.at(static_cast<std::size_t>(self.core->kind->method));
          })
      .def_property_readonly("gives_lower_bounds", [](Parsed& self) {
        return self.core->partial_counts() == PartialCounts::kLowerBounds;
      });
  module.def(
      "spectrum_job",
      [](const Form& form, int w_end, const std::string& route,
         const std::optional<std::vector<std::string>>& ways, bool symmetry,
         const std::string& simd, std::optional<Form> outside,
         const std::optional<Guarded<Symmetries>>& symmetries) {
        RouteOptions options = options_for({}, std::move(outside));
        options.tree = {ways, symmetry, simd};
        if (symmetries) options.symmetries = symmetries->core;
        return Guarded<Job>{without_gil([&] { return spectrum_job(form, w_end, route, options); })};
      },
      "form"_a, "w_end"_a, "route"_a, py::kw_only(), "ways"_a = py::none(), "symmetry"_a = true,
      "simd"_a = "", "outside"_a = py::none(), "symmetries"_a = py::none());
  using Kept = Guarded<std::shared_ptr<CountRace>>;
  py::class_<Kept>(module, "Race", py::is_final())
      .def("__reduce__", &refuse_pickling)
      .def(py::init([] { return Kept{std::make_shared<std::shared_ptr<CountRace>>()}; }))
      .def("successor",
           [](Kept& self, const std::string& route, Counts counts, BigInt covered,
              std::vector<Part> parts, Work work) -> py::object {
             const std::shared_ptr<CountRace> race = *self.core;
             if (!race) return py::none();
             const JobState state{std::move(counts), std::move(covered), std::move(parts)};
             const std::optional<Begun> next =
                 self.call([&](auto&) { return race->successor(route, state, work); });
             if (!next) return py::none();
             return py::make_tuple(Guarded<Job>{next->first}, to_python(next->second));
           });
  module.def(
      "begin_spectrum",
      [](const Form& form, int w_end, double seconds, int threads, const std::string& method,
         std::optional<std::int64_t> memory_limit, double patience, bool stops_at_lighter,
         std::optional<std::tuple<std::string, Counts, BigInt, std::vector<Part>>> earlier,
         double time_limit, std::optional<Form> outside, bool symmetry,
         const std::optional<Guarded<Symmetries>>& symmetries, const std::optional<Kept>& kept) {
        Request request{{seconds, patience, time_limit},
                        threads,
                        method_named(method),
                        options_for(memory_limit, std::move(outside)),
                        stops_at_lighter,
                        {}};
        request.options.tree.symmetry = symmetry;
        if (symmetry && symmetries) request.options.symmetries = symmetries->core;
        if (earlier) {
          auto& [route, counts, covered, parts] = *earlier;
          request.earlier = {Route::from_text(route), {counts, covered, std::move(parts)}};
        }
        std::shared_ptr<CountRace> race;
        auto [job, state] = without_gil([&] {
          race = std::make_shared<CountRace>(form, w_end, std::move(request));
          return race->begin();
        });
        if (kept && !state.parts.empty()) *kept->core = race;
        return py::make_tuple(Guarded<Job>{std::move(job)}, to_python(state));
      },
      "form"_a, "w_end"_a, "seconds"_a, "threads"_a, "method"_a = "auto",
      "memory_limit"_a = py::none(), py::kw_only(), "patience"_a = Request{}.patience,
      "stops_at_lighter"_a = false, "earlier"_a = py::none(), "time_limit"_a = Request{}.time_limit,
      "outside"_a = py::none(), "symmetry"_a = true, "symmetries"_a = py::none(),
      "race"_a = py::none());
  module.def(
      "counts_by_first_bit",
      [](const Form& form, int w_end, int threads, const std::string& method) {
        return without_gil(
            [&] { return counts_by_first_bit(form, w_end, threads, method_named(method)); });
      },
      "form"_a, "w_end"_a, "threads"_a, "method"_a = "auto");
  module.def("simd_levels", &simd_levels);
  module.def("way_names", &way_names);

  using Stream = Guarded<WordStream>;
  py::class_<Stream>(module, "WordStream", py::is_final())
      .def("__reduce__", &refuse_pickling)
      .def(py::init([](const Form& form, int w_end, const std::string& method, int above,
                       std::optional<std::int64_t> memory_limit, std::optional<Form> outside) {
             return Stream{without_gil([&] {
               return WordStream::open(form, w_end, method_named(method), above,
                                       options_for(memory_limit, std::move(outside)));
             })};
           }),
           "form"_a, "w_end"_a, "method"_a = "auto", "above"_a = 0, "memory_limit"_a = py::none(),
           py::kw_only(), "outside"_a = py::none())
      .def_property_readonly(
          "route", [](Stream& self) { return self.call(std::mem_fn(&WordStream::route)); })
      .def_property_readonly(
          "is_finished",
          [](Stream& self) { return self.call(std::mem_fn(&WordStream::is_finished)); })
      .def("next_batch",
           [](Stream& self) {
             return to_python(self.call([](WordStream& stream) { return stream.next_batch(); }));
           })
      .def("remaining_seconds", [](Stream& self, double seconds, std::uint64_t seed) {
        return self.call(
            [&](WordStream& stream) { return stream.remaining_seconds(seconds, seed); });
      });
}

}  // namespace polarspectrum::binding
