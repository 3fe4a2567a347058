#pragma once

#include <boost/container/deque.hpp>
#include <boost/container/options.hpp>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "paper/min_weight.hpp"

namespace polarspectrum::paper {

// A prefix of whole blocks, as its last block and the place of the rest in the layer before.
struct Prefix {
  std::uint32_t parent;
  Block u;
  std::uint16_t weight;
};

// Grows in pieces, so that it never holds two copies of itself.
using Layer =
    boost::container::deque<Prefix, void,
                            boost::container::deque_options_t<boost::container::block_size<4096>>>;

// The list as a tree: layer b holds prefixes of b blocks, in the order of their parents. The last
// layer is the list, and the others are kept for the bits that its prefixes share.
using PrefixList = std::vector<Layer>;

// Removes the prefixes from which none in the last layer descends, and returns their number.
std::size_t drop_dead_ends(PrefixList& list);

}  // namespace polarspectrum::paper
