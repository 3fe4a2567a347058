#pragma once

#include <vector>

namespace polarspectrum {

// For each table of log costs by weight and each i, the log mean cost of a random word whose first
// one in u is at bit i. A weight past a table's end costs nothing. It works in floating point and
// merges near weights, so it only steers a search, and is precise for costs that fall about as
// exp(-tilt w). Throws std::invalid_argument.
std::vector<std::vector<double>> log_row_costs(const std::vector<int>& copies, double tilt,
                                               const std::vector<std::vector<double>>& tables);

}  // namespace polarspectrum
