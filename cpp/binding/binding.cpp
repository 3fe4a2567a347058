#include "binding.hpp"

#include <chrono>
#include <cstring>
#include <exception>
#include <iterator>
#include <stdexcept>
#include <string>
#include <string_view>
#include <thread>

#include "polarspectrum/form.hpp"

namespace polarspectrum::binding {
namespace {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "matrices are copied as raw words");

py::object to_python(const BigInt& value) {
  if (value <= ~Word{0}) return py::int_(value.convert_to<Word>());
  std::string bytes;
  export_bits(value, std::back_inserter(bytes), 8);
  return py::type::of(py::int_()).attr("from_bytes")(py::bytes(bytes), "big");
}

BigInt count_from_python(const py::handle& value) {
  if (!py::isinstance<py::int_>(value) || value < py::int_(0)) {
    throw std::invalid_argument("count " + std::string(py::repr(value)) +
                                " must be a non-negative integer");
  }
  const auto size = (value.attr("bit_length")().cast<std::size_t>() / 8) + 1;
  const auto bytes = value.attr("to_bytes")(size, "big").cast<std::string>();
  const std::vector<unsigned char> digits(bytes.begin(), bytes.end());
  BigInt count;
  import_bits(count, digits.begin(), digits.end(), 8);
  return count;
}

// Once the interpreter is exiting, Python ends a daemon thread that asks for the GIL by unwinding
// its stack, which aborts the process. Such a thread waits here for the exit instead.
void take_gil(PyThreadState* thread) {
  try {
    PyEval_RestoreThread(thread);
  } catch (...) {
    while (true) std::this_thread::sleep_for(std::chrono::hours(1));
  }
}

// Taking the GIL can wait on other threads, so signals are looked at only now and then.
class SignalCheck {
 public:
  explicit SignalCheck(PyThreadState* thread) : thread_(thread) {}

  void operator()() {
    const auto now = std::chrono::steady_clock::now();
    if (now - last_ < std::chrono::milliseconds(50)) return;
    last_ = now;
    take_gil(thread_);
    const std::exception_ptr raised =
        PyErr_CheckSignals() != 0 ? std::make_exception_ptr(py::error_already_set()) : nullptr;
    PyEval_SaveThread();
    if (raised) std::rethrow_exception(raised);
  }

 private:
  PyThreadState* thread_;
  std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

}  // namespace

py::dict to_python(const Counts& counts) {
  py::dict converted;
  for (const auto& [weight, count] : counts) converted[py::int_(weight)] = to_python(count);
  return converted;
}

Counts counts_from_python(const py::dict& counts) {
  Counts converted;
  for (const auto& [weight, count] : counts) {
    if (!py::isinstance<py::int_>(weight) || weight < py::int_(0) ||
        weight > py::int_(kMaxLength)) {
      throw std::invalid_argument("weight " + std::string(py::repr(weight)) +
                                  " must be an integer from 0 to " + std::to_string(kMaxLength));
    }
    converted[weight.cast<int>()] = count_from_python(count);
  }
  return converted;
}

py::bytes to_python(const BitMatrix& matrix) {
  return {reinterpret_cast<const char*>(matrix[0]), sizeof(Word) * matrix.rows() * matrix.words()};
}

BitMatrix matrix_from_python(const py::bytes& rows, int columns) {
  const std::string_view bytes = rows;
  const std::size_t row_bytes = sizeof(Word) * words_for(columns);
  if (bytes.size() % row_bytes != 0 || bytes.size() / row_bytes > INT_MAX) {
    throw std::invalid_argument(std::to_string(bytes.size()) + " bytes are not rows of " +
                                std::to_string(row_bytes) + " bytes each");
  }
  BitMatrix matrix(static_cast<int>(bytes.size() / row_bytes), columns);
  if (!bytes.empty()) std::memcpy(matrix[0], bytes.data(), bytes.size());
  return matrix;
}

LongCall::LongCall() : thread_(PyEval_SaveThread()), interrupts_(SignalCheck(thread_)) {}

LongCall::~LongCall() { take_gil(thread_); }

}  // namespace polarspectrum::binding
