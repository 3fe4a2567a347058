// Linear algebra over GF(2) for the Python layer.

#include <numeric>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "binding.hpp"
#include "code/elimination.hpp"
#include "code/equal_columns.hpp"
#include "code/patterns.hpp"
#include "code/related_forms.hpp"

namespace polarspectrum::binding {
namespace {

void check_column(int column, int width) {
  if (column >= 0 && column < width) return;
  throw std::invalid_argument("column " + std::to_string(column) + " is not among the " +
                              std::to_string(width));
}

py::bytes moved(const py::bytes& rows, const std::vector<int>& places, int width) {
  const BitMatrix matrix = matrix_from_python(rows, static_cast<int>(places.size()));
  for (const int place : places) check_column(place, checked_columns(width));
  return to_python(without_gil([&] { return moved_columns(matrix, places, width); }));
}

// One byte for each of these columns in each row. Rows are light, so only their ones are visited.
py::bytearray picked_columns(const py::bytes& rows, int width, const std::vector<int>& columns) {
  const BitMatrix matrix = matrix_from_python(rows, width);
  // Chains of the places that show each column.
  std::vector<int> first_place(matrix.limbs() * kLimbBits, -1);
  std::vector<int> next_place;
  for (const int column : columns) {
    check_column(column, width);
    next_place.push_back(std::exchange(first_place[column], static_cast<int>(next_place.size())));
  }
  py::bytearray picked = py::type::of(py::bytearray())(columns.size() * matrix.rows());
  char* bytes = PyByteArray_AsString(picked.ptr());
  for (int row = 0; row < matrix.rows(); ++row, bytes += columns.size()) {
    for_each_bit(matrix[row], matrix.limbs(), [&](int column) {
      for (int place = first_place[column]; place >= 0; place = next_place[place]) bytes[place] = 1;
    });
  }
  return picked;
}

py::bytes product(const py::bytes& left_rows, const py::bytes& right_rows, int width,
                  const std::optional<py::bytes>& plus) {
  const BitMatrix right = matrix_from_python(right_rows, width);
  BitMatrix left = matrix_from_python(left_rows, right.rows());
  BitMatrix sums = plus ? matrix_from_python(*plus, width) : BitMatrix(left.rows(), width);
  if (sums.rows() != left.rows()) throw std::invalid_argument("plus has another number of rows");
  return to_python(without_gil([&] {
    // Half the rows of an inverse can be zero.
    std::vector<Limb> nonzero(left.limbs());
    for (int k = 0; k < right.rows(); ++k) {
      if (first_bit(right[k], right.limbs()) >= 0) flip_bit(nonzero.data(), k);
    }
    const int limbs = sums.limbs();
    for (int row = 0; row < left.rows(); ++row) {
      if (row % 256 == 0) check_interrupt();
      Limb* chosen = left[row];
      Limb* sum = sums[row];
      for (int k = 0; k < left.limbs(); ++k) chosen[k] &= nonzero[k];
      for_each_bit(chosen, left.limbs(), [&](int k) { add_limbs(sum, right[k], limbs); });
    }
    return std::move(sums);
  }));
}

py::bytes transformed(const py::bytes& rows, int size) {
  BitMatrix matrix = matrix_from_python(rows, checked_mother_length(size));
  for (int row = 0; row < matrix.rows(); ++row) polar_transform(matrix[row], size);
  return to_python(matrix);
}

py::tuple echelon(const py::bytes& rows, int width) {
  BitMatrix matrix = matrix_from_python(rows, width);
  const auto [reduced, pivots] = without_gil([&] { return reduced_echelon(std::move(matrix)); });
  return py::make_tuple(to_python(reduced), pivots);
}

// Pivots lie as early as can be. So those of the mirror image leave the earliest columns free.
py::bytes null_space(const py::bytes& rows, int width) {
  const BitMatrix matrix = matrix_from_python(rows, width);
  std::vector<int> mirror(width);
  std::iota(mirror.rbegin(), mirror.rend(), 0);
  return to_python(without_gil([&] {
    const auto [reduced, pivots] = reduced_echelon(moved_columns(matrix, mirror, width));
    return reversed_checks(reduced, pivots);
  }));
}

}  // namespace

void register_matrices(py::module_& module) {
  module.def("picked_columns", &picked_columns);
  module.def("moved_columns", &moved);
  module.def("null_space", &null_space);
  module.def("first_equal_columns", [](const py::bytes& rows, int width) {
    const BitMatrix matrix = matrix_from_python(rows, width);
    return without_gil([&] { return first_equal_columns(matrix); });
  });
  module.def("product", &product, py::arg("left"), py::arg("right"), py::arg("width"),
             py::arg("plus") = py::none());
  module.def("transformed", &transformed);
  module.def("echelon", &echelon);
}

}  // namespace polarspectrum::binding
