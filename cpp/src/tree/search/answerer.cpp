#include "tree/search/answerer.hpp"

#include <algorithm>
#include <utility>

namespace polarspectrum {
namespace {

struct NamedWay {
  const char* name;
  std::unique_ptr<Way> (*make)(Workspace&);
};
// Those that are quick to estimate come first.
constexpr std::array<NamedWay, 7> kWays = {{{"enumerate", make_enumerate},
                                            {"solve", make_solve},
                                            {"dual_sum", make_dual_sum},
                                            {"pairs", make_pairs},
                                            {"match", make_match},
                                            {"bases", make_bases},
                                            {"images", make_images}}};

constexpr double kLeastSplitWork = 150;
constexpr int kListLimbs = 1 << 17;

bool allows(const TreeOptions& options, const char* name) {
  return !options.ways || std::count(options.ways->begin(), options.ways->end(), name) > 0;
}

}  // namespace

std::vector<std::string> way_names() {
  std::vector<std::string> names = {"split", "screen", "lookahead"};
  for (const NamedWay& way : kWays) names.emplace_back(way.name);
  return names;
}

Answerer::Answerer(Workspace& space, const TreeOptions& options)
    : space_(space),
      step_work_(static_cast<double>(options.step_work)),
      tries_splitting_(allows(options, "split")),
      screens_(allows(options, "screen")),
      screen_(space) {
  const bool rests = !options.ways;
  // Without dynamic frozen bits, looking ahead cost up to 9% and saved at most 1% on 15 codes.
  const bool may_pay = space.tree.state_limbs(0) > 0;
  if (allows(options, "lookahead") && (may_pay || !rests)) {
    space.lookahead = std::make_unique<Lookahead>(space.tree, space.kernels, space.work, rests);
  }
  for (const NamedWay& way : kWays) {
    if (way.make == make_images && !space.sieve) continue;
    if (allows(options, way.name)) ways_.emplace_back(way.make(space))->name = way.name;
  }
  for (const std::string& name : options.ways.value_or(std::vector<std::string>())) {
    if (const auto known = way_names(); std::count(known.begin(), known.end(), name) == 0) {
      throw std::invalid_argument("'" + name + "' is no way to answer a node");
    }
  }
}

void Answerer::add_to(Statistics& statistics) const {
  const std::int64_t ruled_out = space_.lookahead ? space_.lookahead->ruled_out : 0;
  statistics["visits"] += visits_ + screened_ + ruled_out;
  statistics["lookahead"] += ruled_out;
  statistics["screen"] += screened_;
  statistics["split"] += splits_;
  for (const std::unique_ptr<Way>& way : ways_) statistics[way->name] += way->answers;
}

WayEstimate Answerer::cheapest(const Visit& visit) {
  return way_cache_.recall(visit, [&] {
    WayEstimate best{nullptr, 2 * step_work_};  // no larger estimate is of use
    for (const std::unique_ptr<Way>& way : ways_) {
      if (way->sieves != (space_.sieve && visit.list == nullptr) || !way->applies(visit)) continue;
      const double work = way->estimate(visit, best.work);
      if (work < best.work) best = {way.get(), work};
    }
    return best;
  });
}

Visit& Answerer::begin(const Query& query) {
  Visit& visit = levels_[query.node->level].visit;
  visit.begin(query, space_);
  return visit;
}

template <class Compute>
bool Answerer::within(double work, Compute compute) {
  const Work outer = space_.deadline;
  space_.deadline = std::min(outer, space_.work + static_cast<Work>(work));
  const bool finished = compute();
  space_.deadline = outer;
  return finished;
}

bool Answerer::attempt(const Query& query) {
  return within(3 * step_work_, [&] { return answer(query); });
}

double Answerer::unsplit_work(const Query& query) {
  Visit& visit = begin(query);
  WayEstimate choice = cheapest(visit);
  while (choice.work <= step_work_ && choice.way->prepare(visit)) {
    if (visit.has_no_word()) return 0;
    choice = cheapest(visit);
  }
  return choice.work;
}

bool Answerer::attempt_unsplit(const Query& query) {
  const bool tries_splitting = std::exchange(tries_splitting_, false);
  const bool finished = attempt(query);
  tries_splitting_ = tries_splitting;
  return finished;
}

bool Answerer::answer(const Query& query) {
  ++visits_;
  if (query.node->infos <= 1) return answer_trivial(query);
  Visit& visit = begin(query);
  return answer_visit(visit, cheapest(visit));
}

void Answerer::count_word(const Query& query, const Limb* word, int weight) {
  if (!space_.sieve) {
    space_.accumulator.add_words(weight, query.doublings, 1);
    return;
  }
  Sieve& sieve = *space_.sieve;
  sieve.begin(*query.node);
  sieve.add_base(word);
  sieve.close_solution(weight);
  space_.charge(sieve.work(query.doublings));
  sieve.count(space_.pins, query.doublings, space_.accumulator);
}

// A node with one word or two.
bool Answerer::answer_trivial(const Query& query) {
  Node& node = *query.node;
  Limb* entry = at_least(entry_, node.width);
  space_.tree.frozen_word(query.state, node.start, node.size, entry);
  const bool pinned = query.list != nullptr && space_.pins.count_in(node.start, node.end()) > 0;
  for (int bit = 0; bit <= (pinned ? 0 : node.infos); ++bit) {
    space_.work += 12 + (4 * node.limbs);
    const Limb* generator = bit == 0 ? nullptr : space_.tables.generators(node);
    if (bit == 1) add_limbs(entry, generator, node.limbs);
    const int left =
        query.budget - space_.kernels.price_of(node.costs.data(), entry, node.size, query.budget);
    if (left < 0) continue;
    if (query.list == nullptr) {
      count_word(query, entry, space_.tree.w_end() - left);
      continue;
    }
    Limb* listed = query.list->add(left);
    copy_limbs(entry, node.limbs, listed);
    copy_limbs(query.state, node.width - node.limbs, listed + node.limbs);
    if (bit == 1) add_limbs(listed + node.limbs, generator + node.limbs, node.width - node.limbs);
  }
  return true;
}

bool Answerer::answer_visit(Visit& visit, WayEstimate choice) {
  // Outside a split there is no try to bound this one, so the caller splits at its leisure.
  if (choice.work > step_work_) return depth_ > 0 && split(visit);
  SplitRecord* record = nullptr;
  if (tries_splitting_ && choice.work > kLeastSplitWork) {
    record = &history_.record_for(visit, choice.work);
    if (record->may_try()) {
      if (try_split(visit, *record, choice.work)) return true;
      // Where the words were filling the list, no way would make them fit.
      if (visit.list != nullptr && visit.list->size() > visit.list->room()) return false;
    }
    if (visit.list != nullptr) visit.list->clear();
  }
  if (space_.work + static_cast<Work>(choice.work) > space_.deadline) {
    space_.work = std::max(space_.work, space_.deadline + 1);
    return false;
  }
  const Work before = space_.work;
  bool finished = false;
  if (choice.way->prepare(visit)) {
    finished = visit.has_no_word() || answer_visit(visit, cheapest(visit));
  } else {
    finished = choice.way->run(visit);
    choice.way->answers += finished ? 1 : 0;
  }
  if (record != nullptr) record->answered_unsplit(static_cast<double>(space_.work - before));
  return finished;
}

bool Answerer::try_split(Visit& visit, SplitRecord& record, double estimate) {
  const Work before = space_.work;
  const std::size_t mark = space_.accumulator.mark();
  const double allowance = std::min(record.allowance(estimate), step_work_);
  const bool finished = within(allowance, [&] { return split(visit); });
  if (!finished) space_.accumulator.take_back(mark);
  const auto work = static_cast<double>(space_.work - before);
  if (finished) {
    record.split_finished(estimate, work);
    return true;
  }
  if (!space_.overdue()) record.split_abandoned(work);
  return false;
}

bool Answerer::split(const Query& query) {
  Node& node = *query.node;
  Node& left = node.child(space_.tree, false);
  Node& right = node.child(space_.tree, true);
  WordList& left_words = levels_[node.level].left_words;
  WordList* right_words = query.list == nullptr ? nullptr : &levels_[node.level].right_words;
  const Work update_work = 6 + (2 * node.limbs);
  const int doublings = query.doublings + space_.pins.count_in(left.start, left.end());

  ++depth_;
  space_.work += update_work;
  space_.kernels.left_costs(node.costs.data(), left.size, left.costs.data());
  left_words.reset(left, kListLimbs / (left.width + 1));
  bool finished = answer({&left, query.budget, query.state, 0, &left_words});
  if (finished) {
    if (space_.lookahead) space_.lookahead->prune(left, left_words);
    screen(node, query.list == nullptr, left_words, doublings,
           [&](int entry) { return left_words.word(entry); });
  }
  for (int i = 0; finished && i < left_words.size(); ++i) {
    space_.work += update_work;
    space_.kernels.right_costs(node.costs.data(), left_words.word(i), left.size,
                               right.costs.data());
    if (right_words != nullptr) right_words->reset(right, std::max(query.list->room(), 2));
    copy_limbs(left_words.word(i), left.limbs, left.word.data());
    finished = !space_.overdue() &&
               answer({&right, left_words.budget(i), left_words.state(i), doublings, right_words});
    if (!finished || right_words == nullptr) continue;
    finished = right_words->size() <= query.list->room();
    for (int j = 0; finished && j < right_words->size(); ++j) {
      Limb* entry = query.list->add(right_words->budget(j));
      node.join(left_words.word(i), right_words->word(j), entry);
      copy_limbs(right_words->state(j), node.width - node.limbs, entry + node.limbs);
      space_.work += 4 + node.width;
    }
  }
  --depth_;
  splits_ += finished ? 1 : 0;
  return finished;
}

}  // namespace polarspectrum
