#pragma once

#include <vector>

#include "polarspectrum/form.hpp"
#include "rare/population.hpp"

namespace polarspectrum {

// The words of one weight.
struct Shell {
  int weight = 0;
  double count = 0;
  BitMatrix sample;  // all of them or a uniform sample, as words x
};

int sent_weight(const Limb* x, const std::vector<int>& copies);

// Throws std::invalid_argument.
void check_shells(const std::vector<Shell>& shells, const std::vector<int>& copies);

// Draws for each frame a word of the shells, by its term of their union bound, and noise in which
// that word beats the sent one.
class WinningNoise {
 public:
  WinningNoise(const std::vector<Shell>& shells, const std::vector<int>& copies)
      : shells_(shells), copies_(copies) {}

  [[nodiscard]] double union_bound(double amplitude) const;

  // A new frame for each of the population's.
  void draw(const Population& population, double amplitude, RandomStream& random,
            std::vector<Batch>& batches);
  // Whether x is sent as the word of this frame is.
  bool is_word_of(int frame, const Limb* x);

 private:
  [[nodiscard]] std::vector<double> partial_bounds(double amplitude) const;
  void let_win(int frame, const Shell& shell, double amplitude, RandomStream& random, Batch& batch);

  const std::vector<Shell>& shells_;
  const std::vector<int>& copies_;
  std::vector<const Limb*> words_;  // of each frame
  std::vector<Limb> difference_;
};

}  // namespace polarspectrum
