// Gaussian elimination, a strip of 64 columns at a time: forward, and then back. Sparse and
// triangular matrices take few row sums in that order, and dense ones take their sums from tables.

#include "code/elimination.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>

#include "code/transpose.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

constexpr int kShortRowLimbs = 4;  // rows this short are summed quicker a limb at a time

// The rows whose pivots lie in one strip. Each is zero at the pivots of the others.
struct StripBasis {
  Limb pivots = 0;
  std::array<Limb*, kLimbBits> row_at{};
};

// A row, and the pivots of a strip at which it has ones.
struct Target {
  Limb* row;
  Limb hits;
};

// Each byte of a target's hits picks a sum from a table (the method of four Russians). Rows are cut
// into tiles, so that the tables take 512 KB and stay in the cache.
class SumTables {
 public:
  static constexpr int kTables = 8;
  static constexpr int kSums = 256;
  static constexpr int kTileLimbs = 32;

  void add(const StripBasis& basis, const std::vector<Target>& targets, int begin, int limbs) {
    check_interrupt();
    if (!fill(basis, begin, limbs)) return;
    for (std::size_t at = 0; at < targets.size(); ++at) {
      // The processor does not foresee steps as long as a row.
      const Limb* soon = targets[std::min(at + 4, targets.size() - 1)].row + begin;
      for (int k = 0; k < limbs; k += 8) __builtin_prefetch(soon + k);
      std::array<const Limb*, kTables> s;
      for (int t = 0; t < kTables; ++t) {
        s[t] = sum(t, static_cast<int>((targets[at].hits >> (8 * t)) % kSums), limbs);
      }
      Limb* __restrict row = targets[at].row + begin;
      for (int k = 0; k < limbs; ++k) {
        row[k] ^= s[0][k] ^ s[1][k] ^ s[2][k] ^ s[3][k] ^ s[4][k] ^ s[5][k] ^ s[6][k] ^ s[7][k];
      }
    }
  }

 private:
  Limb* sum(int table, int byte, int limbs) {
    return sums_.data() + (static_cast<std::ptrdiff_t>((table * kSums) + byte) * limbs);
  }

  // False if the tile is zero, as it is on the way back where all columns are pivots.
  bool fill(const StripBasis& basis, int begin, int limbs) {
    const auto is_zero = [&](const Limb* row) {
      return row == nullptr || first_bit(row + begin, limbs) < 0;
    };
    if (std::all_of(basis.row_at.begin(), basis.row_at.end(), is_zero)) return false;
    sums_.resize(std::max(sums_.size(), std::size_t{kTables} * kSums * limbs));
    for (int t = 0; t < kTables; ++t) {
      std::fill_n(sum(t, 0, limbs), limbs, 0);
      for (int byte = 1; byte < kSums; ++byte) {
        if ((byte & ~(basis.pivots >> (8 * t))) != 0) continue;
        const Limb* row = basis.row_at[(8 * t) + __builtin_ctz(byte)] + begin;
        const Limb* rest = sum(t, byte & (byte - 1), limbs);
        Limb* next = sum(t, byte, limbs);
        for (int k = 0; k < limbs; ++k) next[k] = rest[k] ^ row[k];
      }
    }
    return true;
  }

  std::vector<Limb> sums_;
};

class Elimination {
 public:
  explicit Elimination(BitMatrix& rows) : limbs_(rows.limbs()) {
    waiting_.reserve(rows.rows());
    done_.reserve(rows.rows());
    targets_.reserve(rows.rows());
    for (int row = 0; row < rows.rows(); ++row) waiting_.push_back(rows[row]);
  }

  Reduced run(int columns) {
    std::vector<int> pivots;
    pivots.reserve(waiting_.size());
    for (int strip = 0; strip < limbs_ && !waiting_.empty(); ++strip) {
      const StripBasis basis = take_basis(strip);
      for_each_bit(&basis.pivots, 1, [&](int bit) {
        pivots.push_back((strip * kLimbBits) + bit);
        done_.push_back(basis.row_at[bit]);
      });
      clear(basis, strip);
    }
    Reduced reduced{BitMatrix(static_cast<int>(done_.size()), columns), {}};
    while (!done_.empty()) {
      const int strip = pivots[done_.size() - 1] / kLimbBits;
      StripBasis basis;
      for (; !done_.empty() && pivots[done_.size() - 1] / kLimbBits == strip; done_.pop_back()) {
        const int row = static_cast<int>(done_.size()) - 1;
        flip_bit(&basis.pivots, pivots[row] % kLimbBits);
        basis.row_at[pivots[row] % kLimbBits] = done_.back();
        std::copy_n(done_.back(), limbs_, reduced.rows[row]);
      }
      for (Limb* row : done_) {
        if (const Limb hits = row[strip] & basis.pivots) targets_.push_back({row, hits});
      }
      clear(basis, strip);
    }
    reduced.pivots = std::move(pivots);
    return reduced;
  }

