#include "sets/sets_job.hpp"

#include <numeric>
#include <random>
#include <stdexcept>

#include "polarspectrum/interrupt.hpp"
#include "run/stopwatch.hpp"

namespace polarspectrum {
namespace {

constexpr int kChoiceBits = 16;

// Goes down from a path to one table, taking each branch with the chance of its share of the work.
void descend(Branches& branches, BranchPath& path, double small, std::mt19937_64& random) {
  for (int depth = static_cast<int>(path.size());
       depth < Branches::kFirstRow && branches.work_below(path) > small; ++depth) {
    const Branches::Range range = branches.choices(path, depth);
    if (range.begin >= range.end) return;
    std::vector<double> shares;
    path.emplace_back();
    for (path[depth] = range.begin; path[depth] < range.end; ++path[depth]) {
      shares.push_back(branches.work_below(path));
    }
    path[depth] =
        range.begin + std::discrete_distribution<int>(shares.begin(), shares.end())(random);
  }
}

}  // namespace

// Read as numbers with a digit for each choice, the paths below a part fill an interval [a, b).
// Its measure is b^2 - a^2, as in the tree search.
BigInt SetsJob::measure(const Part& part) const {
  const BranchPath path = numbers_in(part, '.');
  const int later = Branches::kFirstRow + static_cast<int>(plan.scheme.passes.size()) -
                    static_cast<int>(path.size());
  if (later < 0)
    throw std::invalid_argument(in_quotes(part) + " is too long for a part of this count");
  BigInt start;
  for (const int choice : path) start = (start << kChoiceBits) + choice;
  return ((2 * start) + 1) << (2 * kChoiceBits * later);
}

double SetsJob::remaining_seconds(const std::vector<Part>& parts, const Sampling& sampling) const {
  constexpr double kPieces = 8;
  constexpr Work kStride = 20'000;
  constexpr double kPrior = 1e-4;  // the seconds of timing that the model is worth
  check_seconds(sampling.seconds);
  Branches branches(plan, {});
  std::vector<double> works;
  works.reserve(parts.size());
  for (const Part& part : parts) {
    works.push_back(branches.work_below(branches.checked_path(part, false)));
  }
  const double modelled = 1e-9 * std::accumulate(works.begin(), works.end(), 0.0);
  if (modelled == 0 || modelled > sampling.ceiling) {
    return modelled == 0 ? 0 : std::numeric_limits<double>::infinity();
  }

  const Stopwatch clock;
  const double seconds = std::min(sampling.seconds, modelled / 4);
  std::mt19937_64 random(sampling.seed);
  std::discrete_distribution<int> any_part(works.begin(), works.end());
  SetsWorker worker(plan, {});
  double timed = kPrior;
  double done = kPrior;
  while (clock.seconds() < seconds) {
    BranchPath path = branches.checked_path(parts[any_part(random)], false);
    descend(branches, path, 1e9 * seconds / kPieces, random);
    const Stopwatch piece;
    worker.start(joined(path, '.'));
    // Lists serve many pieces in a whole run.
    const double listing = path.size() > Branches::kSlice ? piece.seconds() : 0;
    while (worker.run(kStride) > 0 && piece.seconds() < listing + (seconds / 2)) check_interrupt();
    timed += piece.seconds() - listing;
    std::vector<Part> rest;
    worker.give(Worker::Share::kAll, [&](Stratum) { return &rest.emplace_back(); });
    double left = 0;
    for (const Part& part : rest) left += branches.work_below(numbers_in(part, '.'));
    // A share too small to tell from rounding is taken to be as modelled.
    const double covered = branches.work_below(path) - left;
    done += covered > 1e-9 * left ? 1e-9 * covered : piece.seconds() - listing;
  }
  return modelled * timed / done;
}

}  // namespace polarspectrum
