#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "polarspectrum/bits.hpp"
#include "polarspectrum/counts.hpp"
#include "polarspectrum/form.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum::binding {

namespace py = pybind11;

py::dict to_python(const Counts& counts);
Counts counts_from_python(const py::dict& counts);

// Matrices cross as bytes: row after row, each in whole little-endian 64-bit words.
py::bytes to_python(const BitMatrix& matrix);
BitMatrix matrix_from_python(const py::bytes& rows, int columns);

// Releases the GIL for its lifetime, and lets Ctrl-C stop the computation meanwhile.
class LongCall {
 public:
  LongCall();
  ~LongCall();

 private:
  PyThreadState* thread_;
  InterruptScope interrupts_;
};

template <class Compute>
auto without_gil(Compute compute) {
  const LongCall call;
  return compute();
}

// By itself pybind11 takes None for `self`, and an object whose __init__ never ran, and crashes.
template <class Bound>
struct ConstructedOnly : py::detail::type_caster_base<Bound> {
  bool load(py::handle source, bool convert) {
    if (!py::type::handle_of(source).is(py::type::handle_of<Bound>())) return false;
    auto* instance = reinterpret_cast<py::detail::instance*>(source.ptr());
    return instance->get_value_and_holder().holder_constructed() &&
           py::detail::type_caster_base<Bound>::load(source, convert);
  }
};

void register_form(py::module_& module);
void register_matrices(py::module_& module);
void register_paper(py::module_& module);
void register_search(py::module_& module);

}  // namespace polarspectrum::binding

template <>
struct pybind11::detail::type_caster<polarspectrum::Form>
    : polarspectrum::binding::ConstructedOnly<polarspectrum::Form> {};
