#pragma once

#include <memory>
#include <vector>

#include "engine/residual.hpp"
#include "engine/word_list.hpp"
#include "engine/workspace.hpp"

namespace polarspectrum {

// The question asked at a node: which of its words, in the coset that the state selects, have a
// price within the budget?
struct Visit {
  Node* node;
  int budget;
  const Word* state;
  int doublings;   // each word that is counted stands for 2^doublings
  WordList* list;  // takes the words that are zero at the pins; null to count all words instead
};

// A visit, and what has been found out about it.
class Job : public Visit {
 public:
  // Sorts the positions by price.
  void begin(const Visit& visit, Workspace& space);

  // The weight of a word with this price.
  [[nodiscard]] int weight(int price) const { return spent_ + price; }

  [[nodiscard]] bool has_forbidden() const { return first_bit(survey.forbidden, node->words) >= 0; }

  [[nodiscard]] bool has_no_word() const { return residual.known() && !residual.solvable(); }

  Survey survey{};
  int pins = 0;       // in this node, if it is listed
  int most_paid = 0;  // the most paid positions that the budget buys
  Residual residual;

 private:
  void allocate(int size, int most_classes);

  int spent_ = 0;
  std::unique_ptr<Word[]> masks_;
  std::vector<PriceClass> classes_;
};

}  // namespace polarspectrum
