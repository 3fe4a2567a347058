#include "decode/tree_tables.hpp"

#include <set>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

// Row i is the check that ends at the dynamic frozen bit u_i, or zero. No two begin at one bit, so
// each is as short as it can be: a convolution keeps no more of them open than it has taps.
BitMatrix shortest_checks(const SearchedCode& code) {
  const int size = code.size();
  BitMatrix checks(size, size);
  const int limbs = checks.limbs();
  std::vector<int> beginning_at(size, -1);
  for (int i = 0; i < size; ++i) {
    check_interrupt();
    if (const int row = code.row_at(i); row >= 0) {
      for_each_bit(code.rows()[row], limbs, [&](int later) {
        if (later != i) flip_bit(checks[later], i);
      });
    } else if (int first = first_bit(checks[i], limbs); first >= 0) {
      flip_bit(checks[i], i);
      while (beginning_at[first] >= 0) {
        const int earlier = beginning_at[first];
        const int from = first / kLimbBits;
        add_limbs(checks[i] + from, checks[earlier] + from, limbs_for(earlier + 1) - from);
        first = (from * kLimbBits) + first_bit(checks[i] + from, limbs - from);
      }
      beginning_at[first] = i;
    }
  }
  return checks;
}

}  // namespace

TreeTables::TreeTables(const SearchedCode& code)
    : depth_(__builtin_ctz(code.size())), decisive_(code.size()) {
  place_checks(code);
  name_nodes(code);
}

// A check sums to zero once its frozen bit is decided, so its place serves the next one.
void TreeTables::place_checks(const SearchedCode& code) {
  const int size = code.size();
  const BitMatrix checks = shortest_checks(code);
  const BitMatrix& late = code.late_checks();
  std::vector<int> beginning_at(size, -1);
  for (int i = 0; i < size; ++i) {
    if (const int first = first_bit(checks[i], checks.limbs()); first >= 0) beginning_at[first] = i;
  }
  std::vector<int> place_of(size, -1);
  std::set<int> free;
  int places = late.rows();
  for (int i = 0; i < size; ++i) {
    if (const int check = beginning_at[i]; check >= 0) {
      place_of[check] = free.empty() ? places++ : free.extract(free.begin()).value();
    }
    if (place_of[i] >= 0) free.insert(place_of[i]);
  }

  state_words_ = (places + kLaneBits - 1) / kLaneBits;
  terms_.resize(static_cast<std::size_t>(size) * state_words_);
  const auto enter = [&](const Limb* check, int place) {
    const CheckPlace at{static_cast<std::int16_t>(place / kLaneBits),
                        static_cast<std::int16_t>(1 << (place % kLaneBits))};
    for_each_bit(check, checks.limbs(),
                 [&](int i) { terms_[(i * state_words_) + at.word] |= at.bit; });
    return at;
  };
  for (int k = 0; k < late.rows(); ++k) enter(late[k], k);
  for (int i = 0; i < size; ++i) {
    if (place_of[i] >= 0) decisive_[i] = enter(checks[i], place_of[i]);
  }
}

void TreeTables::name_nodes(const SearchedCode& code) {
  const int size = code.size();
  kinds_.resize(2 * size);
  for (int i = 0; i < size; ++i) {
    kinds_[size + i] = {static_cast<std::int16_t>(code.row_at(i) >= 0), decisive_[i].bit != 0,
                        true};
  }
  for (int node = size - 1; node > 0; --node) {
    const NodeKind left = kinds_[2 * node];
    const NodeKind right = kinds_[(2 * node) + 1];
    kinds_[node] = {static_cast<std::int16_t>(left.free_bits + right.free_bits),
                    left.is_dynamic || right.is_dynamic,
                    left.free_bits == 0 && right.is_repetition};
  }
}

}  // namespace polarspectrum
