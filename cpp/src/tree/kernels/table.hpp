#pragma once

// The hot loops of the tree search, and what they work on. Plain data only: see simd/level.hpp.

#include <cstdint>

#include "simd/level.hpp"

namespace polarspectrum {

// The weight of sending 1 minus the weight of sending 0. Its sign is the cheaper bit, the hard
// decision, and its magnitude is the price of the other one.
using Cost = std::int16_t;
constexpr int kInfiniteCost = 32767;

// Bit vectors stored limb by limb: limb w of vector i is data[w * stride + i].
struct Planes {
  Limb* data;
  int count;
  int limbs;
  int stride;
};

// The positions of a node that have one price, above zero and within the budget.
struct PriceClass {
  int price;
  int count;
  const Limb* positions;
};

// A node's positions sorted by price. Each position is erased, free, paid or forbidden.
struct Survey {
  Limb* hard;  // the hard decision
  Limb* free;
  Limb* paid;
  Limb* forbidden;
  Limb* class_positions;  // storage behind the classes
  PriceClass* classes;    // cheapest first
  int class_count;
  int free_count;
  int paid_count;
};

// `factor` times the number of ones under `mask` in one limb of a vector.
struct Term {
  Limb mask;
  Limb factor;
  int limb;
};

constexpr int kMostScreened = 96;

// A right child under every left word at once. Each position's cost depends on that position of the
// left word alone, so each mask comes twice: for a 0 there, and for a 1.
struct Siblings {
  struct Class {
    int price;
    const Limb* positions[2];
  };

  int size;
  int limbs;
  int checks;
  int most_free;  // up to kMostScreened
  const Limb* free[2];
  const Class* classes;  // cheapest first
  int class_count;
  const Limb* turned;  // where the hard decision follows the left word
  Limb target;         // the syndrome of the hard decision for the left word 0
  const Limb* check_bits;
  // Each position's syndrome, its limbs summed. Padded to a multiple of 64 positions.
  const Limb* columns;
  const std::uint32_t* narrow_columns;  // the same, its halves summed too
  // If given: those in the basis of the first independent ones, which are at the `unit_positions`.
  const std::uint32_t* systematic_columns;
  const Limb* unit_positions;
};

constexpr int kScreenedAtOnce = 16;

// Left words, one after another, each with the right child's frozen values and its budget.
struct LeftWords {
  int count;
  const Limb* words;
  const Limb* frozen;  // null if all are 0
  const int* budgets;
};

// Each solution stands for 2^nullity words.
struct Screened {
  int nullity;
  bool is_settled;  // the other members mean nothing if not
  bool is_product;  // every set of paid positions is a solution
  bool is_solved;   // the empty set is one
  int class_count;
  int* counts;  // for each class within the budget, the positions that are solutions by themselves
};

constexpr int kMostLateChecks = 32;
constexpr int kTabledImages = 16;

// Adds `high` to a place that lacks the digit `low`, with a carry if it rotates.
struct Move {
  std::uint16_t high;
  std::uint16_t low;
  bool rotates;
};

// Vectors given by the places of their ones: `nullity` kernel vectors, a base, and the solutions.
// Vector i has the places from ends[i] to ends[i + 1].
struct Family {
  const std::uint32_t* table;  // for each place, its syndrome in each of kTabledImages lanes
  int lanes;                   // those that count
  const Move* moves;
  int move_count;
  std::uint16_t* places;       // and room for as many again for each move
  const std::uint16_t* wraps;  // the digits of each place that a move may change
  int stride;                  // no less than the places, and a multiple of 16
  const int* ends;
  int nullity;
  int solutions;
  const int* rows;        // for each solution, its row of kMostLateChecks + 1 tallies
  std::uint32_t* pivots;  // room for the lanes of each kernel vector
  std::int64_t* tallies;
};

constexpr int kMostBasisLimbs = 8;

// The bits under `mask` in one limb of a row, and the place to which the lowest of them goes.
struct Piece {
  Limb mask;
  int limb;
  int place;
};

// Rows that each have a lead of their own, and after them a target that is zero at every lead.
struct Basis {
  Planes rows;
  const Limb* leads;
  const int* charges;    // for each row, ascending; no more than its price
  const int* prices;     // of each row's lead
  const int* ends;       // for each charge up to the threshold, the rows charged no more
  const int* most_ones;  // for each price up to the budget, the most positions that it buys
  int threshold;
  int budget;
  const Term* terms;  // sum to the price of a word
  int term_count;
  Limb* pairs;  // room for n (n + 1) / 2 limbs and a block, for n rows; null if they would not pay
  void (*found)(void* finder, const Limb* word, int price);
  void* finder;
};

constexpr int kMostAhead = 2048;
constexpr int kMostInFibre = 32;
constexpr int kWideChecks = 52;  // the fraction of a double
constexpr int kMostNullityAhead = 8;

// A linear bijection. After three rounds with these shifts, any run of 27 bits was found to be told
// apart by the lowest 32. Static, so that each level of kernels has its own.
static constexpr Limb stirred(Limb bits) {
  bits ^= bits << 16;
  bits ^= bits >> 21;
  return bits ^ (bits << 35);
}

// The positions of the nodes that follow a listed one, side by side. The marginal of each depends
// on one position of the listed word, so they come twice: for a 0 there, and for a 1.
struct Ahead {
  int size;    // up to kMostAhead, and kMostInFibre for each fibre
  int fibres;  // a power of two from 16; position j is in fibre j mod fibres
  int checks;
  const Cost* marginals[2];
  // The lowest 32 and kWideChecks bits of each position's syndrome, which is a hash of 64 bits.
  const std::uint32_t* narrow_columns;
  const Limb* wide_columns;
  // These limbs of a state, cut to their checks, are each added and stirred. Stirred twice more,
  // that is the syndrome that is wanted.
  int state_begin;
  int state_end;
  const Limb* state_checks;
};

// Entries of a WordList. Each stands for its sums with the vectors of the kernel.
struct Entries {
  const Limb* data;
  int count;
  int word_limbs;
  int width;    // of a word and a state, and so of a kernel vector
  Limb repeat;  // times a word fills a limb with it
  const Limb* kernel;
  int nullity;
};

struct Effort {
  std::int64_t work;
  std::int64_t matching;  // the part that went into matches which ruled an entry out
};

struct TreeKernels {
  const char* name;  // of the level
  int lanes;         // limbs per vector

