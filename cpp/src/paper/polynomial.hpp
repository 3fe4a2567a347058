#pragma once

#include <algorithm>
#include <vector>

#include "paper/meter.hpp"
#include "polarspectrum/counts.hpp"
#include "polarspectrum/form.hpp"

namespace polarspectrum::paper {

using Uint128 = __uint128_t;

// sum += a b. False if the result does not fit.
inline bool multiply_add(Uint128& sum, const Uint128& a, const Uint128& b) {
  Uint128 product = 0;
  return !__builtin_mul_overflow(a, b, &product) && !__builtin_add_overflow(sum, product, &sum);
}

inline bool multiply_add(BigInt& sum, const BigInt& a, const BigInt& b) {
  sum += a * b;
  return true;
}

// A degree above every weight.
constexpr int kNoWord = kMaxLength + 1;

// X^low (terms[0] + terms[1] X + ...), with terms[0] nonzero. Only `size` terms are in use, so
// that storage is allocated once. Zero has no terms, and a `low` above w_end.
template <class Count>
struct Polynomial {
  int low = kNoWord;
  int size = 0;
  std::vector<Count> terms;
};

// Arithmetic that keeps the degrees up to `w_end`, as the paper's LT does, and of those only the
// lowest `slack` + 1: with no slack that is its LP. Coefficients are never negative, so the lowest
// terms of a result depend only on as many lowest terms of each operand, and are exact.
template <class Count>
class TruncatedArithmetic {
 public:
  using Value = Polynomial<Count>;

  TruncatedArithmetic(int w_end, int slack, Meter& meter)
      : w_end_(w_end), slack_(slack), meter_(meter) {}

  [[nodiscard]] bool overflowed() const { return overflowed_; }

  void monomial(Value& out, int degree) const {
    reset(out, degree, degree);
    if (out.size > 0) out.terms[0] = 1;
  }

  // out = a b
  void product(Value& out, const Value& a, const Value& b) {
    reset(out, a.low + b.low, top_degree(a, b));
    accumulate(out, a, b);
  }

  // out = a b + c d
  void sum_of_products(Value& out, const Value& a, const Value& b, const Value& c, const Value& d) {
    reset(out, std::min(a.low + b.low, c.low + d.low),
          std::max(top_degree(a, b), top_degree(c, d)));
    accumulate(out, a, b);
    accumulate(out, c, d);
  }

 private:
  static int top_degree(const Value& a, const Value& b) {
    return a.size == 0 || b.size == 0 ? 0 : a.low + a.size + b.low + b.size - 2;
  }

  // Zeroes the terms that are kept of a polynomial with degrees from `low` to `top`.
  void reset(Value& out, int low, int top) const {
    out.low = std::min(low, kNoWord);
    out.size = low > w_end_ ? 0 : std::min({top, w_end_, low + slack_}) - low + 1;
    if (static_cast<int>(out.terms.size()) < out.size) out.terms.resize(out.size);
    for (int k = 0; k < out.size; ++k) out.terms[k] = 0;
  }

  void accumulate(Value& out, const Value& a, const Value& b) {
    const int shift = a.low + b.low - out.low;
    for (int i = 0; i < std::min(a.size, out.size - shift); ++i) {
      if (a.terms[i] == 0) continue;
      int operations = 0;
      for (int j = 0; j < std::min(b.size, out.size - shift - i); ++j) {
        if (b.terms[j] == 0) continue;
        if (!multiply_add(out.terms[shift + i + j], a.terms[i], b.terms[j])) overflowed_ = true;
        operations += 2;
      }
      meter_.add(operations);
    }
  }

  int w_end_;
  int slack_;
  Meter& meter_;
  bool overflowed_ = false;
};

}  // namespace polarspectrum::paper
