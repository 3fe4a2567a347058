#include "spectrum/on_route.hpp"

#include <stdexcept>

#include "enumerator/macwilliams.hpp"

namespace polarspectrum {

Counts Reading::spectrum(const Counts& counts) const {
  BigInt total = subcode_dimension ? BigInt(1) << *subcode_dimension : 0;
  for (const auto& [weight, count] : counts) total += count;
  const int bound = is_dual ? length : w_end;
  const auto nonzero = counts.upper_bound(0);
  const Counts zero_word = subcode_dimension ? Counts{} : Counts{{0, 1}};
  if (Counts(counts.begin(), nonzero) == zero_word && counts.upper_bound(bound) == counts.end() &&
      (bound < length || total == BigInt(1) << dimension)) {
    if (!is_dual) return counts;
    if (auto found = dual_spectrum(counts, length, dimension, w_end)) return *found;
  }
  throw std::invalid_argument("these counts are not those of a whole search of this code");
}

}  // namespace polarspectrum
