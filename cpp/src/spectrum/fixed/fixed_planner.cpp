#include "spectrum/fixed/fixed_planner.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "polarspectrum/interrupt.hpp"
#include "sets/planner.hpp"

namespace polarspectrum {
namespace {

// The orbits at which a one can be fixed with any gain, the largest first.
std::vector<std::vector<int>> open_orbits(const SentCode& code, const Permutations& group) {
  auto orbits = orbits_of(group, static_cast<int>(code.column_at.size()));
  const auto is_closed = [&](const std::vector<int>& orbit) {
    return orbit.size() == 1 || code.column_at[orbit[0]] < 0;
  };
  orbits.erase(std::remove_if(orbits.begin(), orbits.end(), is_closed), orbits.end());
  std::stable_sort(orbits.begin(), orbits.end(),
                   [](const auto& a, const auto& b) { return a.size() > b.size(); });
  return orbits;
}

class FixedPlanner {
 public:
  struct Option {
    Branching branching;
    double work = 0;
  };

  explicit FixedPlanner(int w_end) : w_end_(w_end) {}

  // Of counting a piece as it is.
  double work_of(const std::optional<SentCode>& piece) {
    if (!piece || piece->fixed_weight > w_end_) return 0;
    check_interrupt();
    ++pieces_;
    return ideal_sets_work(*piece, w_end_ - piece->fixed_weight);
  }

  // With up to `ones` more fixed ones.
  Option best(std::optional<SentCode> rest, const Permutations& group, int ones) {
    constexpr double kSmallRest = 0.03;  // of the branches so far: no more is to be gained
    Option best{{}, work_of(rest)};
    if (!rest || ones == 0 || best.work < kWorthBranching) return best;
    std::vector<Branching> branches;
    double work = 0;
    for (const std::vector<int>& orbit : open_orbits(*rest, group)) {
      if (!rest || rest->column_at[orbit[0]] < 0) continue;
      const Permutations fixing = ones > 1 ? stabiliser_of(group, orbit[0]) : Permutations();
      Option branch = this->best(rest->fixed({orbit[0]}, true), fixing, ones - 1);
      branch.branching.position = orbit[0];
      branches.push_back(std::move(branch.branching));
      work += branch.work;
      if (work >= best.work) break;
      rest = rest->fixed(orbit, false);
      const double left = work_of(rest);
      if (work + left < best.work) best = {{0, group, branches, {}}, work + left};
      if (left < std::max(kSmallRest * work, kWorthBranching) || is_spent()) break;
    }
    return best;
  }

  [[nodiscard]] bool is_spent() const { return pieces_ > most_pieces; }

  double most_pieces = 0;

 private:
  static constexpr double kWorthBranching = 2e6;  // planning a piece takes a fraction of this

  int w_end_;
  int pieces_ = 0;
};

}  // namespace

FixedScheme fixed_for_sets(const SentCode& code, int w_end, const Permutations& group,
                           const std::vector<int>& shift) {
  constexpr double kShareForPlanning = 0.05;
  constexpr double kMostPieces = 400;  // the route's text has a scheme for each
  FixedPlanner planner(w_end);
  FixedScheme scheme;
  double least = ideal_sets_work(code, w_end);
  if (!shift.empty()) {
    const double work = planner.work_of(code.fixed({shift[0]}, true));
    if (work > 0 && work < least) {
      scheme.shift = shift;
      least = work;
    }
  }
  // Measured: the model of a piece takes 0.1 ms, and its matrix a nanosecond for 4 bits.
  const double piece_work = 1e5 + (0.25 * code.dimension() * code.columns());
  // Thresholds are whole numbers, so one more fixed one may gain nothing where two do.
  for (int ones = 1, vain = 0; !group.empty() && ones <= most_fixed_ones(w_end) && vain < 2;
       ++ones) {
    planner.most_pieces = std::clamp(kShareForPlanning * least / piece_work, 24.0, kMostPieces);
    if (planner.is_spent()) break;
    FixedPlanner::Option option = planner.best(code, group, ones);
    vain = option.work < least ? 0 : vain + 1;
    if (vain > 0) continue;
    scheme = {{}, std::move(option.branching)};
    least = option.work;
  }
  return scheme;
}

FixedScheme fixed_for_sparse(const SentCode& code, const Permutations& group) {
  FixedScheme scheme{{}, {0, group, {}, {}}};
  for (const std::vector<int>& orbit : open_orbits(code, group)) {
    scheme.root.branches.push_back({orbit[0], {}, {}, {}});
  }
  return scheme;
}

}  // namespace polarspectrum
