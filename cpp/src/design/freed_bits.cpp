#include "design/freed_bits.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "design/best_sum.hpp"

namespace polarspectrum {
namespace {

constexpr int kMostSources = 256;
constexpr int kMostRestarts = 8;

}  // namespace

FreedBits::FreedBits(const SumsProblem& problem, std::vector<int> bits, const LightWords& words,
                     int w_end, BitMatrix& sums)
    : problem_(problem),
      bits_(std::move(bits)),
      term_cost_(problem.costs[w_end] / (4 * kMostSources)),
      sums_(sums),
      u_(0, sums.columns()) {
  const int limbs = u_.limbs();
  std::vector<Limb> matters(limbs);
  for (const int bit : bits_) flip_bit(matters.data(), bit);
  for (const int bit : bits_) {
    for (int k = 0; k < limbs; ++k) matters[k] |= sums[bit][k] | problem.allowed[bit][k];
  }
  BitMatrix seen = words.u;
  for (int word = 0; word < seen.rows(); ++word) {
    for (int k = 0; k < limbs; ++k) seen[word][k] &= matters[k];
  }
  const auto is_before = [&](int a, int b) {
    if (words.weights[a] != words.weights[b]) return words.weights[a] < words.weights[b];
    return std::lexicographical_compare(seen[a], seen[a] + limbs, seen[b], seen[b] + limbs);
  };
  std::vector<int> order(seen.rows());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), is_before);
  for (std::size_t at = 0; at < order.size(); ++at) {
    if (at == 0 || is_before(order[at - 1], order[at])) {
      clumps_.push_back({words.weights[order[at]], 0, 0});
      std::copy_n(seen[order[at]], limbs, u_.add_row());
    }
    ++clumps_.back().size;
  }
  for (int k = 0; k < static_cast<int>(bits_.size()); ++k) mark_failures(k);
}

void FreedBits::count_into(std::vector<int>& counts, int sign) const {
  for (const Clump& clump : clumps_) {
    if (clump.failed == 0) counts[clump.weight] += sign * clump.size;
  }
}

// To choose one sum after another, each as if the later ones did not exist, leads out of optima
// that no change of one sum leaves.
void FreedBits::improve(RandomStream& random) {
  const auto count = static_cast<int>(bits_.size());
  const auto polish = [&] {
    for (int k = 0; k < count; ++k) solve(k, ~0U, random);
  };
  polish();
  const int affordable = problem_.limits.words / (4 * (u_.rows() + 1));
  for (int restart = 0; count > 1 && restart < std::clamp(affordable, 1, kMostRestarts);
       ++restart) {
    const auto is_gone = [](const Clump& clump) { return clump.failed != 0; };
    if (std::all_of(clumps_.begin(), clumps_.end(), is_gone)) return;
    std::vector<std::vector<Limb>> old_sums;
    old_sums.reserve(bits_.size());
    for (const int bit : bits_) old_sums.emplace_back(sums_[bit], sums_[bit] + sums_.limbs());
    const std::vector<Clump> old_clumps = clumps_;
    const double to_beat = total_cost();
    for (int k = 0; k < count; ++k) solve(k, (1U << k) - 1, random);
    polish();
    if (total_cost() <= to_beat) continue;
    for (int k = 0; k < count; ++k)
      std::copy(old_sums[k].begin(), old_sums[k].end(), sums_[bits_[k]]);
    clumps_ = old_clumps;
  }
}

double FreedBits::cost_of(const Clump& clump) const {
  return clump.size * problem_.costs[clump.weight];
}

double FreedBits::term_cost(int bit, int source) const {
  const bool is_kept = problem_.keeps_terms && test_bit(problem_.sums[bit], source);
  return is_kept ? -term_cost_ : term_cost_;
}

double FreedBits::total_cost() const {
  double sum = 0;
  for (const Clump& clump : clumps_) sum += clump.failed == 0 ? cost_of(clump) : 0;
  for (const int bit : bits_) {
    for_each_bit(sums_[bit], sums_.limbs(), [&](int source) { sum += term_cost(bit, source); });
  }
  return sum;
}

void FreedBits::mark_failures(int k) {
  const int bit = bits_[k];
  for (int at = 0; at < u_.rows(); ++at) {
    Limb sum = static_cast<Limb>(test_bit(u_[at], bit));
    for (int limb = 0; limb < u_.limbs(); ++limb) sum ^= sums_[bit][limb] & u_[at][limb];
    unsigned& failed = clumps_[at].failed;
    failed = (failed & ~(1U << k)) | (static_cast<unsigned>(__builtin_parityll(sum)) << k);
  }
}

void FreedBits::solve(int k, unsigned others, RandomStream& random) {
  const int bit = bits_[k];
  const int limbs = u_.limbs();
  std::vector<int> words;
  std::vector<Limb> used(sums_[bit], sums_[bit] + limbs);
  for (int at = 0; at < u_.rows(); ++at) {
    if ((clumps_[at].failed & others & ~(1U << k)) != 0) continue;
    words.push_back(at);
    for (int limb = 0; limb < limbs; ++limb) used[limb] |= u_[at][limb];
  }
  random.shuffle(words);
  std::stable_sort(words.begin(), words.end(),
                   [&](int a, int b) { return cost_of(clumps_[a]) > cost_of(clumps_[b]); });
  std::vector<int> sources;
  for (const int i : problem_.info_set) {
    if (i < bit && test_bit(used.data(), i) && test_bit(problem_.allowed[bit], i))
      sources.push_back(i);
  }
  random.shuffle(sources);
  sources.resize(std::min<std::size_t>(sources.size(), kMostSources));

  // A term counts as one more word, which only its own direction toggles.
  const auto count = static_cast<int>(words.size());
  const auto terms = static_cast<int>(sources.size());
  Equations equations{{}, std::vector<Limb>(limbs_for(count + terms)), {terms, count + terms}};
  std::vector<int> direction_of(u_.columns(), -1);
  for (int d = 0; d < terms; ++d) direction_of[sources[d]] = d;
  for (int at = 0; at < count; ++at) {
    const Clump& clump = clumps_[words[at]];
    equations.costs.push_back(cost_of(clump));
    if (((clump.failed >> k) & 1) == 0) flip_bit(equations.stays.data(), at);
    for_each_bit(u_[words[at]], limbs_for(bit), [&](int i) {
      if (direction_of[i] >= 0) flip_bit(equations.directions[direction_of[i]], at);
    });
  }
  for (int d = 0; d < terms; ++d) {
    equations.costs.push_back(term_cost(bit, sources[d]));
    if (test_bit(sums_[bit], sources[d])) flip_bit(equations.stays.data(), count + d);
    flip_bit(equations.directions[d], count + d);
  }
  lower_cost(equations, count, random);

  for (int d = 0; d < terms; ++d) {
    const bool is_term = test_bit(equations.stays.data(), count + d);
    if (is_term != test_bit(sums_[bit], sources[d])) flip_bit(sums_[bit], sources[d]);
  }
  mark_failures(k);
}

}  // namespace polarspectrum
