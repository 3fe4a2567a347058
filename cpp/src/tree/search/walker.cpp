#include "tree/search/walker.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "enumerator/totals.hpp"

namespace polarspectrum {
namespace {

constexpr std::size_t kMostLimbsHeld = std::size_t{1} << 22;
constexpr std::size_t kKeptLimbs = std::size_t{1} << 12;

}  // namespace

Walker::Walker(const TreePlan& plan, WordSink words)
    : plan_(plan),
      words_(std::move(words)),
      space_(plan.tree, plan.kernels, plan.late_columns),
      answerer_(space_, plan.options),
      root_(plan.tree, arena_) {}

// Sets the costs and words along the prefix, and returns the query for the node that comes next.
// Its budget is negative if the prefix is too heavy, as one from a search to a higher weight can
// be.
Query Walker::follow(const Subtree& part) {
  const Tree& tree = plan_.tree;
  const int limbs = static_cast<int>(part.bits.size());
  std::vector<Limb> u = tree.offset();
  u.resize(root_.limbs);
  for_each_bit(part.bits.data(), limbs, [&](int bit) {
    if (test_bit(tree.info_bits(), bit)) add_limbs(u.data(), tree.row(bit), root_.limbs);
  });
  first_state_.assign(tree.state_limbs(0), 0);
  tree.add_to_state(u.data(), first_state_.data(), tree.state_limbs(0));
  if (part.length % kLimbBits != 0) u[limbs - 1] &= low_bits(part.length % kLimbBits);
  if (!std::equal(part.bits.begin(), part.bits.end(), u.begin())) {
    throw std::invalid_argument("part '" + part.text() + "' is no prefix of this code");
  }
  Query query{&root_, tree.w_end(), first_state_.data(), part.doublings, nullptr};
  while (query.node->start != part.length) {
    Node& node = *query.node;
    query = left_child(query);
    Node& left = *query.node;
    if (part.length < left.end()) continue;
    copy_range(u.data(), left.start, left.size, left.word.data());
    polar_transform(left.word.data(), left.size);
    query.budget -=
        plan_.kernels.price_of(left.costs.data(), left.word.data(), left.size, query.budget);
    if (query.budget < 0) break;
    query.node = &node.child(tree, true);
    plan_.kernels.right_costs(node.costs.data(), left.word.data(), left.size,
                              query.node->costs.data());
  }
  return query;
}

// Strata go by the length of the prefix, and then by bands of its least weight.
Stratum Walker::stratum(int length, int budget) const {
  constexpr int kBands = 24;
  const int weight = plan_.tree.w_end() - budget;
  return {length, weight == 0 ? 0 : 1 + (weight * kBands / (plan_.tree.w_end() + 1))};
}

Stratum Walker::stratum_of(const Part& part) {
  const Subtree subtree = Subtree::from_text(part, root_.size);
  return stratum(subtree.length, std::max(follow(subtree).budget, 0));
}

void Walker::start(const Part& part) {
  const Subtree subtree = Subtree::from_text(part, root_.size);
  const Query query = follow(subtree);
  if (query.budget < 0) return;
  pin_after(first_bit(subtree.bits.data(), limbs_for(subtree.length)));
  if (space_.sieve && subtree.doublings != space_.pins.count_in(0, subtree.length)) {
    throw std::invalid_argument("part '" + part + "' does not have the doublings of its pins");
  }
  enter(query);
}

// The zero prefix, whose first one is at -1, has no pins.
void Walker::pin_after(int first_one) {
  const int most = space_.sieve ? Sieve::kMostPins : Symmetry::kMostPins;
  space_.pins.assign(first_one < 0 ? std::vector<Pin>()
                                   : plan_.symmetry.pins_after(first_one, most));
}

Query Walker::left_child(const Query& query) {
  Node& left = query.node->child(plan_.tree, false);
  plan_.kernels.left_costs(query.node->costs.data(), left.size, left.costs.data());
  space_.work += 6 + (4 * left.limbs);
  return {&left, query.budget, query.state, query.doublings, nullptr};
}

// Descends to the first node that can be answered, which a leaf always can.
void Walker::enter(Query query) {
  for (; !space_.overdue(); query = left_child(query)) {
    const Node& node = *query.node;
    // Only the zero prefix costs nothing. Pins depend on the first one, so it is sought bit by bit.
    const bool seeks_first_one = query.budget == plan_.tree.w_end() && !plan_.symmetry.empty() &&
                                 node.size > 1 && plan_.tree.leaders_in(node.start, node.end()) > 0;
    if (seeks_first_one) {
      if (is_counted(node) && count_leading(query)) return;
    } else if (is_counted(node) ? answerer_.attempt(query) : list(query)) {
      return;
    }
  }
}

// Where a way could count this node, walking it with pins gets that much work to do better.
bool Walker::count_leading(const Query& query) {
  const double unsplit = answerer_.unsplit_work(query);
  if (unsplit > answerer_.step_work()) return false;
  const std::size_t mark = space_.accumulator.mark();
  const Work deadline = space_.deadline;
  const int floor = std::exchange(floor_, depth_);
  space_.deadline = std::min(deadline, space_.work + static_cast<Work>(unsplit));
  enter(left_child(query));
  for (pop_finished(); depth_ > floor_ && !space_.overdue(); pop_finished()) step();
  const bool finished = !space_.overdue();
  for (int k = floor_; k < depth_; ++k) forks_[k].next = forks_[k].end;
  pop_finished();
  space_.deadline = deadline;
  floor_ = floor;
  if (!finished) space_.accumulator.take_back(mark);
  space_.pins.assign({});
  return finished || answerer_.attempt_unsplit(query);
}

bool Walker::list(Query query) {
  Node& node = *query.node;
  const bool leads = query.budget == plan_.tree.w_end();
  const std::size_t limbs_left = kMostLimbsHeld - std::min(limbs_held_, kMostLimbsHeld);
  const auto fitting = static_cast<int>(limbs_left / 16 / (node.width + 1));
  listed_.reset(node, std::max(2, std::min(plan_.options.list_room, fitting)));
  query.list = &listed_;
  if (leads && plan_.tree.leaders_in(node.start, node.end()) == 0) {
    Limb* state = std::fill_n(listed_.add(query.budget), node.limbs, 0);
    std::copy_n(query.state, node.width - node.limbs, state);
  } else if (!answerer_.attempt(query)) {
    return false;
  }
  const int doublings = query.doublings + space_.pins.count_in(node.start, node.end());
  const Node& left = left_ancestor(node);
  if (&left != &root_) {
    if (space_.lookahead) space_.lookahead->prune(node, listed_);
    answerer_.screen(*left.parent, is_counted(*left.parent), listed_, doublings,
                     [&](int entry) { return climb(node, listed_.word(entry)); });
  }
  if (listed_.size() == 0) return true;
  pop_finished();
  if (depth_ == static_cast<int>(forks_.size())) forks_.emplace_back();
  Fork& fork = forks_[depth_++];
  std::swap(fork.list, listed_);
  limbs_held_ += fork.list.limbs_held();
  fork.node = &node;
  fork.next = 0;
  fork.end = fork.list.size();
  fork.doublings = doublings;
  fork.leads = leads;
  return true;
}

void Walker::pop_finished() {
  for (; depth_ > floor_ && forks_[depth_ - 1].next == forks_[depth_ - 1].end; --depth_) {
    WordList& list = forks_[depth_ - 1].list;
    limbs_held_ -= list.limbs_held();
    if (list.limbs_held() > kKeptLimbs && depth_ > kLevels) list = WordList();
  }
}

// Follows the first waiting entry of the top fork. The zero word is listed first, and the small
// subcodes below it are the richest in light words: a search for those can then stop early.
void Walker::step() {
  Fork& fork = forks_[depth_ - 1];
  const int entry = fork.next++;
  const int budget = fork.list.budget(entry);
  if (fork.leads && !plan_.symmetry.empty()) {
    pin_after(budget == plan_.tree.w_end() ? -1 : fork.node->start);
  }
  Node& left = left_ancestor(*fork.node);
  copy_limbs(climb(*fork.node, fork.list.word(entry)), left.limbs, left.word.data());
  space_.work += 25 + (5 * left.limbs);
  if (&left == &root_) {
    if (budget < plan_.tree.w_end()) words_(left.word.data(), plan_.tree.w_end() - budget);
    return;
  }
  Node& right = left.parent->child(plan_.tree, true);
  plan_.kernels.right_costs(left.parent->costs.data(), left.word.data(), left.size,
                            right.costs.data());
  enter({&right, budget, fork.list.state(entry), fork.doublings, nullptr});
}

int Walker::run(Work work) {
  constexpr double kMostPendingWork = 2e7;
  const Work until = space_.work + work;
  // A whole word is no part, so none is left waiting.
  const auto holds_words = [&] { return forks_[depth_ - 1].node->end() == root_.size; };
  for (pop_finished(); depth_ > 0 && (space_.work < until || holds_words()); pop_finished()) step();
  space_.charge(space_.accumulator.expand_above(kMostPendingWork));
  int waiting = 0;
  for (int k = 0; k < depth_; ++k) waiting += forks_[k].end - forks_[k].next;
  return waiting;
}

Subtree Walker::subtree_at(const Fork& fork) const {
  const int length = fork.node->end();
  Subtree part{length, fork.doublings, std::vector<Limb>(limbs_for(length))};
  const auto write = [&](const Node& node, const Limb* word) {
    Limb* place = &part.bits[node.start / kLimbBits];
    if (node.size >= kLimbBits) {
      copy_limbs(word, node.limbs, place);
      polar_transform(place, node.size);
    } else {
      *place |= polar_transform(*word) << (node.start % kLimbBits);
    }
  };
  write(*fork.node, fork.list.word(fork.end - 1));
  for (const Node* node = fork.node; node != &root_; node = node->parent) {
    const Node& left = *node->parent->children[0];
    if (node->is_right) write(left, left.word.data());
  }
  return part;
}

// Some is half of the shortest prefixes.
void Walker::give(Share share, const Receiver& receiver) {
  constexpr int kMostOfSome = 32;
  for (int k = 0; k < depth_; ++k) {
    Fork& fork = forks_[k];
    const int waiting = fork.end - fork.next;
    const int given = share == Share::kAll ? waiting : std::min((waiting + 1) / 2, kMostOfSome);
    for (const int last = fork.end - given; fork.end > last; --fork.end) {
      Part* place = receiver(stratum(fork.node->end(), fork.list.budget(fork.end - 1)));
      if (place != nullptr) *place = subtree_at(fork).text();
    }
    if (share == Share::kSome && given > 0) break;
  }
  pop_finished();
}

void Walker::limit_steps(double work) {
  answerer_.limit_steps(work);
  if (space_.sieve) space_.sieve->only_sample();
  if (space_.lookahead) space_.lookahead->only_sample();
}

Counts Walker::take_counts() { return space_.accumulator.totals().take(); }

void Walker::add_to(Statistics& statistics) const {
  answerer_.add_to(statistics);
  statistics["pins"] += space_.pins.version();
  statistics[plan_.kernels.name] += 1;
}

}  // namespace polarspectrum
