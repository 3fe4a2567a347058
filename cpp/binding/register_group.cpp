#include <optional>
#include <vector>

#include "binding.hpp"
#include "group/symmetries.hpp"

namespace polarspectrum::binding {

void register_group(py::module_& module) {
  using py::literals::operator""_a;
  const py::handle refusal =
      py::exception<NoSymmetry>(module, "NoSymmetryError", PyExc_ValueError).release();
  // Its core may be shared, so no call marks it as busy.
  using Shared = Guarded<Symmetries>;
  py::class_<Shared>(module, "Symmetries", py::is_final())
      .def("__reduce__", &refuse_pickling)
      .def(py::init([refusal](const Form& form, const std::vector<int>& sent,
                              const Permutations& named) {
             try {
               return Shared{
                   without_gil([&] { return std::make_shared<Symmetries>(form, sent, named); })};
             } catch (const NoSymmetry& refused) {
               const py::object error = refusal(refused.what());
               error.attr("index") = refused.index;
               error.attr("word") = refused.word;
               PyErr_SetObject(refusal.ptr(), error.ptr());
               throw py::error_already_set();
             }
           }),
           "form"_a, "sent"_a, "named"_a = Permutations{})
      .def("generators",
           [](Shared& self) { return without_gil([&] { return self.core->generators(); }); })
      .def("generators",
           [](Shared& self, const Form& other) {
             return without_gil([&] { return self.core->generators(other); });
           })
      .def("shift", [](Shared& self) { return without_gil([&] { return self.core->shift(); }); });
}

}  // namespace polarspectrum::binding
