#include "code/patterns.hpp"

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <string>

namespace polarspectrum {

int checked_mother_length(std::int64_t size) {
  if (size <= 0 || (size & (size - 1)) != 0 || size > kMaxMotherLength) {
    throw std::invalid_argument("mother length " + std::to_string(size) +
                                " must be a power of two from 1 to " +
                                std::to_string(kMaxMotherLength));
  }
  return static_cast<int>(size);
}

int sent_length(const std::vector<int>& copies) {
  checked_mother_length(static_cast<std::int64_t>(copies.size()));
  std::int64_t length = 0;
  for (const int count : copies) {
    if (count < kShortened) {
      throw std::invalid_argument("a position cannot be sent " + std::to_string(count) + " times");
    }
    length += std::max(count, 0);
  }
  if (length > kMaxLength) {
    throw std::invalid_argument("length " + std::to_string(length) + " is above the limit of " +
                                std::to_string(kMaxLength) + " sent bits");
  }
  return static_cast<int>(length);
}

std::vector<int> coset_distances(const std::vector<int>& copies) {
  std::vector<int> cost(copies);
  std::replace(cost.begin(), cost.end(), kShortened, kMaxLength + 1);
  for (std::size_t half = cost.size() / 2; half > 0; half /= 2) {
    for (std::size_t group = 0; group < cost.size(); group += 2 * half) {
      for (std::size_t j = group; j < group + half; ++j) {
        const int sum = cost[j] + cost[j + half];
        cost[j] = std::min(cost[j], cost[j + half]);
        cost[j + half] = sum;
      }
    }
  }
  return cost;
}

int checked_w_end(int w_end, int length) {
  if (w_end >= 0) return std::min(w_end, length);
  throw std::invalid_argument("w_end " + std::to_string(w_end) + " must not be negative");
}

// u_i is the sum of x over the binary supersets of i, so it is zero if all of them are shortened.
std::vector<Limb> unforced_bits(const std::vector<int>& copies) {
  const int size = static_cast<int>(copies.size());
  const int limbs = limbs_for(size);
  std::vector<Limb> open(limbs);
  for (int j = 0; j < size; ++j) {
    if (copies[j] != kShortened) flip_bit(open.data(), j);
  }
  for (int k = limbs - 1; k >= 0; --k) {
    for (int level = 0; level < 6; ++level) {
      open[k] |= (open[k] >> (1 << level)) & index_bit_clear(level);
    }
    for (int step = 1; step < limbs; step *= 2) open[k] |= open[k | step];
  }
  return open;
}

}  // namespace polarspectrum