 private:
  static void add_rows(const StripBasis& basis, Limb hits, Limb* row, int begin, int end) {
    if (end - begin > kShortRowLimbs) {
      for_each_bit(&hits, 1, [&](int bit) {
        add_limbs(row + begin, basis.row_at[bit] + begin, end - begin);
      });
      return;
    }
    for (int k = begin; k < end; ++k) {
      Limb sum = row[k];
      for_each_bit(&hits, 1, [&](int bit) { sum ^= basis.row_at[bit][k]; });
      row[k] = sum;
    }
  }

  // Takes rows out of those that wait. The others that are not zero in the strip become targets.
  StripBasis take_basis(int strip) {
    StripBasis basis;
    std::size_t kept = 0;
    for (Limb* row : waiting_) {
      const Limb bits = row[strip];
      Limb rest = ~basis.pivots == 0 ? 0 : bits;
      Limb added = 0;
      while ((rest & -rest & basis.pivots) != 0) {
        added |= rest & -rest;
        rest ^= basis.row_at[__builtin_ctzll(rest)][strip];
      }
      if (rest == 0) {
        waiting_[kept++] = row;
        if (bits != 0) targets_.push_back({row, bits});
        continue;
      }
      add_rows(basis, added, row, strip, limbs_);
      basis.pivots |= rest & -rest;
      basis.row_at[__builtin_ctzll(rest)] = row;
    }
    waiting_.resize(kept);
    // From the last pivot down, so that each row added is reduced already.
    for (Limb later = 0; later != basis.pivots;) {
      const int bit = kLimbBits - 1 - __builtin_clzll(basis.pivots ^ later);
      add_rows(basis, basis.row_at[bit][strip] & later, basis.row_at[bit], strip, limbs_);
      flip_bit(&later, bit);
    }
    for (Target& target : targets_) target.hits &= basis.pivots;
    return basis;
  }

  // Makes the targets zero at the pivots.
  void clear(const StripBasis& basis, int strip) {
    check_interrupt();
    if (targets_.empty()) return;
    int end = strip;
    for_each_bit(&basis.pivots, 1, [&](int bit) {
      const Limb* row = basis.row_at[bit];
      for (int k = end; k < limbs_; ++k) end = row[k] != 0 ? k + 1 : end;
    });
    // The tables cost a row sum for each entry, and about three for each target.
    std::ptrdiff_t saved = -SumTables::kTables * SumTables::kSums;
    for (const Target& target : targets_) saved += __builtin_popcountll(target.hits) - 3;
    if (saved > 0) {
      tables_.add(basis, targets_, strip, 1);  // by itself, since the next tiles may be zero
      for (int begin = strip + 1; begin < end; begin += SumTables::kTileLimbs) {
        tables_.add(basis, targets_, begin, std::min(SumTables::kTileLimbs, end - begin));
      }
    } else {
      for (const Target& target : targets_) add_rows(basis, target.hits, target.row, strip, end);
    }
    targets_.clear();
  }

  int limbs_;
  std::vector<Limb*> waiting_;  // zero in the strips so far
  std::vector<Limb*> done_;     // in order of their pivots
  std::vector<Target> targets_;
  SumTables tables_;
};

// Column k of the result is column order[k].
BitMatrix reordered(const BitMatrix& rows, const std::vector<int>& order) {
  const BitMatrix columns = transposed(rows);
  BitMatrix picked(columns.rows(), columns.columns());
  for (int k = 0; k < picked.rows(); ++k) add_limbs(picked[k], columns[order[k]], picked.limbs());
  return transposed(picked);
}

}  // namespace

Reduced reduced_echelon(BitMatrix rows) { return Elimination(rows).run(rows.columns()); }

Reduced reduced_echelon(const BitMatrix& rows, const std::vector<int>& order) {
  std::vector<int> places(order.size());
  for (int place = 0; place < rows.columns(); ++place) places[order[place]] = place;
  Reduced reduced = reduced_echelon(reordered(rows, order));
  reduced.rows = reordered(reduced.rows, places);
  for (int& pivot : reduced.pivots) pivot = order[pivot];
  return reduced;
}

}  // namespace polarspectrum
