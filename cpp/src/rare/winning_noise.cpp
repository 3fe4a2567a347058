#include "rare/winning_noise.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <stdexcept>
#include <string>

namespace polarspectrum {
namespace {

double gaussian_tail(double z) { return std::erfc(z / std::sqrt(2.0)) / 2; }

}  // namespace

int sent_weight(const Limb* x, const std::vector<int>& copies) {
  int weight = 0;
  for_each_bit(x, limbs_for(static_cast<int>(copies.size())),
               [&](int j) { weight += std::max(copies[j], 0); });
  return weight;
}

void check_shells(const std::vector<Shell>& shells, const std::vector<int>& copies) {
  for (const Shell& shell : shells) {
    bool is_fair = shell.weight > 0 && shell.sample.rows() > 0 && shell.count <= 1e18 &&
                   shell.count >= shell.sample.rows();
    for (int k = 0; k < shell.sample.rows(); ++k) {
      is_fair = is_fair && sent_weight(shell.sample[k], copies) == shell.weight;
    }
    if (!is_fair) {
      throw std::invalid_argument("the words of weight " + std::to_string(shell.weight) +
                                  " do not match that weight or their count");
    }
  }
}

std::vector<double> WinningNoise::partial_bounds(double amplitude) const {
  std::vector<double> bounds;
  bounds.reserve(shells_.size());
  double bound = 0;
  for (const Shell& shell : shells_) {
    bounds.push_back(bound += shell.count * gaussian_tail(amplitude * std::sqrt(shell.weight)));
  }
  return bounds;
}

double WinningNoise::union_bound(double amplitude) const {
  return shells_.empty() ? 0 : partial_bounds(amplitude).back();
}

void WinningNoise::draw(const Population& population, double amplitude, RandomStream& random,
                        std::vector<Batch>& batches) {
  for (std::size_t k = 0; k < batches.size(); ++k) {
    population.propose(static_cast<int>(k), crank_nicolson(amplitude, 1), random, batches[k]);
  }
  const std::vector<double> bounds = partial_bounds(amplitude);
  words_.resize(population.frames());
  for (int frame = 0; frame < population.frames(); ++frame) {
    const double along = (frame + random.fraction()) / population.frames() * bounds.back();
    const auto at = std::upper_bound(bounds.begin(), bounds.end() - 1, along) - bounds.begin();
    let_win(frame, shells_[at], amplitude, random, batches[frame / kRowLanes]);
  }
}

// Changes the noise along a word of the shell alone, so that the sum over that word is negative.
void WinningNoise::let_win(int frame, const Shell& shell, double amplitude, RandomStream& random,
                           Batch& batch) {
  const Limb* x = words_[frame] = shell.sample[random.below(shell.sample.rows())];
  const double edge = amplitude * std::sqrt(shell.weight);
  const double beyond = std::max(gaussian_tail(edge) * (1 - random.fraction()), 1e-300);
  const double z = std::sqrt(2.0) * boost::math::erfc_inv(2 * beyond);
  const int lane = frame % kRowLanes;
  double shift = (edge - z) * std::sqrt(shell.weight);
  for_each_bit(x, shell.sample.limbs(), [&](int j) { shift -= batch.at(j, lane); });
  for_each_bit(x, shell.sample.limbs(), [&](int j) {
    if (copies_[j] <= 0) return;
    const auto step = static_cast<float>(shift * copies_[j] / shell.weight);
    batch.sum.lane[lane] += step;
    batch.squares.lane[lane] +=
        step * ((2 * batch.at(j, lane)) + step) / static_cast<float>(copies_[j]);
    batch.at(j, lane) += step;
  });
}

bool WinningNoise::is_word_of(int frame, const Limb* x) {
  difference_.assign(x, x + limbs_for(static_cast<int>(copies_.size())));
  add_limbs(difference_.data(), words_[frame], static_cast<int>(difference_.size()));
  return sent_weight(difference_.data(), copies_) == 0;
}

}  // namespace polarspectrum
