// The one Python class of every job. Other files bind the functions that make them.

#include "binding.hpp"

namespace polarspectrum::binding {

void register_job(py::module_& module) {
  using Self = Guarded<Job>;
  using Parts = std::vector<Part>;
  using py::literals::operator""_a;
  module.attr("MAX_THREADS") = kMaxThreads;
  py::register_exception<CoverageError>(module, "CoverageError", PyExc_RuntimeError);
  py::class_<Self>(module, "Job", py::is_final())
      .def("__reduce__", &refuse_pickling)
      .def_property_readonly("route", [](Self& self) { return self.core->route(); })
      .def_property_readonly("whole", [](Self& self) { return self.core->whole(); })
      .def("statistics", [](Self& self) { return self.call(std::mem_fn(&Job::statistics)); })
      .def(
          "advance",
          [](Self& self, Parts parts, double seconds, int threads) {
            JobState state{{}, 0, std::move(parts)};
            self.call([&](Job& job) { job.advance(state, seconds, threads); });
            return to_python(state);
          },
          "parts"_a, "seconds"_a, "threads"_a = 1)
      .def(
          "remaining_seconds",
          [](Self& self, const Parts& parts, double seconds, std::uint64_t seed) {
            return self.call([&](Job& job) { return job.remaining_seconds(parts, seconds, seed); });
          },
          "parts"_a, "seconds"_a, "seed"_a = 0)
      .def("missing", [](Self& self, const BigInt& covered,
                         const Parts& parts) { return self.core->missing({{}, covered, parts}); })
      .def("finish", [](Self& self, const Counts& counts, const BigInt& covered) {
        return self.call([&](Job& job) { return job.finish({counts, covered, {}}); });
      });
}

}  // namespace polarspectrum::binding
