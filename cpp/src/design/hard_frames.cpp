// The frames come from subset simulation (Au and Beck, 2001). Each level keeps the worst quarter of
// the last, and moves the noise of their copies by Markov steps that leave them as bad.

#include "design/hard_frames.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "polarspectrum/form.hpp"
#include "polarspectrum/interrupt.hpp"
#include "rare/population.hpp"
#include "simd/dispatch.hpp"

namespace polarspectrum {
namespace {

constexpr int kCopies = 4;
constexpr int kMostLevels = 24;       // which reach 1e-16
constexpr float kNearEnough = 0.75F;  // of the threshold, for the last level
constexpr std::int64_t kMostLevelCells = 1 << 23;
constexpr double kWantedAcceptance = 0.3;  // which keeps the chains moving at the rarest levels

using Rows = std::vector<RealRow>;

// The frames of the current level.
class Chains {
 public:
  Chains(const DesignKernels& kernels, const ListSetting& setting, const Roles& roles,
         std::uint64_t seed)
      : kernels_(kernels),
        roles_(roles),
        size_(static_cast<int>(roles.size())),
        amplitude_(1 / setting.sigma),
        scale_(static_cast<float>(2 * setting.damping / std::log(2.0) * amplitude_)),
        last_factor_(static_cast<float>(setting.last_factor)),
        certain_(certainties(setting.copies)),
        random_(seed),
        population_(setting.copies, setting.frames, setting.simd),
        peaks_(population_.frames(), -1),
        proposed_(size_),
        odds_(size_) {
    for (int block = 0; block < blocks(); ++block) {
      for (int draw = 0; draw < setting.first_draws; ++draw) {
        advance(block, 1, [](float peak, float old) { return peak > old; });
      }
    }
    // The worst of n draws is below a quantile q with probability q^n.
    rank();
    const auto quantile = [&](int place) {
      return std::pow(1.0 * place / frames(), 1.0 / setting.first_draws);
    };
    for (int place = 0; place < frames(); ++place) {
      population_.weights[order_[place]] = quantile(place + 1) - quantile(place);
    }
  }

  [[nodiscard]] int blocks() const { return static_cast<int>(population_.batches.size()); }

  // The frames above this go on to the next level.
  [[nodiscard]] float bar() const { return peaks_[order_[frames() - (frames() / kCopies) - 1]]; }
  [[nodiscard]] double weight_above(float bar) const {
    double sum = 0;
    for (int k = 0; k < frames(); ++k) sum += peaks_[k] > bar ? population_.weights[k] : 0;
    return sum;
  }
  [[nodiscard]] RealRow weights_up_to(float bar, int block) const {
    RealRow row;
    for (int lane = 0, k = block * kRowLanes; lane < kRowLanes; ++lane, ++k) {
      row.lane[lane] = peaks_[k] > bar ? 0 : static_cast<float>(population_.weights[k]);
    }
    return row;
  }
  const Rows& odds(int block) { return odds(population_.batches[block]); }

  void rise(int steps) {
    const float least = bar();
    copy_above(least);
    for (int round = 0; round < steps; ++round) {
      int taken = 0;
      for (int block = 0; block < blocks(); ++block) {
        taken += advance(block, step_, [&](float peak, float /*old*/) { return peak > least; });
      }
      step_ = std::min(step_ * (1 + (1.0 * taken / frames()) - kWantedAcceptance), 1.0);
    }
    rank();
  }

 private:
  [[nodiscard]] int frames() const { return static_cast<int>(peaks_.size()); }

  const Rows& odds(const Batch& batch) {
    kernels_.bit_odds(batch.rows.data(), scale_, certain_.data(), size_, odds_.data());
    return odds_;
  }

  void rank() {
    order_.resize(frames());
    std::iota(order_.begin(), order_.end(), 0);
    std::stable_sort(order_.begin(), order_.end(),
                     [&](int a, int b) { return peaks_[a] < peaks_[b]; });
  }

  void copy_above(float bar) {
    for (int k = 0; k < frames(); ++k) {
      if (peaks_[k] <= bar) population_.weights[k] = 0;
    }
    population_.resample(random_, [this](int to, int from) { peaks_[to] = peaks_[from]; });
  }

