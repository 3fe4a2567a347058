// Two operations on many words at once, which NumPy has no quick way to do.

#include <cstdint>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "binding.hpp"

namespace polarspectrum::binding {
namespace {

void check_width(std::int64_t width) {
  if (width < 1 || width > kMaxLength) {
    throw std::invalid_argument("width " + std::to_string(width) + " must be from 1 to " +
                                std::to_string(kMaxLength));
  }
}

// One byte for each of these columns in each row. Rows are light, so only their ones are visited.
py::bytearray picked_columns(const py::bytes& rows, int width, const std::vector<int>& columns) {
  check_width(width);
  check_width(static_cast<std::int64_t>(columns.size()));
  const BitMatrix matrix = matrix_from_python(rows, width);
  // Chains of the places that show each column.
  std::vector<int> first_place(matrix.words() * kWordBits, -1);
  std::vector<int> next_place;
  for (const int column : columns) {
    if (column < 0 || column >= width) {
      throw std::invalid_argument("column " + std::to_string(column) + " is not among the " +
                                  std::to_string(width));
    }
    next_place.push_back(std::exchange(first_place[column], static_cast<int>(next_place.size())));
  }
  py::bytearray picked = py::type::of(py::bytearray())(columns.size() * matrix.rows());
  char* bytes = PyByteArray_AsString(picked.ptr());
  for (int row = 0; row < matrix.rows(); ++row, bytes += columns.size()) {
    for_each_bit(matrix[row], matrix.words(), [&](int column) {
      for (int place = first_place[column]; place >= 0; place = next_place[place]) bytes[place] = 1;
    });
  }
  return picked;
}

py::bytes product(const py::bytes& left_rows, const py::bytes& right_rows, int width) {
  check_width(width);
  const BitMatrix right = matrix_from_python(right_rows, width);
  check_width(right.rows());
  BitMatrix left = matrix_from_python(left_rows, right.rows());
  return to_python(without_gil([&] {
    // Half the rows of an inverse can be zero.
    std::vector<Word> nonzero(left.words());
    for (int k = 0; k < right.rows(); ++k) {
      if (first_bit(right[k], right.words()) >= 0) flip_bit(nonzero.data(), k);
    }
    BitMatrix sums(left.rows(), width);
    const int words = sums.words();
    for (int row = 0; row < left.rows(); ++row) {
      if (row % 256 == 0) check_interrupt();
      Word* chosen = left[row];
      Word* sum = sums[row];
      for (int k = 0; k < left.words(); ++k) chosen[k] &= nonzero[k];
      for_each_bit(chosen, left.words(), [&](int k) { add_words(sum, right[k], words); });
    }
    return sums;
  }));
}

}  // namespace

void register_matrices(py::module_& module) {
  module.def("picked_columns", &picked_columns, py::arg("rows"), py::arg("width"),
             py::arg("columns"));
  module.def("product", &product, py::arg("left"), py::arg("right"), py::arg("width"));
}

}  // namespace polarspectrum::binding
