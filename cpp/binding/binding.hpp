#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "polarspectrum/bits.hpp"
#include "polarspectrum/counts.hpp"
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

 private:
  py::gil_scoped_release released_;
  InterruptScope interrupts_;
};

template <class Compute>
auto without_gil(Compute compute) {
  const LongCall call;
  return compute();
}

void register_form(py::module_& module);
void register_paper(py::module_& module);
void register_search(py::module_& module);

}  // namespace polarspectrum::binding
