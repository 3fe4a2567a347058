#pragma once

#include <cstddef>
#include <vector>

#include "design/light_words.hpp"

namespace polarspectrum {

using Polynomial = std::vector<int>;  // the powers of x that it has, rising

// A CRC as parity checks on u. The bits of `info_set` carry the data, from the highest power down,
// and then the CRC. An empty polynomial passes every word.
class CrcChecks {
 public:
  // Throws std::invalid_argument.
  CrcChecks(const Polynomial& polynomial, const std::vector<int>& info_set, int mother_length);

  [[nodiscard]] bool passes(const Limb* u) const;

 private:
  BitMatrix checks_;
};

// The place of the first polynomial whose code has the light words of least cost. `searched` is
// the code without a CRC, whose words are listed once, as far as the limits allow.
std::size_t best_crc(const Form& searched, const std::vector<int>& info_set,
                     const std::vector<Polynomial>& polynomials, const std::vector<double>& costs,
                     const ListingLimits& limits);

}  // namespace polarspectrum
