#pragma once

#include <algorithm>
#include <stdexcept>
#include <string>

#include "polarspectrum/search.hpp"

namespace polarspectrum {

inline int checked_w_end(const Form& form, int w_end) {
  if (w_end < 0)
    throw std::invalid_argument("w_end " + std::to_string(w_end) + " must not be negative");
  return std::min(w_end, form.length());
}

inline void check_threads(int threads) {
  if (threads < 1 || threads > kMaxThreads) {
    throw std::invalid_argument("threads " + std::to_string(threads) + " must be from 1 to " +
                                std::to_string(kMaxThreads));
  }
}

inline void check_seconds(double seconds) {
  if (!(seconds >= 0)) {
    throw std::invalid_argument("seconds " + std::to_string(seconds) + " must be 0 or more");
  }
}

inline SearchOptions checked_options(SearchOptions options) {
  constexpr std::int64_t kMostStepWork = 1'000'000'000;
  if (options.step_work < 1 || options.step_work > kMostStepWork || options.list_room < 2) {
    throw std::invalid_argument("step_work must be from 1 to 10^9, and list_room at least 2");
  }
  if (!options.ways) return options;
  const std::vector<std::string> known = way_names();
  for (const std::string& way : *options.ways) {
    if (std::find(known.begin(), known.end(), way) == known.end()) {
      throw std::invalid_argument("'" + way + "' is no way of counting");
    }
  }
  return options;
}

}  // namespace polarspectrum
