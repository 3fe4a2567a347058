#pragma once

// A route is one of the jobs whose result is a code's spectrum.

#include <cstdint>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>

#include "polarspectrum/form.hpp"
#include "run/job.hpp"
#include "tree/search/plan.hpp"

namespace polarspectrum {

// The counter: the tree search, information sets, the search along sparse checks, or whichever
// looks quicker.
enum class Method : std::uint8_t { kAuto, kTree, kSets, kSparse };

// What the counts of a job's finished parts say about the code, while other parts still wait.
enum class PartialCounts : std::uint8_t { kSayNothing, kLowerBounds };

// Whether a job's parts and counts also serve the same route up to a lower weight.
enum class AtLowerWeight : std::uint8_t { kBeginsAgain, kGoesOn };

// How a route leaves out the words of a subcode.
enum class Outside : std::uint8_t {
  kSubtracts,      // the subcode's spectrum, which is counted on a route of its own
  kTestsEachWord,  // its job has a lister
  kOwnWay          // `make` sees RouteOptions::outside
};

class Symmetries;
struct SparseChecks;

struct RouteOptions {
  TreeOptions tree;                       // its `simd` also serves the information sets
  std::int64_t memory_limit = INT64_MAX;  // bytes for one thread's tables of a new scheme
  WordSink words;  // if given, the job lists words instead: "direct", or by information sets
  std::shared_ptr<const Form> outside;  // if given, only the words that are not in this subcode
  std::shared_ptr<const Symmetries> symmetries;  // of the code, for a new route to use
};

// A route finds nothing in this code to use. A race then goes on without it.
struct NotApplicable : std::invalid_argument {
  using std::invalid_argument::invalid_argument;
};

struct Route;

// The last member is a reference, so a kind that leaves any of them unsaid does not compile.
struct RouteKind {
  const char* name;
  Method method;
  PartialCounts partial_counts;
  AtLowerWeight at_lower_weight;
  Outside outside;
  std::unique_ptr<Job> (&make)(const Route&, const Form&, int w_end, const RouteOptions&);
};

// The tree search on the code, on cosets of subcodes, on the code's dual, or on the code
// without its late checks.
extern const RouteKind kDirectRoute, kOffsetRoute, kOffsetsRoute, kDualRoute, kOrbitsRoute;
extern const RouteKind kSetsRoute, kSparseRoute;
// The same for only the words with ones at a few positions, and the rest by symmetry.
extern const RouteKind kFixedSetsRoute, kFixedSparseRoute;

// Its functions throw std::invalid_argument.
struct Route {
  const RouteKind* kind;
  bool is_reversed = false;  // the tree search runs with the index digits reversed
  std::optional<std::string> scheme = std::nullopt;         // of information sets, if it is planned
  std::optional<std::string> subcode_route = std::nullopt;  // of one that is subtracted

  [[nodiscard]] std::unique_ptr<Job> job(const Form& form, int w_end,
                                         const RouteOptions& options) const;

  [[nodiscard]] PartialCounts partial_counts() const;

  // As a checkpoint has it: the kind's name with or without "-reversed", or the scheme. Then
  // " less " and the subcode's route, if there is one.
  [[nodiscard]] std::string text() const;
  static Route from_text(const std::string& text);
};

inline std::unique_ptr<Job> spectrum_job(const Form& form, int w_end, const std::string& route,
                                         const RouteOptions& options = {}) {
  return Route::from_text(route).job(form, w_end, options);
}

// Throws NotApplicable.
std::shared_ptr<const SparseChecks> needed_sparse_checks(const Form& form);

// The route that searches the words outside `outside` as one coset or a few. Null if there is none.
const RouteKind* offset_kind(const Form& form, const RouteOptions& options);

// The MacWilliams identity needs every position to count once.
bool has_dual_route(const Form& form);

}  // namespace polarspectrum
