#include "engine/walker.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

namespace polarspectrum {
namespace {

constexpr std::size_t kMostWordsHeld = std::size_t{1} << 22;
constexpr std::size_t kKeptWords = std::size_t{1} << 12;

// The largest node that ends with this one: a left child, or the root.
Node& left_ancestor(Node& node) { return node.is_right ? left_ancestor(*node.parent) : node; }

// The word of that ancestor, from this node's word and those of the left children before it.
inline const Word* climb(const Node& from, const Word* word) {
  for (const Node* node = &from; node->is_right; node = node->parent) {
    Node& parent = *node->parent;
    parent.join(parent.children[0]->word.data(), word, parent.word.data());
    word = parent.word.data();
  }
  return word;
}

}  // namespace

Walker::Walker(const Plan& plan, std::vector<Word>* words)
    : plan_(plan),
      words_(words),
      space_(plan.tree, plan.kernels),
      solver_(space_, plan.options),
      root_(plan.tree, arena_) {}

// Sets the costs and words along the prefix, and returns the visit of the node that comes next.
Visit Walker::follow(const Part& part) {
  const Tree& tree = plan_.tree;
  const int words = static_cast<int>(part.bits.size());
  std::vector<Word> u(root_.words);
  for_each_bit(part.bits.data(), words, [&](int bit) {
    if (test_bit(tree.info_bits(), bit)) add_words(u.data(), tree.row(bit), root_.words);
  });
  first_state_.assign(tree.state_words(0), 0);
  tree.add_to_state(u.data(), first_state_.data(), tree.state_words(0));
  if (part.length % kWordBits != 0) u[words - 1] &= low_bits(part.length % kWordBits);
  if (!std::equal(part.bits.begin(), part.bits.end(), u.begin())) {
    throw std::invalid_argument("part '" + part.text() + "' is no prefix of this code");
  }
  Visit visit{&root_, tree.w_end(), first_state_.data(), part.doublings, nullptr};
  while (visit.node->start != part.length) {
    Node& node = *visit.node;
    visit = left_child(visit);
    Node& left = *visit.node;
    if (part.length < left.end()) continue;
    copy_range(u.data(), left.start, left.size, left.word.data());
    polar_transform(left.word.data(), left.size);
    visit.budget -=
        plan_.kernels.price_of(left.costs.data(), left.word.data(), left.size, visit.budget);
    if (visit.budget < 0) {
      throw std::invalid_argument("part '" + part.text() + "' has no word within the weight");
    }
    visit.node = &node.child(tree, true);
    plan_.kernels.right_costs(node.costs.data(), left.word.data(), left.size,
                              visit.node->costs.data());
  }
  return visit;
}

int Walker::least_weight(const Part& part) { return plan_.tree.w_end() - follow(part).budget; }

void Walker::start(const Part& part) {
  const Visit visit = follow(part);
  pin_after(first_bit(part.bits.data(), static_cast<int>(part.bits.size())));
  enter(visit);
}

// The zero prefix, whose first one is at -1, has no pins.
void Walker::pin_after(int first_one) {
  space_.pins.assign(first_one < 0 ? std::vector<int>() : plan_.symmetry.pins_after(first_one));
}

Visit Walker::left_child(const Visit& visit) {
  Node& left = visit.node->child(plan_.tree, false);
  plan_.kernels.left_costs(visit.node->costs.data(), left.size, left.costs.data());
  space_.work += 6 + (4 * left.words);
  return {&left, visit.budget, visit.state, visit.doublings, nullptr};
}

// Descends to the first node that can be answered, which a leaf always can.
void Walker::enter(Visit visit) {
  for (; !space_.overdue(); visit = left_child(visit)) {
    const Node& node = *visit.node;
    // Only the zero prefix costs nothing. Pins depend on the first one, so it is sought bit by bit.
    const bool seeks_first_one = visit.budget == plan_.tree.w_end() && !plan_.symmetry.empty() &&
                                 node.size > 1 && plan_.tree.leaders_in(node.start, node.end()) > 0;
    if (seeks_first_one) {
      if (is_counted(node) && count_leading(visit)) return;
    } else if (is_counted(node) ? solver_.attempt(visit) : list(visit)) {
      return;
    }
  }
}

// Where a direct way could count this node, walking it with pins gets that much work to do better.
bool Walker::count_leading(const Visit& visit) {
  const double direct = solver_.direct_work(visit);
  if (direct > solver_.step_work()) return false;
  const std::size_t mark = space_.tally.mark();
  const Work deadline = space_.deadline;
  const int floor = std::exchange(floor_, depth_);
  space_.deadline = std::min(deadline, space_.work + static_cast<Work>(direct));
  enter(left_child(visit));
  for (pop_finished(); depth_ > floor_ && !space_.overdue(); pop_finished()) step();
  const bool finished = !space_.overdue();
  for (int k = floor_; k < depth_; ++k) frames_[k].next = frames_[k].end;
  pop_finished();
  space_.deadline = deadline;
  floor_ = floor;
  if (!finished) space_.tally.take_back(mark);
  space_.pins.assign({});
  return finished || solver_.attempt_directly(visit);
}

bool Walker::list(Visit visit) {
  Node& node = *visit.node;
  const bool leads = visit.budget == plan_.tree.w_end();
  const std::size_t words_left = kMostWordsHeld - std::min(words_held_, kMostWordsHeld);
  const auto fitting = static_cast<int>(words_left / 16 / (node.width + 1));
  listed_.reset(node, std::max(2, std::min(plan_.options.list_room, fitting)));
  visit.list = &listed_;
  if (leads && plan_.tree.leaders_in(node.start, node.end()) == 0) {
    std::fill_n(listed_.add(visit.budget), node.width, 0);
  } else if (!solver_.attempt(visit)) {
    return false;
  }
  const int doublings = visit.doublings + space_.pins.count_in(node.start, node.end());
  const Node& left = left_ancestor(node);
  if (&left != &root_) {
    solver_.screen(*left.parent, is_counted(*left.parent), listed_, doublings,
                   [&](int entry) { return climb(node, listed_.word(entry)); });
  }
  if (listed_.size() == 0) return true;
  pop_finished();
  if (depth_ == static_cast<int>(frames_.size())) frames_.emplace_back();
  Frame& frame = frames_[depth_++];
  std::swap(frame.list, listed_);
  words_held_ += frame.list.words_held();
  frame.node = &node;
  frame.next = 0;
  frame.end = frame.list.size();
  frame.doublings = doublings;
  frame.leads = leads;
  return true;
}

void Walker::pop_finished() {
  for (; depth_ > floor_ && frames_[depth_ - 1].next == frames_[depth_ - 1].end; --depth_) {
    WordList& list = frames_[depth_ - 1].list;
    words_held_ -= list.words_held();
    if (list.words_held() > kKeptWords && depth_ > kLevels) list = WordList();
  }
}

// Follows the last waiting entry of the top frame. The zero word is listed first, so it goes last.
void Walker::step() {
  Frame& frame = frames_[depth_ - 1];
  const int entry = --frame.end;
  const int budget = frame.list.budget(entry);
  if (frame.leads && !plan_.symmetry.empty()) {
    pin_after(budget == plan_.tree.w_end() ? -1 : frame.node->start);
  }
  Node& left = left_ancestor(*frame.node);
  copy_words(climb(*frame.node, frame.list.word(entry)), left.words, left.word.data());
  space_.work += 25 + (5 * left.words);
  if (&left == &root_) {
    if (budget < plan_.tree.w_end())
      words_->insert(words_->end(), left.word.begin(), left.word.end());
    return;
  }
  Node& right = left.parent->child(plan_.tree, true);
  plan_.kernels.right_costs(left.parent->costs.data(), left.word.data(), left.size,
                            right.costs.data());
  enter({&right, budget, frame.list.state(entry), frame.doublings, nullptr});
}

bool Walker::run(Work work) {
  const Work until = space_.work + work;
  for (pop_finished(); depth_ > 0 && space_.work < until; pop_finished()) step();
  space_.charge(space_.tally.settle_if_large());
  return depth_ > 0;
}

int Walker::waiting() const {
  int count = 0;
  for (int k = 0; k < depth_; ++k) count += frames_[k].end - frames_[k].next;
  return count;
}

Part Walker::part_at(const Frame& frame) const {
  Part part{frame.node->end(), frame.doublings, std::vector<Word>(words_for(frame.node->end()))};
  const auto write = [&](const Node& node, const Word* word) {
    Word* place = &part.bits[node.start / kWordBits];
    if (node.size >= kWordBits) {
      copy_words(word, node.words, place);
      polar_transform(place, node.size);
    } else {
      *place |= polar_transform(*word) << (node.start % kWordBits);
    }
  };
  write(*frame.node, frame.list.word(frame.next));
  for (const Node* node = frame.node; node != &root_; node = node->parent) {
    const Node& left = *node->parent->children[0];
    if (node->is_right) write(left, left.word.data());
  }
  return part;
}

void Walker::give_all(std::vector<Part>& parts) {
  give_each([&](int, int, const auto& make_part) { parts.push_back(make_part()); });
}

void Walker::give_some(std::vector<Part>& parts) {
  constexpr int kMostGiven = 32;
  for (int k = 0; k < depth_; ++k) {
    Frame& frame = frames_[k];
    if (frame.next == frame.end) continue;
    const int last = frame.next + std::min((frame.end - frame.next + 1) / 2, kMostGiven);
    for (; frame.next < last; ++frame.next) parts.push_back(part_at(frame));
    return;
  }
}

}  // namespace polarspectrum
