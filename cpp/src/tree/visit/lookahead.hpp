#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "run/work.hpp"
#include "tree/nodes/word_list.hpp"

namespace polarspectrum {

// Rules out listed words by the checks of the next few nodes together, before any of those is
// listed. Most of their positions cannot leave the hard decision within the budget, whatever the
// others hold. If the rest are fewer than the checks, one linear system mostly has no solution.
class Lookahead {
 public:
  // One that `rests` runs only where it has been paying.
  Lookahead(const Tree& tree, const TreeKernels& kernels, Work& work, bool rests)
      : tree_(tree), kernels_(kernels), work_(work), rests_(rests) {}

  // Drops such entries from the node's list. Each stands for its sums with the first `nullity`
  // entries of `kernel`. Needs the costs of the node's ancestors and their left children's words.
  void prune(Node& node, WordList& list, const Limb* kernel = nullptr, int nullity = 0);

  // For estimates: a long run would soon have its tables, so from now on they are free.
  void only_sample() { building_work_ = 0; }

  std::int64_t ruled_out = 0;

 private:
  static constexpr int kDeepest = 3;  // a fourth node measured no gain

  // The first few right children after a left child.
  struct Horizon {
    std::vector<std::uint32_t> narrow_columns;
    std::vector<Limb> wide_columns;
    std::vector<Limb> state_checks;
    int state_begin = 0;
    // By nullity: the work that its tests have saved or earned, less their own.
    std::array<std::int32_t, kMostNullityAhead + 1> credits{};
  };

  void build(Horizon& horizon, int start, int end);
  void begin_marginals(Node& node);
  void extend_marginals(const Node& last, int start);

  const Tree& tree_;
  const TreeKernels& kernels_;
  Work& work_;
  bool rests_;
  Work building_work_ = 24;                              // for each position
  std::vector<std::array<Horizon, kDeepest>> horizons_;  // by the end of the left child
  const Node* reached_ = nullptr;  // the ancestor that ends with the last marginals
  // For a 0 in the listed word and for a 1: the marginals of the nodes ahead, and of `reached_`.
  std::array<std::vector<Cost>, 2> marginals_;
  std::array<std::vector<Cost>, 2> joined_;
  std::vector<std::uint8_t> verdicts_;
};

}  // namespace polarspectrum
