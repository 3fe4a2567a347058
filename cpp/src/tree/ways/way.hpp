#pragma once

#include <memory>

#include "tree/visit/visit.hpp"

namespace polarspectrum {

// One way of answering a visit without splitting its node.
class Way {
 public:
  explicit Way(Workspace& space) : space_(space) {}
  virtual ~Way() = default;

  // Whether run() would be exact and safe, as far as is known. Estimates have no say in that.
  [[nodiscard]] virtual bool applies(const Visit& visit) const = 0;

  // The work from here, hoping for the best where something is not yet known. It may be any
  // number from `best` on once it is clear that it is no less.
  [[nodiscard]] virtual double estimate(const Visit& visit, double best) const = 0;

  // Finds out something that run() needs and that may change estimates. False if there is nothing.
  virtual bool prepare(Visit& /*visit*/) { return false; }

  // Counts into the accumulator, or lists. Gives up, with nothing counted, if the list has no room
  // or the deadline passes.
  virtual bool run(Visit& visit) = 0;

  const char* name = nullptr;
  bool sieves = false;  // such a way answers the counted visits under late checks, and no others
  std::int64_t answers = 0;

 protected:
  Workspace& space_;
};

std::unique_ptr<Way> make_enumerate(Workspace& space);
std::unique_ptr<Way> make_solve(Workspace& space);
std::unique_ptr<Way> make_match(Workspace& space);
std::unique_ptr<Way> make_images(Workspace& space);
std::unique_ptr<Way> make_bases(Workspace& space);
std::unique_ptr<Way> make_pairs(Workspace& space);
std::unique_ptr<Way> make_dual_sum(Workspace& space);

}  // namespace polarspectrum
