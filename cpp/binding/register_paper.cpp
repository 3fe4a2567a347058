#include <cstdint>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "binding.hpp"
#include "polarspectrum/paper.hpp"

namespace polarspectrum::binding {
namespace {

Counts count_coset(const std::vector<int>& copies, const std::vector<int>& prefix_bits, int w_end) {
  std::vector<bool> prefix;
  for (const int bit : prefix_bits) {
    if (bit != 0 && bit != 1) {
      throw std::invalid_argument("prefix bit " + std::to_string(bit) + " must be 0 or 1");
    }
    prefix.push_back(bit == 1);
  }
  return without_gil([&] { return coset_counts(copies, prefix, w_end); });
}

py::tuple count_by_list(const Form& form, int w_end, std::uint64_t memory_limit_bytes,
                        std::optional<double> seconds) {
  ListLimits limits;
  limits.memory_bytes = memory_limit_bytes;
  limits.seconds = seconds.value_or(limits.seconds);
  try {
    const ListResult result = without_gil([&] { return list_counts(form, w_end, limits); });
    return py::make_tuple(result.counts, result.list_sizes, result.operations);
  } catch (const MemoryLimitError& error) {
    py::set_error(PyExc_MemoryError, error.what());
  } catch (const TimeLimitError& error) {
    py::set_error(PyExc_TimeoutError, error.what());
  }
  throw py::error_already_set();
}

}  // namespace

void register_paper(py::module_& module) {
  module.def("coset_counts", &count_coset, py::arg("copies"), py::arg("prefix_bits"),
             py::arg("w_end"));
  module.def("list_counts", &count_by_list, py::arg("form"), py::arg("w_end"),
             py::arg("memory_limit_bytes"), py::arg("seconds") = py::none());
}

}  // namespace polarspectrum::binding
