#pragma once

// Every choice that gives the parts of a count their meaning. It is written out as the job's route,
// so a checkpoint or another machine does not depend on the cost model that made it.

#include <string>
#include <vector>

namespace polarspectrum {

constexpr int kMostSets = 32;
constexpr int kMostTableBits = 21;
constexpr int kMemberBits = 32;  // the rows of a tabled sum are packed into this many

// The sums of some number of rows, each cut in two. The first `streamed` of its rows lie among the
// first `cut`, and their sum is looked up in a table of the sums of `tabled` later rows.
struct Sweep {
  bool backward;  // the rows are taken in reverse order
  int cut;
  int streamed;
  int tabled;
  bool exact;      // no tabled row lies before the cut
  int table_rows;  // the last rows, which the table draws on
};

// How to search the words with p ones on a set. Those with `high` or more of them before the cut
// take one sweep, those with `low` or fewer a backward one, and each number between an exact one.
struct PassScheme {
  int level;  // of the masks
  int cut;
  int low;
  int high;
  int room_bits;  // tables are cut into slices of about 2^room_bits sums

  [[nodiscard]] std::vector<Sweep> sweeps(int dimension, int ones) const;
};

struct Scheme {
  int seed = 0;                     // of the family of sets
  int table_bits = kMostTableBits;  // no table holds more than 2^table_bits sums
  std::vector<int> most;            // for each set, the most ones that are searched on it
  std::vector<PassScheme> passes;   // for one 1 on a set, for two, and so on

  // "sets:seed,table_bits:most,most,...:pass:pass:...", with each PassScheme's numbers in order.
  [[nodiscard]] std::string text() const;
  // Throws std::invalid_argument.
  static Scheme from_text(const std::string& text, int dimension);
};

// The bits of one row's number.
inline int member_bits(int dimension) { return 32 - __builtin_clz((dimension - 1) | 1); }

// Numbers from 0 to 65535 between separators. Throws std::invalid_argument.
std::vector<int> numbers_in(const std::string& text, char separator);
std::string joined(const std::vector<int>& numbers, char separator);

}  // namespace polarspectrum
