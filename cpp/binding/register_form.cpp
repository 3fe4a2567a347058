#include <algorithm>
#include <stdexcept>
#include <vector>

#include "binding.hpp"
#include "code/patterns.hpp"
#include "code/related_forms.hpp"

namespace polarspectrum::binding {
namespace {

BitMatrix rows_for(const py::bytes& rows, const std::vector<int>& copies) {
  sent_length(copies);  // which checks them
  return matrix_from_python(rows, static_cast<int>(copies.size()));
}

Form make_form(const py::bytes& rows, const std::vector<int>& copies) {
  const BitMatrix matrix = rows_for(rows, copies);
  return without_gil([&] { return Form(matrix, copies); });
}

}  // namespace

void register_form(py::module_& module) {
  module.attr("MAX_MOTHER_LENGTH") = kMaxMotherLength;
  module.attr("MAX_LENGTH") = kMaxLength;
  module.attr("SHORTENED") = kShortened;

  py::class_<Form>(module, "Form", py::is_final())
      .def(py::init(&make_form), py::arg("rows"), py::arg("copies"))
      .def_property_readonly("mother_length", &Form::mother_length)
      .def_property_readonly("length", &Form::length)
      .def_property_readonly("dimension", &Form::dimension)
      .def_property_readonly("copies", &Form::copies)
      .def_property_readonly("pivots", &Form::pivots)
      .def_property_readonly("rows", [](const Form& form) { return to_python(form.rows()); })
      .def("distance_floor", &Form::distance_floor)
      .def("weight_step", &Form::weight_step)
      .def(
          "__eq__", [](const Form& a, const Form& b) { return a == b; }, py::is_operator())
      .def("__reduce__", [](const Form& form) {
        return py::make_tuple(py::type::of<Form>(),
                              py::make_tuple(to_python(form.rows()), form.copies()));
      });

  module.def("surviving_rows", [](const py::bytes& rows, const std::vector<int>& copies) {
    const BitMatrix matrix = rows_for(rows, copies);
    return to_python(without_gil([&] { return surviving_rows(matrix, copies); }));
  });
  module.def("dual_form", [](const Form& form) {
    const std::vector<int>& copies = form.copies();
    if (*std::max_element(copies.begin(), copies.end()) > 1) {
      throw std::invalid_argument("a form with repeated positions has no dual form");
    }
    return without_gil([&] { return dual_form(form); });
  });
  module.def("coset_distances", [](const std::vector<int>& copies) {
    sent_length(copies);
    return coset_distances(copies);
  });
  module.def("unforced_bits", [](const std::vector<int>& copies) {
    sent_length(copies);
    const std::vector<Limb> bits = unforced_bits(copies);
    return py::bytes(reinterpret_cast<const char*>(bits.data()), sizeof(Limb) * bits.size());
  });
  module.def("bit_reversal", [](int size) { return bit_reversal(checked_mother_length(size)); });
}

}  // namespace polarspectrum::binding
