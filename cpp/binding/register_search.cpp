#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "binding.hpp"
#include "polarspectrum/search.hpp"

namespace polarspectrum::binding {
namespace {

using Texts = std::vector<std::string>;

// Owns what the core only refers to, and refuses a second call while one is running.
template <class Core>
class Guarded {
 public:
  template <class... Arguments>
  explicit Guarded(Form form, const Arguments&... arguments)
      : form_(std::move(form)), core_(form_, arguments...) {}

  template <class Call>
  auto call(Call call) {
    if (std::exchange(busy_, true)) throw std::runtime_error("another call is still running");
    const std::unique_ptr<bool, void (*)(bool*)> done(&busy_, [](bool* busy) { *busy = false; });
    return without_gil([&] { return call(core_); });
  }

 private:
  Form form_;
  Core core_;
  bool busy_ = false;  // touched only with the GIL held
};

using PySearch = Guarded<Search>;
using PyWordStream = Guarded<WordStream>;

}  // namespace
}  // namespace polarspectrum::binding

template <class Core>
struct pybind11::detail::type_caster<polarspectrum::binding::Guarded<Core>>
    : polarspectrum::binding::ConstructedOnly<polarspectrum::binding::Guarded<Core>> {};

namespace polarspectrum::binding {
namespace {

// Left to itself, pickling by the oldest protocols aborts inside pybind11.
void refuse_pickling(const py::object& self) {
  throw py::type_error("cannot pickle " + std::string(py::repr(self)));
}

py::tuple progress_to_python(const Search::Progress& progress) {
  return py::make_tuple(to_python(progress.counts), progress.parts);
}

std::unique_ptr<PySearch> make_search(const Form& form, int w_end,
                                      const std::optional<std::string>& route,
                                      std::optional<Texts> ways, bool symmetry,
                                      const std::optional<std::string>& simd) {
  SearchOptions options;
  options.ways = std::move(ways);
  options.symmetry = symmetry;
  options.simd = simd.value_or("");
  return without_gil([&] { return std::make_unique<PySearch>(form, w_end, route, options); });
}

void register_search_class(py::module_& module) {
  py::class_<PySearch>(module, "Search", py::is_final())
      .def("__reduce__", &refuse_pickling)
      .def(py::init(&make_search), py::arg("form"), py::arg("w_end"), py::arg("route") = py::none(),
           py::kw_only(), py::arg("ways") = py::none(), py::arg("symmetry") = true,
           py::arg("simd") = py::none())
      .def_property_readonly(
          "route", [](PySearch& self) { return self.call([](Search& s) { return s.route(); }); })
      .def_property_readonly(
          "work", [](PySearch& self) { return self.call([](Search& s) { return s.work(); }); })
      .def(
          "begin",
          [](PySearch& self, double seconds, int threads) {
            return progress_to_python(
                self.call([&](Search& s) { return s.begin(seconds, threads); }));
          },
          py::arg("seconds") = 1e-3, py::arg("threads") = 1)
      .def(
          "advance",
          [](PySearch& self, const Texts& parts, double seconds, int threads) {
            return progress_to_python(
                self.call([&](Search& s) { return s.advance(parts, seconds, threads); }));
          },
          py::arg("parts"), py::arg("seconds"), py::arg("threads") = 1)
      .def(
          "remaining_seconds",
          [](PySearch& self, const Texts& parts, double seconds, std::uint64_t seed) {
            return self.call([&](Search& s) { return s.remaining_seconds(parts, seconds, seed); });
          },
          py::arg("parts"), py::arg("seconds"), py::arg("seed") = 0)
      .def(
          "finish",
          [](PySearch& self, const py::dict& counts) {
            const Counts sum = counts_from_python(counts);
            return to_python(self.call([&](Search& s) { return s.finish(sum); }));
          },
          py::arg("counts"));
}

}  // namespace

void register_search(py::module_& module) {
  register_search_class(module);
  py::class_<PyWordStream>(module, "WordStream", py::is_final())
      .def("__reduce__", &refuse_pickling)
      .def(py::init([](const Form& form, int w_end) {
             return without_gil([&] { return std::make_unique<PyWordStream>(form, w_end); });
           }),
           py::arg("form"), py::arg("w_end"))
      .def("next_batch", [](PyWordStream& self) {
        return to_python(self.call([](WordStream& stream) { return stream.next_batch(); }));
      });
  module.def(
      "counts_by_first_bit",
      [](const Form& form, int w_end, int threads) {
        py::dict by_bit;
        for (const auto& [bit, counts] :
             without_gil([&] { return counts_by_first_bit(form, w_end, threads); })) {
          by_bit[py::int_(bit)] = to_python(counts);
        }
        return by_bit;
      },
      py::arg("form"), py::arg("w_end"), py::arg("threads") = 1);
  module.def("simd_levels", &simd_levels);
  module.def("way_names", &way_names);
}

}  // namespace polarspectrum::binding
