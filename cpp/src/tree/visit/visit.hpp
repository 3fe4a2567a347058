#pragma once

#include <memory>
#include <vector>

#include "tree/nodes/word_list.hpp"
#include "tree/visit/residual.hpp"
#include "tree/visit/workspace.hpp"

namespace polarspectrum {

// The question asked at a node: which of its words, in the coset that the state selects, have a
// price within the budget?
struct Query {
  Node* node;
  int budget;
  const Limb* state;
  int doublings;   // each word that is counted stands for 2^doublings
  WordList* list;  // takes the words that are zero at the pins; null to count all words instead
};

// A query, and what has been found out about it.
class Visit : public Query {
 public:
  // Sorts the positions by price.
  void begin(const Query& query, Workspace& space);

  // The weight of a word with this price.
  [[nodiscard]] int weight(int price) const { return spent_ + price; }

  [[nodiscard]] bool has_forbidden() const { return first_bit(survey.forbidden, node->limbs) >= 0; }

  [[nodiscard]] double residual_work(const Workspace& space) const {
    return residual.pending_work(*node, survey, space);
  }
  bool find_residual(Workspace& space) { return residual.find(*node, survey, state, space); }
  [[nodiscard]] bool has_no_word() const { return residual.known() && !residual.solvable(); }

  Survey survey{};
  int pins = 0;       // in this node, if it is listed
  int most_paid = 0;  // the most paid positions that the budget buys
  Residual residual;

 private:
  void allocate(int size, int most_classes);

  int spent_ = 0;
  std::unique_ptr<Limb[]> masks_;
  std::vector<PriceClass> classes_;
};

}  // namespace polarspectrum
