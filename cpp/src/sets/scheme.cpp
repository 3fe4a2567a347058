#include "sets/scheme.hpp"

#include <algorithm>
#include <charconv>
#include <cstdint>
#include <stdexcept>

#include "run/job.hpp"
#include "sets/layout.hpp"
#include "sets/masks.hpp"

namespace polarspectrum {
namespace {

bool is_workable(const PassScheme& pass, int dimension, int ones, int table_bits) {
  if (pass.level > kMostLevel || pass.cut > dimension || pass.low >= pass.high ||
      pass.high > ones || pass.room_bits > table_bits) {
    return false;
  }
  const std::vector<Sweep> sweeps = pass.sweeps(dimension, ones);
  return std::all_of(sweeps.begin(), sweeps.end(),
                     [&](const Sweep& sweep) { return can_table(sweep, dimension, table_bits); });
}

}  // namespace

std::vector<Sweep> PassScheme::sweeps(int dimension, int ones) const {
  std::vector<Sweep> all;
  const auto add = [&](bool backward, int streamed, bool exact) {
    const int rows = backward ? dimension - cut : cut;
    const int table_rows = dimension - (exact ? rows : streamed);
    if (streamed > rows || ones - streamed > table_rows) return;
    all.push_back({backward, rows, streamed, ones - streamed, exact, table_rows});
  };
  add(false, high, false);
  for (int before = low + 1; before < high; ++before) {
    add(2 * before < ones, std::max(before, ones - before), true);
  }
  add(true, ones - low, false);
  return all;
}

std::string Scheme::text() const {
  std::string text = "sets:" + joined({seed, table_bits}, ',') + ':' + joined(most, ',');
  for (const PassScheme& pass : passes) {
    text += ':' + joined({pass.level, pass.cut, pass.low, pass.high, pass.room_bits}, ',');
  }
  return text;
}

Scheme Scheme::from_text(const std::string& text, int dimension) {
  const auto require = [&](bool holds) {
    if (!holds) throw std::invalid_argument(in_quotes(text) + " is no route for this code");
  };
  std::vector<std::vector<int>> fields;
  for (std::size_t at = text.find(':'); at != std::string::npos;) {
    const std::size_t begin = at + 1;
    at = text.find(':', begin);
    fields.push_back(numbers_in(text.substr(begin, at - begin), ','));
  }
  require(text.rfind("sets:", 0) == 0 && fields.size() >= 2 && fields[0].size() == 2);
  Scheme scheme{fields[0][0], fields[0][1], fields[1], {}};
  const int passes = static_cast<int>(fields.size()) - 2;
  require(scheme.table_bits <= kMostTableBits && !scheme.most.empty() &&
          scheme.most.size() <= kMostSets && passes <= dimension &&
          *std::max_element(scheme.most.begin(), scheme.most.end()) == passes);
  for (int ones = 1; ones <= passes; ++ones) {
    const std::vector<int>& field = fields[ones + 1];
    require(field.size() == 5);
    scheme.passes.push_back({field[0], field[1], field[2], field[3], field[4]});
    require(is_workable(scheme.passes.back(), dimension, ones, scheme.table_bits));
  }
  return scheme;
}

std::vector<int> numbers_in(const std::string& text, char separator) {
  std::vector<int> numbers;
  const char* last = text.data() + text.size();
  for (const char* at = text.data(); at != last;) {
    std::uint16_t number = 0;
    const bool is_separated = numbers.empty() || *at++ == separator;
    const auto [end, error] = std::from_chars(at, last, number);
    if (!is_separated || error != std::errc()) {
      throw std::invalid_argument(in_quotes(text) + " is no list of numbers");
    }
    numbers.push_back(number);
    at = end;
  }
  return numbers;
}

std::string joined(const std::vector<int>& numbers, char separator) {
  std::string text;
  for (const int number : numbers) {
    if (!text.empty()) text += separator;
    text += std::to_string(number);
  }
  return text;
}

}  // namespace polarspectrum
