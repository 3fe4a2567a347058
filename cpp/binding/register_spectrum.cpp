#include <optional>
#include <string>
#include <vector>

#include "binding.hpp"
#include "polarspectrum/search.hpp"
#include "spectrum/route.hpp"
#include "tree/word_stream.hpp"

namespace polarspectrum::binding {

void register_spectrum(py::module_& module) {
  using py::literals::operator""_a;
  module.def(
      "spectrum_job",
      [](const Form& form, int w_end, const std::string& route,
         const std::optional<std::vector<std::string>>& ways, bool symmetry,
         const std::string& simd) {
        const TreeOptions options{ways, symmetry, simd};
        return Guarded<Job>{without_gil([&] { return spectrum_job(form, w_end, route, options); })};
      },
      "form"_a, "w_end"_a, "route"_a, py::kw_only(), "ways"_a = py::none(), "symmetry"_a = true,
      "simd"_a = "");
  module.def("begin_spectrum", [](const Form& form, int w_end, double seconds, int threads) {
    auto [job, state] = without_gil([&] { return begin_spectrum(form, w_end, seconds, threads); });
    return py::make_tuple(Guarded<Job>{std::move(job)}, to_python(state));
  });
  module.def("counts_by_first_bit", [](const Form& form, int w_end, int threads) {
    return without_gil([&] { return counts_by_first_bit(form, w_end, threads); });
  });
  module.def("simd_levels", &simd_levels);
  module.def("way_names", &way_names);

  using Stream = Guarded<WordStream>;
  py::class_<Stream>(module, "WordStream", py::is_final())
      .def("__reduce__", &refuse_pickling)
      .def(py::init([](const Form& form, int w_end) {
        return Stream{without_gil([&] { return std::make_unique<WordStream>(form, w_end); })};
      }))
      .def("next_batch",
           [](Stream& self) { return to_python(self.call(std::mem_fn(&WordStream::next_batch))); });
}

}  // namespace polarspectrum::binding
