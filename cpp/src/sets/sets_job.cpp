#include "sets/sets_job.hpp"

#include <numeric>
#include <random>
#include <stdexcept>

#include "polarspectrum/interrupt.hpp"
#include "run/stopwatch.hpp"

namespace polarspectrum {
namespace {

constexpr int kChoiceBits = 16;

int drawn_by_share(const std::vector<double>& shares, std::mt19937_64& random) {
  double rest = random_share(random) * std::accumulate(shares.begin(), shares.end(), 0.0);
  std::size_t index = 0;
  for (; index + 1 < shares.size() && rest >= shares[index]; ++index) rest -= shares[index];
  return static_cast<int>(index);
}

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
    path[depth] = range.begin + drawn_by_share(shares, random);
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

Forecast SetsJob::forecast(const std::vector<Part>& parts, const Sampling& sampling) const {
  constexpr double kPieces = 8;
  constexpr Work kStride = 20'000;
  constexpr double kPrior = 1e5;  // the sampling that the model is worth
  Branches branches(plan, {});
  std::vector<double> works;
  works.reserve(parts.size());
  for (const Part& part : parts) {
    works.push_back(branches.work_below(branches.checked_path(part, false)));
  }
  const double modelled = std::accumulate(works.begin(), works.end(), 0.0);
  if (modelled == 0 || modelled > sampling.ceiling) return {modelled, modelled > 0};

  const double allowed = std::min(sampling.work, modelled / 4);
  std::mt19937_64 random(sampling.seed);
  SetsWorker worker(plan, {});
  double spent = 0;
  double timed = kPrior;
  double counted = kPrior;
  double done = kPrior;
  while (spent < allowed) {
    BranchPath path = branches.checked_path(parts[drawn_by_share(works, random)], false);
    descend(branches, path, allowed / kPieces, random);
    Stopwatch clock;
    Work before = worker.work();
    const auto worked = [&] { return static_cast<double>(worker.work() - before); };
    worker.start(joined(path, '.'));
    if (path.size() > Branches::kSlice) {  // lists serve many pieces in a whole run
      spent += worked();
      clock = {};
      before = worker.work();
    }
    while (worker.run(kStride) > 0 && worked() < allowed / 2) check_interrupt();
    timed += 1e9 * clock.seconds();
    counted += worked();
    spent += std::max(worked(), allowed / kPieces / 2);
    std::vector<Part> rest;
    worker.give(Worker::Share::kAll, [&](Stratum) { return &rest.emplace_back(); });
    double left = 0;
    for (const Part& part : rest) left += branches.work_below(numbers_in(part, '.'));
    // A share too small to tell from rounding is taken to be as modelled.
    const double covered = branches.work_below(path) - left;
    done += covered > 1e-9 * left ? covered : worked();
  }
  return {modelled * counted / done, false, spent, timed / counted};
}

}  // namespace polarspectrum
