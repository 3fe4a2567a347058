#pragma once

#include <cstdint>
#include <cstdlib>
#include <limits>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "decode/kernels/list_table.hpp"
#include "decode/searched_code.hpp"

namespace polarspectrum {

// The list size times the mother length. A decoder takes up to 12 bytes for each.
constexpr std::int64_t kMostListCells = std::int64_t{1} << 27;

// No more than there are paths. Throws std::invalid_argument.
int checked_list_size(const SearchedCode& code, std::int64_t list_size);

// A final path is tested against the CRC if fewer than `crc_paths` others are strictly better.
constexpr int kAllPaths = std::numeric_limits<int>::max();

// kAllPaths for a code that has no CRC. Throws std::invalid_argument.
int checked_crc_paths(const SearchedCode& code, std::int64_t crc_paths);

// What becomes of paths that tie for the last places of the list.
enum class Ties : std::uint8_t {
  kFill,  // the first ones take them
  kDrop,  // all go, unless none would be left: a rule that no path's place or bits can sway
};

struct Decoded {
  const Limb* u = nullptr;  // until the next call; null if every path passed the budget
  double metric = 0;
  bool is_valid = false;  // it is tested and passes; if none is, `decode` gives the best path
};

// Min-sum successive cancellation list decoding. Every instruction set makes the sums of the
// definition, bit by bit, so all give one result. Its memory is taken at the first frame.
template <class Llr>
class ListDecoder {
 public:
  // Stands for an infinite LLR. Sums of it stay finite.
  static constexpr Llr kCertain = std::numeric_limits<Llr>::max() / (1 << 20);

  // `simd` names an instruction set, by default the best.
  ListDecoder(const SearchedCode& code, int list_size, Ties ties, const std::string& simd = "",
              int crc_paths = kAllPaths);

  // One LLR for each mother position, none beyond kCertain. Paths above `budget` are dropped.
  Decoded decode(const Llr* llrs, double budget = std::numeric_limits<double>::infinity());

  // The final list of the last frame, from the best path on. Ties are in the order of their u.
  [[nodiscard]] int final_paths() const { return static_cast<int>(ranking_.size()); }
  [[nodiscard]] Decoded final_path(int rank) const;

 private:
  struct Free {
    void operator()(void* memory) const { std::free(memory); }
  };

  void allocate();
  template <class T>
  T* new_array(std::size_t size);

  // These return the node's origin, as the kernels do.
  const int* visit(int level, int first, int* origin);
  const int* visit_limb(int level, int limb, int* origin);

  [[nodiscard]] Limb* u_of(std::size_t path) const { return u_ + (path * limbs_); }

  const SearchedCode& code_;
  const ListSteps<Llr>& steps_;
  int crc_paths_;
  int depth_;
  int top_;  // the level that holds the root's LLRs
  int limbs_;
  std::vector<LimbCode> limb_codes_;
  std::vector<Limb> far_reaching_;  // the free bits whose rows go on past their limb

  std::vector<std::unique_ptr<void, Free>> arrays_;
  PathList<Llr> list_{};
  Limb* u_ = nullptr;  // of each path: the limbs decided, and what they add to later ones
  Limb* next_u_ = nullptr;
  int* root_origin_ = nullptr;
  std::vector<Limb> left_word_;
  std::vector<std::pair<double, int>> ranking_;  // metric and path
};

}  // namespace polarspectrum
