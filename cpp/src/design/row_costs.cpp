#include "design/row_costs.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <stdexcept>
#include <utility>

#include "polarspectrum/form.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

using Distribution = RowWeights::Distribution;
using Edge = std::array<Distribution, 2>;  // given that the edge is 0, and 1

constexpr int kBinsPerWeight = 16;  // weights within a sixteenth of each other may merge
constexpr double kReach = 24;       // a word counts if its tilt is within e^kReach of the lightest

// Message passing as in the paper's coset enumerator, for all rows at once. Equal edges are
// worked out once, so a regular pattern takes about two steps for each row.
class RowWalk {
 public:
  RowWalk(int length, double tilt) : reach_(kReach / tilt) {
    for (int weight = 0, bin = -1, end = 0; weight <= length; ++weight) {
      if (weight == end) {
        ++bin;
        end += 1 + (weight / kBinsPerWeight);
      }
      bin_of_.push_back(bin);
    }
  }

  // `node` says which of `edges` each position of a node is.
  void visit(const std::vector<Edge>& edges, const std::vector<int>& node,
             std::vector<Distribution>& rows) const {
    if (node.size() == 1) {
      rows.push_back(edges[node[0]][1]);
      return;
    }
    const std::size_t half = node.size() / 2;
    for (const bool is_left : {true, false}) {
      std::map<std::pair<int, int>, int> known;
      std::vector<Edge> below;
      std::vector<int> child;
      for (std::size_t j = 0; j < half; ++j) {
        const auto [at, is_new] = known.emplace(std::minmax(node[j], node[half + j]), below.size());
        if (is_new) below.push_back(joined(edges[node[j]], edges[node[half + j]], is_left));
        child.push_back(at->second);
      }
      visit(below, child, rows);
    }
  }

 private:
  using Pair = std::pair<const Distribution*, const Distribution*>;

  [[nodiscard]] int bin_at(double weight) const {
    return bin_of_[std::min(static_cast<std::size_t>(weight + 1e-6), bin_of_.size() - 1)];
  }

  [[nodiscard]] Edge joined(const Edge& a, const Edge& b, bool is_left) const {
    check_interrupt();
    const auto pair = [&](int v, int w) { return Pair{&a[v], &b[w]}; };
    if (!is_left) return {mixed({pair(0, 0)}), mixed({pair(1, 1)})};
    return {mixed({pair(0, 0), pair(1, 1)}), mixed({pair(0, 1), pair(1, 0)})};
  }

  // The weight of two independent parts, from any of the pairs that can occur.
  [[nodiscard]] Distribution mixed(std::vector<Pair> pairs) const {
    const auto is_impossible = [](Pair two) {
      return two.first->terms.empty() || two.second->terms.empty();
    };
    pairs.erase(std::remove_if(pairs.begin(), pairs.end(), is_impossible), pairs.end());
    if (pairs.empty()) return {};
    double lightest = INFINITY;
    double log_scale = -INFINITY;
    for (const auto& [a, b] : pairs) {
      lightest = std::min(lightest, a->terms[0].weight + b->terms[0].weight);
      log_scale = std::max(log_scale, a->log_scale + b->log_scale);
    }
    std::vector<RowWeights::Term> bins(bin_of_.back() + 1);
    for (const auto& [a, b] : pairs) {
      const double factor = std::exp(a->log_scale + b->log_scale - log_scale) / pairs.size();
      for (const RowWeights::Term& one : a->terms) {
        for (const RowWeights::Term& other : b->terms) {
          const double weight = one.weight + other.weight;
          if (weight > lightest + reach_) break;
          RowWeights::Term& bin = bins[bin_at(weight)];
          const double mass = factor * one.mass * other.mass;
          bin.mass += mass;
          bin.weight += mass * weight;
        }
      }
    }
    double total = 0;
    for (const RowWeights::Term& bin : bins) total += bin.mass;
    Distribution sum{log_scale + std::log(total), {}};
    for (const RowWeights::Term& bin : bins) {
      if (bin.mass > 1e-140 * total) sum.terms.push_back({bin.weight / bin.mass, bin.mass / total});
    }
    return sum;
  }

  double reach_;
  std::vector<int> bin_of_;
};

}  // namespace

RowWeights::RowWeights(const std::vector<int>& copies, double tilt) : tilt_(tilt) {
  const int length = sent_length(copies);
  if (std::isnan(tilt) || tilt < 1e-12 || tilt > 1e12) {
    throw std::invalid_argument("the tilt must be from 1e-12 to 1e12");
  }
  std::map<int, int> known;
  std::vector<Edge> edges;
  std::vector<int> root;
  for (const int count : copies) {
    const auto [at, is_new] = known.emplace(count, edges.size());
    root.push_back(at->second);
    if (!is_new) continue;
    Edge& edge = edges.emplace_back();
    edge[0] = {0, {{0, 1}}};
    if (count != kShortened) edge[1] = {-tilt * count, {{static_cast<double>(count), 1}}};
  }
  RowWalk(length, tilt).visit(edges, root, rows_);
}

std::vector<double> RowWeights::log_mean_costs(const std::vector<double>& log_costs) const {
  std::vector<double> means;
  means.reserve(rows_.size());
  for (const Distribution& row : rows_) {
    std::vector<double> logs;
    for (const Term& term : row.terms) {
      const auto weight = static_cast<std::size_t>(std::lround(term.weight));
      if (weight >= log_costs.size() || !std::isfinite(log_costs[weight])) continue;
      logs.push_back(std::log(term.mass) + log_costs[weight] + (tilt_ * weight));
    }
    const double most = logs.empty() ? 0 : *std::max_element(logs.begin(), logs.end());
    double sum = 0;
    for (const double each : logs) sum += std::exp(each - most);
    means.push_back(logs.empty() ? -INFINITY : row.log_scale + most + std::log(sum));
  }
  return means;
}

}  // namespace polarspectrum
