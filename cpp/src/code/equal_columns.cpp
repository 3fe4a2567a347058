#include "code/equal_columns.hpp"

#include <algorithm>
#include <numeric>

#include "code/transpose.hpp"

namespace polarspectrum {

std::vector<int> first_equal_columns(const BitMatrix& rows) {
  const BitMatrix columns = transposed(rows);
  const auto is_before = [&](int a, int b) {
    return std::lexicographical_compare(columns[a], columns[a + 1], columns[b], columns[b + 1]);
  };
  std::vector<int> order(rows.columns());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), is_before);
  std::vector<int> first(rows.columns());
  int leader = -1;
  for (const int column : order) {
    if (leader < 0 || is_before(leader, column)) leader = column;
    first[column] = leader;
  }
  return first;
}

}  // namespace polarspectrum
