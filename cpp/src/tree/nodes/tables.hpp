#pragma once

#include <array>
#include <cstddef>

#include "run/work.hpp"
#include "tree/nodes/node.hpp"

namespace polarspectrum {

// The linear algebra of each node, built when first asked for.
//
// The incapable bits of a node determine its erased positions and nothing else. So the tables by
// position leave both out: the row of a position stands for its unit word, completed on the erased
// positions so that every incapable bit is zero.
class Tables {
 public:
  Tables(const Tree& tree, const TreeKernels& kernels) : tree_(tree), kernels_(kernels) {}

  // This visit's share of building a table by position, or kNever if memory forbids it.
  [[nodiscard]] double pending_columns(const Node& node) const {
    return node.columns.empty() ? building_work(node, (2 * limbs_for(node.checks)) + 1) : 0;
  }
  [[nodiscard]] double pending_entries(const Node& node) const {
    return node.entries.empty() ? building_work(node, node.width) : 0;
  }

  // For each information bit, the list entry that it adds.
  const Limb* generators(Node& node) {
    if (node.generators.empty()) build_generators(node);
    return node.generators.data();
  }

  // For each position, the list entry that it adds.
  const Limb* entries(Node& node) {
    if (node.entries.empty()) build_entries(node);
    return node.entries.data();
  }

  // For each position, its syndrome in limbs_for(node.checks) limbs. A word is in the node's coset
  // if its syndrome equals the state at the check bits.
  const Limb* columns(Node& node) {
    if (node.columns.empty()) build_columns(node);
    return node.columns.data();
  }

  // For each position, the sum of the limbs of its syndrome. Also fills the narrow columns.
  const Limb* folded_columns(Node& node) {
    if (node.folded_columns.empty()) build_folded_columns(node);
    return node.folded_columns.data();
  }

  // The narrow columns in the basis of the first independent ones. Also fills the unit positions,
  // where those are.
  const std::uint32_t* systematic_columns(Node& node) {
    if (node.systematic_columns.empty()) build_systematic_columns(node);
    return node.systematic_columns.data();
  }

  // The transpose of the columns, as planes of whole_blocks(node.checks) limbs.
  const boost::span<Limb>& check_rows(Node& node) {
    if (node.check_rows.empty()) build_check_rows(node);
    return node.check_rows;
  }

 private:
  [[nodiscard]] double building_work(const Node& node, std::size_t width) const;
  void build_generators(Node& node);
  void build_entries(Node& node);
  void build_columns(Node& node);
  void build_folded_columns(Node& node);
  void build_systematic_columns(Node& node);
  void build_check_rows(Node& node);
  void to_positions(const Node& node, int width, Limb* table) const;

  Limb* allocate(const Node& node, boost::span<Limb>& table, int rows, int width) {
    table = zeros<Limb>(node.arena, static_cast<std::size_t>(rows) * width);
    limbs_used_[node.level] += table.size();
    return table.data();
  }

  const Tree& tree_;
  const TreeKernels& kernels_;
  std::array<std::size_t, kLevels> limbs_used_{};
};

}  // namespace polarspectrum
