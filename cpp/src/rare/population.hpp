#pragma once

#include <functional>
#include <string>
#include <vector>

#include "decode/random.hpp"
#include "rare/kernels/table.hpp"

namespace polarspectrum {

// kRowLanes frames that send the zero word. Each position holds the sum y of its received copies.
struct Batch {
  explicit Batch(int size) : rows(size) {}
  [[nodiscard]] float& at(int j, int lane) { return rows[j].lane[lane]; }

  std::vector<RealRow> rows;
  RealRow sum{}, squares{};  // of y and of y^2 / copies: all that the density depends on
};

// kSaturated at shortened positions, and else 0.
std::vector<float> certainties(const std::vector<int>& copies);

// Each frame goes to keep * y + drift * copies + fresh * noise, where a copy's noise has
// variance 1.
struct Step {
  Step(double all_keep, double all_drift, double all_fresh);

  RealRow keep, drift;
  float fresh;
};

// The Crank-Nicolson step, which leaves the law of a frame at this amplitude as it is. A stride of
// 1 draws a new frame.
Step crank_nicolson(double amplitude, double stride);

// Weighted frames that move as Markov chains: what every sequential Monte Carlo method here keeps.
class Population {
 public:
  // At least so many frames, all zero and of weight 1.
  Population(const std::vector<int>& copies, int frames, const std::string& simd);

  [[nodiscard]] int frames() const { return static_cast<int>(weights.size()); }

  void propose(int batch, const Step& step, RandomStream& random, Batch& proposed) const;
  void take(int batch, const Batch& proposed, LaneMask lanes);

  // Systematic resampling: each frame gets its share of the places, and stays in its own. The sum
  // of the weights stays too, and must be positive.
  void resample(RandomStream& random, const std::function<void(int to, int from)>& on_copy);

  std::vector<Batch> batches;
  std::vector<double> weights;

 private:
  const RareKernels& kernels_;
  std::vector<float> copies_, roots_, inverses_;
};

}  // namespace polarspectrum
