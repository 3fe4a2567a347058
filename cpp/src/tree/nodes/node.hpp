#pragma once

#include <array>
#include <memory>

#include "tree/nodes/arena.hpp"
#include "tree/nodes/span.hpp"
#include "tree/nodes/tree.hpp"

namespace polarspectrum {

constexpr int kLevels = 15;
static_assert(kMaxMotherLength < 1 << kLevels);

// The bits [start, end) of u, as one thread sees them. Their transform is the node's word
// (v + w | w), where v and w are the words of its children. A path of the search is in each node
// at most once, so the node holds that visit's data too.
struct Node {
  // The root.
  Node(const Tree& tree, Arena& memory);
  Node(const Tree& tree, Node& above, bool is_right_child);

  // Children are made when they are first visited.
  Node& child(const Tree& tree, bool right) {
    std::unique_ptr<Node>& slot = children[right ? 1 : 0];
    if (!slot) slot = std::make_unique<Node>(tree, *this, right);
    return *slot;
  }

  [[nodiscard]] int end() const { return start + size; }

  // Writes the node's word, given those of its children.
  void join(const Limb* v, const Limb* w, Limb* joined) const {
    if (size <= kLimbBits) {
      joined[0] = (v[0] ^ w[0]) | (w[0] << (size / 2));
      return;
    }
    for (int k = 0; k < limbs / 2; ++k) {
      joined[k] = v[k] ^ w[k];
      joined[k + (limbs / 2)] = w[k];
    }
  }

  Arena& arena;
  Node* parent = nullptr;
  bool is_right = false;
  int start;
  int size;
  int level;  // size is 2^level
  int limbs;
  int width;  // limbs in the linear part of a list entry
  int infos;
  int checks;
  // Positions whose cost is zero on every path, because of puncturing.
  boost::span<Limb> erased;
  std::array<std::unique_ptr<Node>, 2> children;

  boost::span<Cost> costs;
  boost::span<Limb> word;
  std::int64_t visits = 0;
  int screen_debt = 0;  // entries to pass before the screen is tried again

  // Filled on demand by Tables.
  boost::span<Limb> generators;
  boost::span<Limb> columns;
  boost::span<Limb> folded_columns;
  boost::span<std::uint32_t> narrow_columns;
  boost::span<std::uint32_t> systematic_columns;
  boost::span<Limb> unit_positions;
  boost::span<Limb> entries;
  boost::span<Limb> check_bits;
  boost::span<Limb> check_rows;

  // The span of the generators that are not pinned, and the version of the pins that it is for.
  Span span;
  std::int64_t span_version = -1;

 private:
  Node(const Tree& tree, Arena& memory, int first_bit, int bits);
};

// The largest node that ends with this one: a left child, or the root.
template <class AnyNode>
AnyNode& left_ancestor(AnyNode& node) {
  AnyNode* ancestor = &node;
  while (ancestor->is_right) ancestor = ancestor->parent;
  return *ancestor;
}

// The word of that ancestor, from this node's word and those of the left children before it.
inline const Limb* climb(const Node& from, const Limb* word) {
  for (const Node* node = &from; node->is_right; node = node->parent) {
    Node& parent = *node->parent;
    parent.join(parent.children[0]->word.data(), word, parent.word.data());
    word = parent.word.data();
  }
  return word;
}

}  // namespace polarspectrum
