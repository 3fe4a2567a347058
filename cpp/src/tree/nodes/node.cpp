#include "tree/nodes/node.hpp"

#include <algorithm>

namespace polarspectrum {
namespace {
constexpr int kLeastCosts = 32;  // kernels read whole vectors
}  // namespace

Node::Node(const Tree& tree, Arena& memory, int first_bit, int bits)
    : arena(memory),
      start(first_bit),
      size(bits),
      level(__builtin_ctz(size)),
      limbs(limbs_for(size)),
      width(limbs + tree.state_limbs(end())),
      infos(tree.infos_before(end()) - tree.infos_before(start)),
      checks(tree.checks_before(end()) - tree.checks_before(start)),
      erased(zeros<Limb>(arena, limbs)),
      costs(zeros<Cost>(arena, std::max(size, kLeastCosts))),
      word(zeros<Limb>(arena, limbs)) {}

Node::Node(const Tree& tree, Arena& memory) : Node(tree, memory, 0, tree.size()) {
  for (int j = 0; j < size; ++j) {
    const int copies = tree.form().copies()[j];
    costs[j] = static_cast<Cost>(copies == kShortened ? kInfiniteCost : copies);
    if (copies == 0) flip_bit(erased.data(), j);
  }
}

Node::Node(const Tree& tree, Node& above, bool is_right_child)
    : Node(tree, above.arena, above.start + (is_right_child ? above.size / 2 : 0), above.size / 2) {
  parent = &above;
  is_right = is_right_child;
  copy_range(above.erased.data(), 0, size, erased.data());
  copy_range(above.erased.data(), size, size, word.data());
  for (int k = 0; k < limbs; ++k) erased[k] = is_right ? erased[k] & word[k] : erased[k] | word[k];
}

}  // namespace polarspectrum
