#include "paper/prefix_list.hpp"

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum::paper {

std::size_t drop_dead_ends(PrefixList& list) {
  constexpr std::size_t kPrefixesPerCheck = 1 << 16;
  std::size_t dropped = 0;
  for (std::size_t depth = list.size() - 1; depth > 0; --depth) {
    Layer& parents = list[depth - 1];
    std::size_t seen = 0;
    std::size_t kept = 0;
    std::size_t last_kept = parents.size();
    for (Prefix& child : list[depth]) {
      if (seen++ % kPrefixesPerCheck == 0) check_interrupt();
      if (child.parent != last_kept) {
        last_kept = child.parent;
        parents[kept++] = parents[last_kept];
      }
      child.parent = static_cast<std::uint32_t>(kept - 1);
    }
    if (kept == parents.size()) break;
    dropped += parents.size() - kept;
    parents.resize(kept);
  }
  return dropped;
}

}  // namespace polarspectrum::paper
