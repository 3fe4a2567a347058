#pragma once

#include <memory>

#include "binding.hpp"
#include "decode/simulation_job.hpp"

namespace polarspectrum::binding {

struct SharedSegment {
  std::shared_ptr<const Segment> segment;
};

}  // namespace polarspectrum::binding

template <>
struct pybind11::detail::type_caster<polarspectrum::binding::SharedSegment>
    : polarspectrum::binding::ConstructedOnly<polarspectrum::binding::SharedSegment> {};
