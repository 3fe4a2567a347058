#pragma once

#include <cstdint>
#include <vector>

#include "decode/kernels/table.hpp"
#include "decode/searched_code.hpp"

namespace polarspectrum {

// A searched code as the kernels read it. All that a path needs to know of its past, to find its
// dynamic frozen bits and test its CRC, is the running sums of the checks that are under way.
class TreeTables {
 public:
  explicit TreeTables(const SearchedCode& code);

  [[nodiscard]] CodeTree tree() const {
    return {depth_, kinds_.data(), state_words_, terms_.data(), decisive_.data()};
  }

 private:
  void place_checks(const SearchedCode& code);
  void name_nodes(const SearchedCode& code);

  int depth_;
  int state_words_ = 0;
  std::vector<NodeKind> kinds_;
  std::vector<std::int16_t> terms_;
  std::vector<CheckPlace> decisive_;
};

}  // namespace polarspectrum
