#pragma once

// What makes a counter's job that of a route: its name, and the check of its result.

#include <optional>
#include <string>
#include <utility>

#include "polarspectrum/form.hpp"
#include "run/job.hpp"

namespace polarspectrum {

// From the counts of a whole search to the spectrum. The dual's complete distribution gives that.
struct Reading {
  Reading(const Form& counted, int bound, const Form* outside = nullptr)
      : length(counted.length()), dimension(counted.dimension()), w_end(bound) {
    if (outside != nullptr) subcode_dimension = outside->dimension();
  }

  // Throws std::invalid_argument.
  [[nodiscard]] Counts spectrum(const Counts& counts) const;

  int length;
  int dimension;
  int w_end;
  std::optional<int> subcode_dimension;  // if its words are left out
  bool is_dual = false;
};

template <class Counter>
class OnRoute final : public Counter {
 public:
  // Without a name it keeps the counter's.
  template <class... Arguments>
  OnRoute(std::string name, Reading reading, Arguments&&... arguments)
      : Counter(std::forward<Arguments>(arguments)...), name_(std::move(name)), reading_(reading) {}

  [[nodiscard]] std::string route() const override {
    return name_.empty() ? Counter::route() : name_;
  }
  [[nodiscard]] Counts result(const Counts& counts) const override {
    return reading_.spectrum(Counter::result(counts));
  }

 private:
  std::string name_;
  Reading reading_;
};

// An odd bound on an even code would only widen the search.
inline int bound_for(const Form& form, int w_end) {
  return w_end % 2 == 1 ? w_end + 1 - form.weight_step() : w_end;
}

}  // namespace polarspectrum
