#include "binding.hpp"

PYBIND11_MODULE(_core, module) {
  polarspectrum::binding::register_form(module);
  polarspectrum::binding::register_matrices(module);
  polarspectrum::binding::register_paper(module);
  polarspectrum::binding::register_search(module);
}
