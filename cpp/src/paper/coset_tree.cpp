#include "paper/coset_tree.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "code/patterns.hpp"
#include "polarspectrum/paper.hpp"

namespace polarspectrum {
namespace paper {
namespace {

// One pass from the leaves to the last bit of the prefix, depth first: two messages a level.
template <class Count>
class MessagePassing {
 public:
  MessagePassing(const Coset& coset, TruncatedArithmetic<Count> arithmetic,
                 std::vector<Message<Count>>& storage)
      : coset_(coset),
        size_(static_cast<int>(coset.leaves.size())),
        root_bit_(std::max(coset.prefix_length - 1, 0)),
        arithmetic_(arithmetic),
        storage_(storage) {
    storage_.resize((2 * __builtin_ctz(size_)) + 3);
  }

  // False if a coefficient overflowed.
  bool run(Polynomial<BigInt>& result) {
    Message<Count>* root = storage_.data();
    if (coset_.prefix_length > 0) {
      send(*root, 1, 0, root + 1);
    } else {
      // The root bit is free too, as if it were checked against a punctured position.
      send(root[1], 1, 0, root + 3);
      leaf(root[2], {{0, 0}, true});
      parity_node(*root, root[1], root[2]);
    }
    const Polynomial<Count>& found = root->given[0];
    result.low = found.low;
    result.size = found.size;
    result.terms.assign(found.terms.begin(), found.terms.begin() + found.size);
    return !arithmetic_.overflowed();
  }

 private:
  // The message of edge j among the `width` edges of one level; `spare` is unused storage.
  void send(Message<Count>& out, int width, int j, Message<Count>* spare) {
    if (width == size_) return leaf(out, coset_.leaves[j]);
    send(spare[0], 2 * width, j, spare + 2);
    send(spare[1], 2 * width, j + width, spare + 2);
    if ((root_bit_ & width) == 0) {
      parity_node(out, spare[0], spare[1]);
    } else {
      variable_node(out, spare[0], spare[1]);
    }
  }

  void leaf(Message<Count>& out, const Leaf& position) {
    for (const int x : {0, 1}) arithmetic_.monomial(out.given[x], position.weight[x]);
    out.erased = position.punctured;
  }

  // Where both inputs are erased, the two products count the same sent words. Each such node is
  // one factor 2 of the paper's rank correction, which is left out here and so never builds up.
  void parity_node(Message<Count>& out, const Message<Count>& a, const Message<Count>& b) {
    for (const int x : {0, 1}) {
      if (a.erased && b.erased) {
        arithmetic_.product(out.given[x], a.given[0], b.given[x]);
      } else {
        arithmetic_.sum_of_products(out.given[x], a.given[0], b.given[x], a.given[1],
                                    b.given[1 - x]);
      }
    }
    out.erased = a.erased || b.erased;
  }

  void variable_node(Message<Count>& out, const Message<Count>& a, const Message<Count>& b) {
    for (const int x : {0, 1}) arithmetic_.product(out.given[x], a.given[x], b.given[x]);
    out.erased = a.erased && b.erased;
  }

  const Coset& coset_;
  int size_;
  int root_bit_;
  TruncatedArithmetic<Count> arithmetic_;
  std::vector<Message<Count>>& storage_;
};

Coset coset_of(const std::vector<int>& copies, const std::vector<bool>& prefix) {
  sent_length(copies);
  if (prefix.size() > copies.size()) {
    throw std::invalid_argument("a prefix of " + std::to_string(prefix.size()) +
                                " bits is longer than mother length " +
                                std::to_string(copies.size()));
  }
  const int size = static_cast<int>(copies.size());
  Coset coset{std::vector<Leaf>(size), static_cast<int>(prefix.size())};
  std::vector<Limb> p(limbs_for(size));
  for (int i = 0; i < coset.prefix_length; ++i) {
    if (prefix[i]) flip_bit(p.data(), i);
  }
  polar_transform(p.data(), size);
  for (int j = 0; j < size; ++j) {
    Leaf& leaf = coset.leaves[j];
    leaf.weight[test_bit(p.data(), j) ? 0 : 1] = copies[j] == kShortened ? kNoWord : copies[j];
    leaf.punctured = copies[j] == 0;
  }
  return coset;
}

Counts counts_of(const Polynomial<BigInt>& polynomial) {
  Counts counts;
  for (int k = 0; k < polynomial.size; ++k) {
    if (polynomial.terms[k] != 0) counts[polynomial.low + k] = polynomial.terms[k];
  }
  return counts;
}

}  // namespace

const Polynomial<BigInt>& CosetTree::enumerate(const Coset& coset, int w_end, int slack) {
  if (!MessagePassing<Uint128>(coset, {w_end, slack, meter_}, narrow_).run(result_)) {
    MessagePassing<BigInt>(coset, {w_end, slack, meter_}, wide_).run(result_);
  }
  return result_;
}

}  // namespace paper

Counts coset_counts(const std::vector<int>& copies, const std::vector<bool>& prefix, int w_end) {
  w_end = checked_w_end(w_end, kMaxLength);
  const paper::Coset coset = paper::coset_of(copies, prefix);
  paper::Meter meter;
  paper::CosetTree tree(meter);
  const int lightest = tree.enumerate(coset, w_end, 0).low;
  if (lightest > w_end) return {};
  return paper::counts_of(tree.enumerate(coset, w_end, w_end - lightest));
}

Counts coset_minimum(const std::vector<int>& copies, const std::vector<bool>& prefix) {
  paper::Meter meter;
  paper::CosetTree tree(meter);
  return paper::counts_of(tree.enumerate(paper::coset_of(copies, prefix), kMaxLength, 0));
}

}  // namespace polarspectrum
