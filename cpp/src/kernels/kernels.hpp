#pragma once

// The hot loops, compiled once per instruction set. This header holds plain data only: an inline
// function compiled for a wide instruction set could be linked into code that runs without it.

#include <cstdint>

namespace polarspectrum {

using Word = std::uint64_t;

// The weight of sending 1 minus the weight of sending 0. Its sign is the cheaper bit, the hard
// decision, and its magnitude is the price of the other one.
using Cost = std::int16_t;
constexpr int kInfiniteCost = 32767;

// Arrays given to kernels are padded to whole blocks of this many words.
constexpr int kBlockWords = 8;

// Bit vectors stored word by word: word w of vector i is data[w * stride + i].
struct Planes {
  Word* data;
  int count;
  int words;
  int stride;
};

// The positions of a node that have one price, above zero and within the budget.
struct PriceClass {
  int price;
  int count;
  const Word* positions;
};

// A node's positions sorted by price. Each position is erased, free, paid or forbidden.
struct Survey {
  Word* hard;  // the hard decision
  Word* free;
  Word* paid;
  Word* forbidden;
  Word* class_positions;  // storage behind the classes
  PriceClass* classes;    // cheapest first
  int class_count;
  int free_count;
  int paid_count;
};

// `factor` times the number of ones under `mask` in one word of a vector.
struct Term {
  Word mask;
  Word factor;
  int word;
};

constexpr int kMostScreened = 96;

// A right child under every left word at once. Each position's cost depends on that position of the
// left word alone, so each mask comes twice: for a 0 there, and for a 1.
struct Siblings {
  struct Class {
    int price;
    const Word* positions[2];
  };

  int size;
  int words;
  int checks;
  int most_free;  // up to kMostScreened
  const Word* free[2];
  const Class* classes;  // cheapest first
  int class_count;
  const Word* turned;  // where the hard decision follows the left word
  Word target;         // the syndrome of the hard decision for the left word 0
  const Word* check_bits;
  // Each position's syndrome, its words summed. Padded to a multiple of 64 positions.
  const Word* columns;
  const std::uint32_t* narrow_columns;  // the same, for up to 32 checks
};

// Each solution stands for 2^nullity words.
struct Screened {
  int nullity;
  bool is_product;  // every set of paid positions is a solution
  bool is_solved;   // the empty set is one
  int class_count;
  int* counts;  // for each class within the budget, the positions that are solutions by themselves
};

struct Kernels {
  const char* name;
  int lanes;  // words per vector

  // The min-sum updates for x = (v + w | w): the costs of v, and those of w once v is known.
  void (*left_costs)(const Cost* parent, int half, Cost* left);
  void (*right_costs)(const Cost* parent, const Word* v, int half, Cost* right);

  // The total price of the positions where `word` differs from the hard decision, or any
  // number above `budget` if it is more.
  int (*price_of)(const Cost* costs, const Word* word, int size, int budget);

  void (*survey)(const Cost* costs, const Word* erased, int size, int budget, Survey& survey);

  // Packs the bits under `mask` into `packed`, which must be zero.
  void (*extract)(const Word* bits, const Word* mask, int words, Word* packed);

  // Gaussian elimination with pivots under `mask`, which covers the first `mask_words` words. Each
  // of the first `candidates` vectors that has a pivot is added to the later ones that share it and
  // becomes zero. Returns the number of pivots.
  int (*eliminate)(Planes vectors, int candidates, const Word* mask, int mask_words);

  // Counts the right child for the left word `v`, if the budget buys at most one position or the
  // free positions can meet every check. `frozen` has the node's frozen values, or is null if they
  // are 0.
  bool (*screen)(const Siblings& node, const Word* v, const Word* frozen, int budget,
                 Screened& result);

  // Writes out, one after another, the rows cut to `paid`, each followed by a word that holds its
  // product with `target`. Skips rows that are cut to zero. Returns how many were written, or -1 if
  // a skipped row's product is 1.
  int (*cut_rows)(Planes rows, const Word* paid, const Word* target, Word* cut);

  // keys[j] has bit i set where row i has bit j set, for up to 32 rows `stride` words apart.
  void (*column_keys)(const Word* rows, int count, int stride, int size, std::uint32_t* keys);

  // The pairs of one key from each list that sum to the target. If the two are one list, each pair
  // of different places counts once.
  std::int64_t (*count_pairs)(const std::uint32_t* first, int first_count,
                              const std::uint32_t* second, int second_count, std::uint32_t target);

  // sums[i] is the sum of the terms for vector i plus `offset`. Factors are below 2^32.
  // Takes up to 64 vectors, and returns a mask of those whose sum is below `limit`.
  Word (*weigh)(Planes vectors, const Word* offset, const Term* terms, int term_count, Word limit,
                Word* sums);
};

}  // namespace polarspectrum
