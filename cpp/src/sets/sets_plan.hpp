#pragma once

#include <algorithm>
#include <stdexcept>
#include <utility>
#include <vector>

#include "run/job.hpp"
#include "sets/kernels/table.hpp"
#include "sets/planner.hpp"

namespace polarspectrum {

// One count by information sets: all that its threads share, and none of them changes.
struct SetsPlan {
  // Throws std::invalid_argument if the scheme could miss a word.
  SetsPlan(SentCode sent, int bound, Planned chosen, const SetsKernels& level)
      : code(std::move(sent)),
        w_end(bound),
        scheme(std::move(chosen.scheme)),
        kernels(level),
        family(std::move(chosen.family)) {
    while (family.sets().size() < scheme.most.size()) family.add_set(code);
    int escaping = 0;  // the ones, on all sets together, of a word that is above every threshold
    bool has_whole_set = false;
    for (const int most : scheme.most) {
      escaping += most + 1;
      has_whole_set =
          has_whole_set || most >= std::min(code.dimension(), w_end / code.least_copies());
    }
    if (!has_whole_set && escaping <= family.most_ones(code, w_end)) {
      throw std::invalid_argument(in_quotes(scheme.text()) + " would miss words of this code");
    }
    for (const PassScheme& pass : scheme.passes) {
      const int ones = static_cast<int>(work_by_ones.size());
      work_by_ones.push_back(pass_work(code, w_end, ones, pass, scheme.table_bits));
    }
  }
  SetsPlan(const SetsPlan&) = delete;

  [[nodiscard]] int weight(const Limb* word) const {
    const BitMatrix& digits = code.copy_digits;
    int sum = 0;
    for (int digit = 0; digit < digits.rows(); ++digit) {
      sum += kernels.ones_under(word, digits[digit], digits.limbs()) << digit;
    }
    return sum;
  }

  // Whether the word is within the threshold of an earlier set.
  [[nodiscard]] bool is_found_before(int set, const Limb* word) const {
    for (int earlier = 0; earlier < set; ++earlier) {
      const Limb* members = family.sets()[earlier].members.data();
      if (kernels.ones_under(word, members, code.rows.limbs()) <= scheme.most[earlier]) return true;
    }
    return false;
  }

  SentCode code;
  int w_end;  // weights here are without the code's fixed ones
  Scheme scheme;
  const SetsKernels& kernels;
  SetFamily family;
  std::vector<double> work_by_ones{0};  // modelled, on one set
};

}  // namespace polarspectrum