  // The min-sum updates for x = (v + w | w): the costs of v, and those of w once v is known.
  void (*left_costs)(const Cost* parent, int half, Cost* left);
  void (*right_costs)(const Cost* parent, const Limb* v, int half, Cost* right);

  // The total price of the positions where `word` differs from the hard decision, or any
  // number above `budget` if it is more.
  int (*price_of)(const Cost* costs, const Limb* word, int size, int budget);

  void (*survey)(const Cost* costs, const Limb* erased, int size, int budget, Survey& survey);

  // Packs the bits under `mask` into `packed`, which must be zero.
  void (*extract)(const Limb* bits, const Limb* mask, int limbs, Limb* packed);

  // Gaussian elimination with pivots under `mask`, which covers the first `mask_limbs` limbs. Each
  // of the first `candidates` vectors that has a pivot is added to the later ones that share it and
  // becomes zero. Returns the number of pivots.
  int (*eliminate)(Planes vectors, int candidates, const Limb* mask, int mask_limbs);

  // Counts the right child for each left word, if the budget buys at most one position or the free
  // positions can meet every check.
  void (*screen)(const Siblings& node, const LeftWords& left, Screened* results);

  // From the marginals of a left child's word to those of its parent's, in place, and those of the
  // right child's. The half is at least 16.
  void (*right_marginals)(const Cost* parent, const Limb* erased, int half, Cost* word,
                          Cost* right);
  // From those of a right child's word to those of its parent's, given the left word.
  void (*join_marginals)(const Limb* v, int half, Cost* word);

  // Marks entries after which no word within the budget meets the checks ahead.
  Effort (*look_ahead)(const Ahead& ahead, const Entries& entries, std::uint8_t* ruled_out);

  // Writes out, one after another, the rows cut to `paid`, each followed by a limb that holds its
  // product with `target`. Skips rows that are cut to zero. Returns how many were written, or -1 if
  // a skipped row's product is 1.
  int (*cut_rows)(Planes rows, const Limb* paid, const Limb* target, Limb* cut);

  // keys[j] has bit i set where row i has bit j set, for up to 32 rows `stride` limbs apart.
  void (*column_keys)(const Limb* rows, int count, int stride, int size, std::uint32_t* keys);

  // The pairs of one key from each list that sum to the target. If the two are one list, each pair
  // of different places counts once.
  std::int64_t (*count_pairs)(const std::uint32_t* first, int first_count,
                              const std::uint32_t* second, int second_count, std::uint32_t target);

  // sums[i] is the sum of the terms for vector i plus `offset`. Factors are below 2^32.
  // Takes up to 64 vectors, and returns a mask of those whose sum is below `limit`.
  Limb (*weigh)(Planes vectors, const Limb* offset, const Term* terms, int term_count, Limb limit,
                Limb* sums);

  // For each choice of moves, each lane and each solution: if the base plus the solution has the
  // syndrome of some sum of kernel vectors, adds 1 to the tally for the rank of their syndromes.
  void (*test_images)(const Family& family);

  // Adds the pieces of each row, `stride` limbs apart, to the gathered ones.
  void (*gather_rows)(const Limb* rows, int stride, const Piece* pieces, int piece_count,
                      Planes gathered);

  // Gauss-Jordan elimination with each row but the last. Its lead is its first preferred bit, or
  // else its first bit, or -1 if it has become zero.
  void (*make_systematic)(Planes rows, const Limb* preferred, int* leads);

  // Reports the target plus each sum of rows whose charges are within the threshold, if its price
  // is within the budget.
  void (*light_sums)(const Basis& basis);

  int (*ones_under)(const Limb* bits, const Limb* mask, int limbs);
};

}  // namespace polarspectrum