  // Returns how many frames take the step.
  template <class Accepts>
  int advance(int block, double stride, Accepts accepts) {
    population_.propose(block, crank_nicolson(amplitude_, stride), random_, proposed_);
    odds(proposed_);
    RealRow peaks;
    RealRow losses;
    kernels_.rival_peaks(roles_.data(), odds_.data(), size_, 1, last_factor_, &peaks, &losses);
    LaneMask taken = 0;
    for (int lane = 0, k = block * kRowLanes; lane < kRowLanes; ++lane, ++k) {
      if (!accepts(peaks.lane[lane], peaks_[k])) continue;
      taken |= LaneMask{1} << lane;
      peaks_[k] = peaks.lane[lane];
    }
    population_.take(block, proposed_, taken);
    return __builtin_popcount(taken);
  }

  const DesignKernels& kernels_;
  const Roles& roles_;
  int size_;
  double amplitude_;
  float scale_;
  float last_factor_;
  std::vector<float> certain_;
  RandomStream random_;
  Population population_;
  std::vector<float> peaks_;
  std::vector<int> order_;  // by rising peak
  Batch proposed_;
  Rows odds_;
  double step_ = 0.5;
};

void check_setting(const ListSetting& setting) {
  const auto cells = static_cast<std::int64_t>(setting.copies.size()) * setting.frames;
  if (setting.frames < 1 || setting.frames > (1 << 16) || cells > kMostLevelCells) {
    throw std::invalid_argument("cannot draw levels of " + std::to_string(setting.frames) +
                                " frames");
  }
  if (std::isnan(setting.sigma + setting.damping + setting.threshold + setting.last_factor) ||
      setting.last_factor < 0 || setting.last_factor > 1e15 || setting.sigma < 1e-9 ||
      setting.sigma > 1e9 || setting.damping < 1e-3 || setting.damping > 1e3 ||
      setting.threshold < 1e-3 || setting.threshold > 1e15 || setting.first_draws < 1) {
    throw std::invalid_argument("sigma, the damping, the threshold or the draws are out of range");
  }
}

}  // namespace

Roles roles_of(const std::vector<int>& copies, const std::vector<int>& info_set) {
  sent_length(copies);  // which checks them
  const std::vector<int> distances = coset_distances(copies);
  Roles roles;
  // A bit that puncturing hides has even odds, so to freeze it changes nothing either.
  for (const int least : distances) {
    roles.push_back(least > kMaxLength || least == 0 ? BitRole::kFixed : BitRole::kFrozen);
  }
  for (const int i : info_set) {
    if (i < 0 || i >= static_cast<int>(roles.size()) || roles[i] != BitRole::kFrozen) {
      throw std::invalid_argument("bit " + std::to_string(i) + " is not usable, or given twice");
    }
    roles[i] = BitRole::kFree;
  }
  return roles;
}

HardFrames::HardFrames(const ListSetting& setting, const Roles& roles, std::uint64_t seed)
    : kernels_(kernels_named<DesignKernels>(setting.simd)) {
  check_setting(setting);
  threshold_ = static_cast<float>(setting.threshold);
  last_factor_ = static_cast<float>(setting.last_factor);
  Chains level(kernels_, setting, roles, seed);
  for (int count = 1;; ++count) {
    const float bar = level.bar();
    const bool is_last = count == kMostLevels || bar >= kNearEnough * threshold_ ||
                         level.weight_above(bar) <= std::max(setting.negligible, 0.0);
    for (int block = 0; block < level.blocks(); ++block) {
      blocks_.push_back({level.odds(block), level.weights_up_to(is_last ? INFINITY : bar, block)});
    }
    if (is_last) return;
    level.rise(setting.chain_steps);
  }
}

double HardFrames::loss(const Roles& roles) const {
  double sum = 0;
  for (const Block& block : blocks_) {
    RealRow peaks;
    RealRow losses;
    kernels_.rival_peaks(roles.data(), block.odds.data(), static_cast<int>(roles.size()),
                         threshold_, last_factor_, &peaks, &losses);
    for (int k = 0; k < kRowLanes; ++k) sum += double{block.weight.lane[k]} * losses.lane[k];
  }
  return sum;
}

std::vector<double> HardFrames::flipped_losses(const Roles& roles) const {
  Rows losses(roles.size());
  Rows scratch(3 * roles.size());
  for (const Block& block : blocks_) {
    check_interrupt();
    kernels_.add_flipped_losses({static_cast<int>(roles.size()), roles.data(), block.odds.data(),
                                 &block.weight, threshold_, last_factor_, losses.data(),
                                 scratch.data()});
  }
  std::vector<double> sums;
  sums.reserve(losses.size());
  for (const RealRow& row : losses)
    sums.push_back(std::accumulate(row.lane, row.lane + kRowLanes, 0.0));
  return sums;
}

}  // namespace polarspectrum
