#pragma once

#include <cstdint>
#include <limits>
#include <vector>

#include "decode/searched_code.hpp"

namespace polarspectrum {

// The list size times the mother length. A decoder takes up to 12 bytes for each.
constexpr std::int64_t kMostListCells = std::int64_t{1} << 27;

// No more than there are paths. Throws std::invalid_argument.
int checked_list_size(const SearchedCode& code, std::int64_t list_size);

// What becomes of paths that tie for the last places of the list.
enum class Ties : std::uint8_t {
  kFill,  // the first ones take them
  kDrop,  // all go, unless none would be left: a rule that no path's place or bits can sway
};

struct Decoded {
  const Limb* u = nullptr;  // until the next call; null if every path passed the budget
  double metric = 0;
  bool is_valid = false;  // otherwise no path passes the CRC, and this is the best one
};

// Plain min-sum successive cancellation list decoding, bit by bit.
template <class Llr>
class ListDecoder {
 public:
  // Stands for an infinite LLR. Sums of it stay finite.
  static constexpr Llr kCertain = std::numeric_limits<Llr>::max() / (1 << 20);

  ListDecoder(const SearchedCode& code, int list_size, Ties ties);

  // One LLR for each mother position, none beyond kCertain. Paths above `budget` are dropped.
  Decoded decode(const Llr* llrs, double budget = std::numeric_limits<double>::infinity());

 private:
  struct Level {
    std::vector<Llr> llrs;
    std::vector<std::uint8_t> word, left_word;
    std::vector<int> origin, left_origin;  // each path's place when the node was entered
  };
  struct Path {
    double metric;
    int slot;  // of its u: the bits decided, and what they add to later ones
  };

  [[nodiscard]] int paths() const { return static_cast<int>(paths_.size()); }
  Limb* u_in(int slot) { return slots_.data() + (static_cast<std::size_t>(slot) * limbs_); }
  int copy_of(int slot);

  void visit(int level, int first);
  void decide_frozen(int i);
  void decide_free(int i);
  void mark_survivors();

  const SearchedCode& code_;
  int list_size_;
  Ties ties_;
  int limbs_;
  double budget_ = 0;
  std::vector<Level> levels_;
  std::vector<Path> paths_, next_paths_;
  std::vector<Limb> slots_;
  std::vector<int> free_slots_;
  std::vector<double> metrics_, ranked_;  // of the two children of each path
  std::vector<std::uint8_t> survives_;
};

}  // namespace polarspectrum
