#pragma once

// The routes by orbits of cosets, of the code or of its dual.
//
// A job's text is "cosets-tree" or "cosets-sets", with "-dual" if it counts the dual. Then follow,
// each after a semicolon, the group's generators, one check for each subcode of the chain, and the
// terms' routes. Without those the job is planned, and plain "cosets" may take either counter.
// A test forces the side, and the length of the chain, as in "cosets-dual:2".

#include <optional>
#include <string>

#include "spectrum/race.hpp"

namespace polarspectrum {

std::optional<Route> cosets_route(const std::string& text);

Entrant cosets_entrant(const Form& form, Method method);

}  // namespace polarspectrum
