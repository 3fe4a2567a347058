#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "polarspectrum/counts.hpp"
#include "polarspectrum/form.hpp"
#include "polarspectrum/search_options.hpp"

namespace polarspectrum {

constexpr int kMaxThreads = 1024;

// The number of sent words of each weight up to w_end, the zero word included. A w_end past the
// length gives the complete distribution. Throws std::invalid_argument.
Counts spectrum(const Form& form, int w_end, int threads = 1);

// The counts of the nonzero words, by the first nonzero bit of u.
std::map<int, Counts> counts_by_first_bit(const Form& form, int w_end, int threads = 1);

// A count that can be stopped, saved and shared out. A part is the subtree below one prefix of u,
// as text. Counts over any parts that cover the tree have the same sum. Parts belong to a form, a
// w_end and a route. One call runs at a time.
class Search {
 public:
  struct Progress {
    Counts counts;                   // of what this call finished
    std::vector<std::string> parts;  // that remain
  };

  // Keeps a reference to `form`. Without a route, begin() picks one.
  Search(const Form& form, int w_end, const std::optional<std::string>& route = std::nullopt,
         SearchOptions options = {});
  ~Search();
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;

  [[nodiscard]] std::string route() const;
  // Nodes visited so far.
  [[nodiscard]] std::int64_t work() const;

  // Each counts for about `seconds`, and makes some progress however few they are.
  Progress begin(double seconds, int threads);
  Progress advance(const std::vector<std::string>& parts, double seconds, int threads);

  // Samples for about `seconds` to estimate the time of the parts on one thread. May be infinite.
  double remaining_seconds(const std::vector<std::string>& parts, double seconds,
                           std::uint64_t seed);

  // The spectrum, from the sum of the counts of all parts.
  [[nodiscard]] Counts finish(const Counts& counts) const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

// Every nonzero word x of weight up to w_end, at mother length, once, in constant memory.
class WordStream {
 public:
  // Keeps a reference to `form`.
  WordStream(const Form& form, int w_end, SearchOptions options = {});
  ~WordStream();
  WordStream(const WordStream&) = delete;
  WordStream& operator=(const WordStream&) = delete;

  // One word in each row. It has none only when all have been given.
  BitMatrix next_batch();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace polarspectrum
