#include "polarspectrum/search.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include "engine/arguments.hpp"
#include "engine/route.hpp"
#include "engine/sampling.hpp"
#include "engine/stopwatch.hpp"
#include "engine/totals.hpp"

namespace polarspectrum {
namespace {

constexpr double kForever = std::numeric_limits<double>::infinity();

Search::Progress progress_of(Counts counts, const std::vector<Part>& parts) {
  Search::Progress progress{std::move(counts), {}};
  progress.parts.reserve(parts.size());
  for (const Part& part : parts) progress.parts.push_back(part.text());
  return progress;
}

}  // namespace

class Search::State {
 public:
  State(const Form& form, int w_end, const std::optional<std::string>& name, SearchOptions options)
      : form_(form),
        w_end_(checked_w_end(form, w_end)),
        options_(checked_options(std::move(options))) {
    RouteKind kind;
    if (name) {
      kind = RouteKind::named(*name);
    } else {
      kind.reversed = is_better_reversed(form);
      const bool dual_is_smaller = 2 * form.dimension() > form.length() && has_dual_route(form);
      // With little to prune, the smaller of the two codes is the quicker.
      kind.dual = dual_is_smaller && 2 * w_end_ >= form.length();
      may_switch_ = dual_is_smaller && !kind.dual;
    }
    route = std::make_unique<Route>(form_, w_end_, kind, options_);
  }

  Progress begin(double seconds, int threads) {
    const Stopwatch clock;
    std::vector<Part> parts(1);
    Counts counts;
    if (std::exchange(may_switch_, false)) counts = race_the_dual(parts, threads);
    if (!parts.empty()) {
      const double left = std::max(seconds - clock.seconds(), 0.0);
      add_counts(counts, route->crew().work_on(parts, left, threads));
    }
    return progress_of(std::move(counts), parts);
  }

  [[nodiscard]] std::vector<Part> read(const std::vector<std::string>& texts) const {
    std::vector<Part> parts;
    parts.reserve(texts.size());
    for (const std::string& text : texts)
      parts.push_back(Part::from_text(text, form_.mother_length()));
    return parts;
  }

  std::unique_ptr<Route> route;

 private:
  // Starts on the code itself. If that goes on for long, samples both it and its dual, for a share
  // of the time spent so far, and changes to the dual if that looks clearly quicker.
  Counts race_the_dual(std::vector<Part>& parts, int threads) {
    constexpr int kMostDualDimension = 160;
    constexpr double kMargin = 1.5;
    if (form_.length() - form_.dimension() > kMostDualDimension) return {};
    Counts counts;
    std::unique_ptr<Route> dual;
    for (const double turn : {0.02, 0.2}) {
      add_counts(counts, route->crew().work_on(parts, turn, threads));
      if (parts.empty()) break;
      const double direct_seconds = sample_seconds(route->plan(), parts, {turn / 10});
      if (direct_seconds < turn) continue;
      if (!dual)
        dual = std::make_unique<Route>(form_, w_end_, RouteKind{true, route->kind().reversed},
                                       options_);
      const double ceiling = std::min(direct_seconds, Sampling{}.ceiling);
      if (kMargin * sample_seconds(dual->plan(), {Part()}, {turn / 10, 0, ceiling, true}) <
          direct_seconds) {
        route = std::move(dual);
        parts.assign(1, Part());
        return {};
      }
    }
    return counts;
  }

  const Form& form_;
  int w_end_;
  SearchOptions options_;
  bool may_switch_ = false;
};

Search::Search(const Form& form, int w_end, const std::optional<std::string>& route,
               SearchOptions options)
    : state_(std::make_unique<State>(form, w_end, route, std::move(options))) {}

Search::~Search() = default;

std::string Search::route() const { return state_->route->kind().name(); }

std::int64_t Search::work() const { return state_->route->crew().visits(); }

Search::Progress Search::begin(double seconds, int threads) {
  check_seconds(seconds);
  check_threads(threads);
  return state_->begin(seconds, threads);
}

Search::Progress Search::advance(const std::vector<std::string>& parts, double seconds,
                                 int threads) {
  check_seconds(seconds);
  check_threads(threads);
  std::vector<Part> waiting = state_->read(parts);
  Counts counts = state_->route->crew().work_on(waiting, seconds, threads);
  return progress_of(std::move(counts), waiting);
}

double Search::remaining_seconds(const std::vector<std::string>& parts, double seconds,
                                 std::uint64_t seed) {
  check_seconds(seconds);
  if (parts.empty()) return 0;
  return sample_seconds(state_->route->plan(), state_->read(parts), {seconds, seed});
}

Counts Search::finish(const Counts& counts) const { return state_->route->finish(counts); }

Counts spectrum(const Form& form, int w_end, int threads) {
  Search search(form, w_end);
  return search.finish(search.begin(kForever, threads).counts);
}

std::vector<std::string> simd_levels() {
  std::vector<std::string> names;
  for (const Kernels* level : available_kernels()) names.emplace_back(level->name);
  return names;
}

}  // namespace polarspectrum
