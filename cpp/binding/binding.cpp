#include "binding.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstring>
#include <exception>
#include <limits>
#include <stdexcept>
#include <string>
#include <string_view>
#include <thread>

#include "run/stopwatch.hpp"

namespace polarspectrum::binding {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "matrices are copied as raw limbs");
constexpr int kMaxColumns = 2 * kMaxMotherLength;

// Once the interpreter is exiting, Python ends a daemon thread that asks for the GIL by unwinding
// its stack, which aborts the process. Such a thread waits here for the exit instead.
void take_gil(PyThreadState* thread) {
  try {
    PyEval_RestoreThread(thread);
  } catch (...) {
    while (true) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

struct CutoffError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// A thread's long calls end once this many seconds have passed.
struct Cutoff {
  double seconds = std::numeric_limits<double>::infinity();
  Stopwatch clock;
};
thread_local Cutoff cutoff;

// Taking the GIL can wait on other threads, so signals are looked at only now and then.
class SignalCheck {
 public:
  SignalCheck(PyThreadState* thread, py::handle check) : thread_(thread), check_(check) {}

  void operator()() {
    if (std::isfinite(cutoff_.seconds) && cutoff_.clock.seconds() >= cutoff_.seconds) {
      throw CutoffError("the time limit has passed");
    }
    if (since_last_.seconds() < 0.05) return;
    since_last_ = Stopwatch();
    take_gil(thread_);
    if (PyErr_CheckSignals() == 0 && !check_.is_none()) {
      Py_XDECREF(PyObject_CallNoArgs(check_.ptr()));
    }
    const std::exception_ptr raised =
        PyErr_Occurred() != nullptr ? std::make_exception_ptr(py::error_already_set()) : nullptr;
    PyEval_SaveThread();
    if (raised) std::rethrow_exception(raised);
  }

 private:
  PyThreadState* thread_;
  py::handle check_;
  Cutoff cutoff_ = cutoff;
  Stopwatch since_last_;
};

}  // namespace

py::tuple to_python(const JobState& state) {
  return py::make_tuple(state.counts, state.covered, state.parts);
}

py::bytes to_python(const BitMatrix& matrix) {
  return {reinterpret_cast<const char*>(matrix[0]), sizeof(Limb) * matrix.rows() * matrix.limbs()};
}

int checked_columns(int columns) {
  if (columns >= 1 && columns <= kMaxColumns) return columns;
  throw std::invalid_argument("a matrix cannot have " + std::to_string(columns) + " columns");
}

BitMatrix matrix_from_python(const py::bytes& rows, int columns) {
  const std::string_view bytes = rows;
  const std::size_t row_bytes = sizeof(Limb) * limbs_for(checked_columns(columns));
  if (bytes.size() % row_bytes != 0 || bytes.size() / row_bytes > INT_MAX) {
    throw std::invalid_argument(std::to_string(bytes.size()) + " bytes are not rows of " +
                                std::to_string(row_bytes) + " bytes each");
  }
  BitMatrix matrix(static_cast<int>(bytes.size() / row_bytes), columns);
  if (!bytes.empty()) std::memcpy(matrix[0], bytes.data(), bytes.size());
  const Limb past_the_end = ~low_bits(((columns - 1) % kLimbBits) + 1);
  for (int row = 0; row < matrix.rows(); ++row) {
    if ((matrix[row][matrix.limbs() - 1] & past_the_end) != 0) {
      throw std::invalid_argument("row " + std::to_string(row) + " has a one past its end");
    }
  }
  return matrix;
}

void register_cutoff(py::module_& module) {
  py::register_exception<CutoffError>(module, "CutoffError");
  module.def("set_cutoff", [](double seconds) { cutoff = {std::max(seconds, 0.0), {}}; });
}

LongCall::LongCall(py::handle check)
    : thread_(PyEval_SaveThread()), interrupts_(SignalCheck(thread_, check)) {}

LongCall::~LongCall() { take_gil(thread_); }

}  // namespace polarspectrum::binding

namespace pybind11::detail {

using polarspectrum::BigInt;

bool type_caster<BigInt>::load(handle source, bool /*convert*/) {
  if (PyLong_CheckExact(source.ptr()) == 0 || source < int_(0)) return false;
  int overflow = 0;
  value = PyLong_AsLongLongAndOverflow(source.ptr(), &overflow);
  if (overflow == 0) return true;  // the way by bytes would add a twentieth to the smallest counts
  value = 0;
  const auto size = (source.attr("bit_length")().cast<std::size_t>() / 8) + 1;
  const bytes held = source.attr("to_bytes")(size, "little");
  const auto* digits = reinterpret_cast<const unsigned char*>(std::string_view(held).data());
  import_bits(value, digits, digits + size, 8, false);
  return true;
}

handle type_caster<BigInt>::cast(const BigInt& number, return_value_policy /*policy*/,
                                 handle /*parent*/) {
  const auto& limbs = number.backend();
  const object size = limbs.size() == 1 ? object(int_(*limbs.limbs()))
                                        : type::of(int_()).attr("from_bytes")(
                                              bytes(reinterpret_cast<const char*>(limbs.limbs()),
                                                    limbs.size() * sizeof(*limbs.limbs())),
                                              "little");
  return (number < 0 ? -size : object(size)).release();
}

}  // namespace pybind11::detail
