#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <memory>
#include <utility>

#include "polarspectrum/form.hpp"
#include "polarspectrum/interrupt.hpp"
#include "run/job.hpp"

namespace polarspectrum::binding {

namespace py = pybind11;

// Matrices cross as bytes: row after row, each in whole little-endian 64-bit limbs.
py::bytes to_python(const BitMatrix& matrix);
int checked_columns(int columns);
BitMatrix matrix_from_python(const py::bytes& rows, int columns);

py::tuple to_python(const JobState& state);

// Releases the GIL for its lifetime, and lets Ctrl-C stop the computation meanwhile. So can
// `check`, unless it is None, by raising: signals reach the main thread only. So does the thread's
// cutoff.
class LongCall {
 public:
  explicit LongCall(py::handle check);
  ~LongCall();

 private:
  PyThreadState* thread_;
  InterruptScope interrupts_;
};

template <class Compute>
auto without_gil(Compute compute, py::handle check = Py_None) {
  const LongCall call(check);
  return compute();
}

// An object of the core that refuses a second call while one is running.
template <class Core>
struct Guarded {
  std::shared_ptr<Core> core;
  bool busy = false;  // touched only with the GIL held

  template <class Call>
  auto call(Call call) {
    if (std::exchange(busy, true)) throw std::runtime_error("another call is still running");
    const std::unique_ptr<bool, void (*)(bool*)> done(&busy, [](bool* flag) { *flag = false; });
    return without_gil([&] { return call(*core); });
  }
};

// Left to itself, pickling by the oldest protocols aborts inside pybind11.
inline void refuse_pickling(const py::object& self) {
  throw py::type_error("cannot pickle " + std::string(py::repr(self)));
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

void register_cutoff(py::module_& module);
void register_decoding(py::module_& module);
void register_design(py::module_& module);
void register_form(py::module_& module);
void register_group(py::module_& module);
void register_statistics(py::module_& module);
void register_matrices(py::module_& module);
void register_job(py::module_& module);
void register_light(py::module_& module);
void register_paper(py::module_& module);
void register_rare(py::module_& module);
void register_spectrum(py::module_& module);

}  // namespace polarspectrum::binding

template <>
struct pybind11::detail::type_caster<polarspectrum::Form>
    : polarspectrum::binding::ConstructedOnly<polarspectrum::Form> {};

template <class Core>
struct pybind11::detail::type_caster<polarspectrum::binding::Guarded<Core>>
    : polarspectrum::binding::ConstructedOnly<polarspectrum::binding::Guarded<Core>> {};

// Any integer goes to Python, and only one that is not negative comes from there.
template <>
struct pybind11::detail::type_caster<polarspectrum::BigInt> {
  PYBIND11_TYPE_CASTER(polarspectrum::BigInt, const_name("int"));
  bool load(handle source, bool /*convert*/);
  static handle cast(const polarspectrum::BigInt& number, return_value_policy policy,
                     handle parent);
};
