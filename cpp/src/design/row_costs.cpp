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

// The probability of a weight, times exp(-tilt weight - log_scale).
struct Bin {
  double weight;
  double mass;
};
struct Distribution {
  double log_scale = 0;
  std::vector<Bin> bins;  // by rising weight; none if there is no such word
};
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
      return two.first->bins.empty() || two.second->bins.empty();
    };
    pairs.erase(std::remove_if(pairs.begin(), pairs.end(), is_impossible), pairs.end());
    if (pairs.empty()) return {};
    double lightest = INFINITY;
    double log_scale = -INFINITY;
    for (const auto& [a, b] : pairs) {
      lightest = std::min(lightest, a->bins[0].weight + b->bins[0].weight);
      log_scale = std::max(log_scale, a->log_scale + b->log_scale);
    }
    std::vector<Bin> bins(bin_of_.back() + 1);
    for (const auto& [a, b] : pairs) {
      const double factor = std::exp(a->log_scale + b->log_scale - log_scale) / pairs.size();
      for (const Bin& one : a->bins) {
        for (const Bin& other : b->bins) {
          const double weight = one.weight + other.weight;
          if (weight > lightest + reach_) break;
          Bin& bin = bins[bin_at(weight)];
          const double mass = factor * one.mass * other.mass;
          bin.mass += mass;
          bin.weight += mass * weight;
        }
      }
    }
    double total = 0;
    for (const Bin& bin : bins) total += bin.mass;
    Distribution sum{log_scale + std::log(total), {}};
    for (const Bin& bin : bins) {
      if (bin.mass > 1e-140 * total) sum.bins.push_back({bin.weight / bin.mass, bin.mass / total});
    }
    return sum;
  }

  double reach_;
  std::vector<int> bin_of_;
};

double log_mean_cost(const Distribution& row, double tilt, const std::vector<double>& log_costs) {
  std::vector<double> logs;
  for (const Bin& bin : row.bins) {
    const auto weight = static_cast<std::size_t>(std::lround(bin.weight));
    if (weight >= log_costs.size() || !std::isfinite(log_costs[weight])) continue;
    logs.push_back(std::log(bin.mass) + log_costs[weight] + (tilt * weight));
  }
  if (logs.empty()) return -INFINITY;
  const double most = *std::max_element(logs.begin(), logs.end());
  double sum = 0;
  for (const double each : logs) sum += std::exp(each - most);
  return row.log_scale + most + std::log(sum);
}

}  // namespace

std::vector<std::vector<double>> log_row_costs(const std::vector<int>& copies, double tilt,
                                               const std::vector<std::vector<double>>& tables) {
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
  std::vector<Distribution> rows;
  RowWalk(length, tilt).visit(edges, root, rows);
  std::vector<std::vector<double>> means;
  for (const std::vector<double>& table : tables) {
    std::vector<double>& own = means.emplace_back();
    for (const Distribution& row : rows) own.push_back(log_mean_cost(row, tilt, table));
  }
  return means;
}

}  // namespace polarspectrum
