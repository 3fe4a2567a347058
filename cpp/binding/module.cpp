#include "binding.hpp"

namespace polarspectrum::binding {
namespace {

// pybind11's own types abort the interpreter when they are called, as in Form.__base__(). They are
// this module's alone (see CMakeLists.txt), so they can be made to raise an error.
PyObject* new_if_bound(PyTypeObject* type, PyObject* arguments, PyObject* keywords) {
  if (py::detail::all_type_info(type).empty()) {
    return PyErr_Format(PyExc_TypeError, "cannot create '%s' instances", type->tp_name);
  }
  return py::detail::pybind11_object_new(type, arguments, keywords);
}

void guard_internal_types() {
  reinterpret_cast<PyTypeObject*>(py::detail::get_internals().instance_base)->tp_new = new_if_bound;
#if PYBIND11_VERSION_MAJOR >= 3
  PyTypeObject* record = py::detail::get_function_record_PyTypeObject();
  py::delattr(reinterpret_cast<PyObject*>(record), "__init__");
  record->tp_new = new_if_bound;
#endif
}

}  // namespace
}  // namespace polarspectrum::binding

PYBIND11_MODULE(_core, module) {
  polarspectrum::binding::guard_internal_types();
  polarspectrum::binding::register_cutoff(module);
  polarspectrum::binding::register_form(module);
  polarspectrum::binding::register_group(module);
  polarspectrum::binding::register_statistics(module);
  polarspectrum::binding::register_matrices(module);
  polarspectrum::binding::register_job(module);
  polarspectrum::binding::register_decoding(module);
  polarspectrum::binding::register_design(module);
  polarspectrum::binding::register_light(module);
  polarspectrum::binding::register_paper(module);
  polarspectrum::binding::register_rare(module);
  polarspectrum::binding::register_spectrum(module);
}
