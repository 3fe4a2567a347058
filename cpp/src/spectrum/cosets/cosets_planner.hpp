#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "group/coset_orbits.hpp"
#include "spectrum/choice.hpp"

namespace polarspectrum {

struct CosetsPlan {
  Permutations group;
  CosetOrbits orbits;
  std::vector<std::vector<int>> checks;  // one for each subcode of the chain
  std::vector<double> term_work;         // by level
  Route route{&kDirectRoute};            // for the terms
  double work = kEndless;
  double words = 1;  // in all terms, as a share of the code's. It ranks what is beyond estimates
};

// Goes down a chain of subcodes, each time to the one that looks quickest.
class CosetsPlanner {
 public:
  // `levels` forces the length of the chain, unless it is 0.
  CosetsPlanner(const Form& code, int w_end, Method method, RouteOptions options, int levels)
      : code_(code),
        w_end_(w_end),
        method_(method),
        options_(std::move(options)),
        levels_(levels) {}

  // A plan for the code or its dual, if it finds one that is quicker than the plain count and than
  // all earlier plans.
  std::optional<CosetsPlan> plan(const Form& form, int w_end, Permutations group);

 private:
  [[nodiscard]] Choice counter_for(const Form& form, int w_end, double sampling) const;
  [[nodiscard]] bool may_spend(const CosetsPlan& plan, double work) const;
  std::optional<CosetsPlan> step(CosetsPlan& plan, int w_end);
  void weigh(CosetsPlan& plan, int w_end);

  const Form& code_;
  int w_end_;
  Method method_;
  RouteOptions options_;
  int levels_;
  double least_ = kEndless;  // of the plain count and of all plans
  bool least_is_known_ = false;
  double spent_ = 0;
  double paid_ = 0;  // the part of that which has paid off, by halving the least work
};

}  // namespace polarspectrum
