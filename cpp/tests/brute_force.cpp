// The loops over every word, which unlike the tests themselves are worth optimising.

#include "brute_force.hpp"

namespace polarspectrum::testing {

int sent_weight(const Limb* x, const std::vector<int>& copies) {
  int weight = 0;
  bool allowed = true;
  for_each_bit(x, limbs_for(static_cast<int>(copies.size())), [&](int j) {
    weight += copies[j];
    allowed = allowed && copies[j] != kShortened;
  });
  return allowed ? weight : -1;
}

Counts brute_force(const Form& form, int w_end) {
  std::vector<int> words(form.length() + 1);
  for_each_word(form.rows(), [&](const std::vector<Limb>& x) {
    ++words.at(sent_weight(x.data(), form.copies()));
  });
  Counts counts;
  for (int weight = 0; weight <= std::min(w_end, form.length()); ++weight) {
    if (words[weight] > 0) counts[weight] = words[weight];
  }
  return counts;
}

}  // namespace polarspectrum::testing
