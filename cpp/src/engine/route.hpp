#pragma once

#include <optional>
#include <string>

#include "engine/crew.hpp"

namespace polarspectrum {

// Which form is searched: the code or its dual, with the index bits as given or reversed. Reversal
// only permutes the positions, and the dual's complete distribution gives the code's.
struct RouteKind {
  bool dual = false;
  bool reversed = false;

  [[nodiscard]] std::string name() const;
  // Throws std::invalid_argument.
  static RouteKind named(const std::string& name);
};

class Route {
 public:
  // Keeps a reference to `code`. Throws std::invalid_argument for a dual that does not exist.
  Route(const Form& code, int w_end, RouteKind kind, const SearchOptions& options);

  [[nodiscard]] RouteKind kind() const { return kind_; }
  [[nodiscard]] const Plan& plan() const { return plan_; }
  Crew& crew() { return crew_; }

  // The spectrum, from the counts of all parts.
  [[nodiscard]] Counts finish(const Counts& counts) const;

 private:
  const Form& code_;
  int w_end_;
  RouteKind kind_;
  std::optional<Form> changed_;
  Plan plan_;
  Crew crew_;
};

// The MacWilliams identity needs every position to count once.
bool has_dual_route(const Form& form);

// Whether the checks come clearly earlier with the index bits reversed.
bool is_better_reversed(const Form& form);

}  // namespace polarspectrum
