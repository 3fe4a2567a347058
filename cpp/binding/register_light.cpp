#include <cstdint>
#include <memory>
#include <optional>

#include "binding.hpp"
#include "light/light_search.hpp"

namespace polarspectrum::binding {

void register_light(py::module_& module) {
  using py::literals::operator""_a;
  using Search = Guarded<LightSearch>;
  py::class_<Search>(module, "LightWords", py::is_final())
      .def("__reduce__", &refuse_pickling)
      .def(py::init([](const Form& form, const std::optional<Form>& outside, std::uint64_t seed,
                       const std::optional<Guarded<Symmetries>>& symmetries) {
             return Search{without_gil([&] {
               return std::make_shared<LightSearch>(form, outside ? &*outside : nullptr, seed,
                                                    symmetries ? symmetries->core : nullptr);
             })};
           }),
           "form"_a, "outside"_a = py::none(), "seed"_a = 0, "symmetries"_a = py::none())
      .def(
          "search",
          [](Search& self, Work work) {
            self.call([&](LightSearch& search) { search.search(work); });
          },
          "work"_a)
      .def_property_readonly(
          "weight", [](Search& self) { return self.call(std::mem_fn(&LightSearch::weight)); })
      .def_property_readonly(
          "reach", [](Search& self) { return self.call(std::mem_fn(&LightSearch::reach)); })
      .def_property_readonly("word", [](Search& self) {
        const std::vector<Limb> x = self.call(std::mem_fn(&LightSearch::word));
        return py::bytes(reinterpret_cast<const char*>(x.data()), sizeof(Limb) * x.size());
      });
}

}  // namespace polarspectrum::binding
