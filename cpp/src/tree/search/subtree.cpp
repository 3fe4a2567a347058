#include "tree/search/subtree.hpp"

#include <charconv>
#include <stdexcept>
#include <string_view>

namespace polarspectrum {
namespace {

constexpr std::string_view kDigits = "0123456789abcdef";
constexpr int kMostDoublings = 64;

// Reads a number up to `most` and the colon after it.
bool read_field(std::string_view& text, int most, int& value) {
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  text.remove_prefix(end - text.data());
  if (error != std::errc() || value < 0 || value > most || text.empty() || text[0] != ':') {
    return false;
  }
  text.remove_prefix(1);
  return true;
}

bool read_part(std::string_view text, int mother_length, Subtree& part) {
  if (!read_field(text, mother_length - 1, part.length) ||
      !read_field(text, kMostDoublings, part.doublings)) {
    return false;
  }
  part.bits.resize(limbs_for(part.length));
  int bit = 0;
  for (const char letter : text) {
    const Limb digit = letter <= '9' ? letter - '0' : letter - 'a' + 10;
    if (bit >= part.length || digit > low_bits(std::min(part.length - bit, 4)) ||
        kDigits[digit] != letter) {
      return false;
    }
    part.bits[bit / kLimbBits] |= digit << (bit % kLimbBits);
    bit += 4;
  }
  return true;
}

}  // namespace

Part Subtree::text() const {
  std::string text = std::to_string(length) + ':' + std::to_string(doublings) + ':';
  text.reserve(text.size() + (length / 4) + 1);
  for (int bit = 0; bit < length; bit += 4) {
    text += kDigits[(bits[bit / kLimbBits] >> (bit % kLimbBits)) & 15];
  }
  text.erase(text.find_last_not_of('0') + 1);
  return text;
}

Subtree Subtree::from_text(const Part& text, int mother_length) {
  Subtree part;
  if (!read_part(text, mother_length, part)) {
    throw std::invalid_argument(in_quotes(text) + " is no part of a search of mother length " +
                                std::to_string(mother_length));
  }
  return part;
}

// With a = p 2^m and b = (p + 1) 2^m, that is (2p + 1) 4^m.
BigInt Subtree::measure(int mother_length) const {
  const int lowest = (2 * (mother_length - length)) + doublings;
  BigInt measure;
  for_each_bit(bits.data(), limbs_for(length),
               [&](int j) { bit_set(measure, lowest + length - j); });
  return bit_set(measure, lowest);
}

}  // namespace polarspectrum
