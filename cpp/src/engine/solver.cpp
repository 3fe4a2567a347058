#include "engine/solver.hpp"

#include <algorithm>
#include <utility>

namespace polarspectrum {
namespace {

struct NamedWay {
  const char* name;
  std::unique_ptr<Way> (*make)(Workspace&);
};
// Those that are quick to estimate come first.
constexpr std::array<NamedWay, 5> kWays = {{{"walk", make_walk},
                                            {"solve", make_solve},
                                            {"dual", make_dual},
                                            {"pairs", make_pairs},
                                            {"match", make_match}}};

constexpr double kLeastSplitWork = 150;
constexpr int kListWords = 1 << 17;

bool allows(const SearchOptions& options, const char* name) {
  return !options.ways || std::count(options.ways->begin(), options.ways->end(), name) > 0;
}

}  // namespace

std::vector<std::string> way_names() {
  std::vector<std::string> names = {"split", "screen"};
  for (const NamedWay& way : kWays) names.emplace_back(way.name);
  return names;
}

Solver::Solver(Workspace& space, const SearchOptions& options)
    : space_(space),
      step_work_(static_cast<double>(options.step_work)),
      tries_splitting_(allows(options, "split")),
      screens_(allows(options, "screen")),
      screen_(space) {
  for (const NamedWay& way : kWays) {
    if (allows(options, way.name)) ways_.push_back(way.make(space));
  }
}

Choice Solver::cheapest(const Job& job) {
  return choices_.recall(job, [&] {
    Choice best{nullptr, 2 * step_work_};  // no larger estimate is of use
    for (const std::unique_ptr<Way>& way : ways_) {
      if (!way->applies(job)) continue;
      const double work = way->estimate(job, best.work);
      if (work < best.work) best = {way.get(), work};
    }
    return best;
  });
}

Job& Solver::begin(const Visit& visit) {
  Job& job = levels_[visit.node->level].job;
  job.begin(visit, space_);
  return job;
}

template <class Compute>
bool Solver::within(double work, Compute compute) {
  const Work outer = space_.deadline;
  space_.deadline = std::min(outer, space_.work + static_cast<Work>(work));
  const bool finished = compute();
  space_.deadline = outer;
  return finished;
}

bool Solver::attempt(const Visit& visit) {
  return within(3 * step_work_, [&] { return answer(visit); });
}

double Solver::direct_work(const Visit& visit) {
  Job& job = begin(visit);
  Choice choice = cheapest(job);
  while (choice.work <= step_work_ && choice.way->prepare(job)) {
    if (job.has_no_word()) return 0;
    choice = cheapest(job);
  }
  return choice.work;
}

bool Solver::attempt_directly(const Visit& visit) {
  const bool tries_splitting = std::exchange(tries_splitting_, false);
  const bool finished = attempt(visit);
  tries_splitting_ = tries_splitting;
  return finished;
}

bool Solver::answer(const Visit& visit) {
  ++visits_;
  if (visit.node->infos <= 1) return answer_trivial(visit);
  Job& job = begin(visit);
  return answer_job(job, cheapest(job));
}

// A node with one word or two.
bool Solver::answer_trivial(const Visit& visit) {
  Node& node = *visit.node;
  Word* entry = at_least(entry_, node.width);
  space_.tree.frozen_word(visit.state, node.start, node.size, entry);
  const bool pinned = visit.list != nullptr && space_.pins.count_in(node.start, node.end()) > 0;
  for (int bit = 0; bit <= (pinned ? 0 : node.infos); ++bit) {
    space_.work += 12 + (4 * node.words);
    const Word* generator = bit == 0 ? nullptr : space_.tables.generators(node);
    if (bit == 1) add_words(entry, generator, node.words);
    const int left =
        visit.budget - space_.kernels.price_of(node.costs.data(), entry, node.size, visit.budget);
    if (left < 0) continue;
    if (visit.list == nullptr) {
      space_.tally.add_words(space_.tree.w_end() - left, visit.doublings, 1);
      continue;
    }
    Word* listed = visit.list->add(left);
    copy_words(entry, node.words, listed);
    copy_words(visit.state, node.width - node.words, listed + node.words);
    if (bit == 1) add_words(listed + node.words, generator + node.words, node.width - node.words);
  }
  return true;
}

bool Solver::answer_job(Job& job, Choice choice) {
  // Outside a split there is no try to bound this one, so the caller splits at its leisure.
  if (choice.work > step_work_) return depth_ > 0 && split(job);
  Account* account = nullptr;
  if (tries_splitting_ && choice.work > kLeastSplitWork) {
    account = &ledger_.account_for(job, choice.work);
    if (account->may_try()) {
      if (try_split(job, *account, choice.work)) return true;
      // Where the words were filling the list, no way would make them fit.
      if (job.list != nullptr && job.list->size() > job.list->room()) return false;
    }
    if (job.list != nullptr) job.list->clear();
  }
  if (space_.work + static_cast<Work>(choice.work) > space_.deadline) {
    space_.work = std::max(space_.work, space_.deadline + 1);
    return false;
  }
  const Work before = space_.work;
  const bool finished = choice.way->prepare(job)
                            ? job.has_no_word() || answer_job(job, cheapest(job))
                            : choice.way->run(job);
  if (account != nullptr) account->answered_directly(static_cast<double>(space_.work - before));
  return finished;
}

bool Solver::try_split(Job& job, Account& account, double estimate) {
  const Work before = space_.work;
  const std::size_t mark = space_.tally.mark();
  const double allowance = std::min(account.allowance(estimate), step_work_);
  const bool finished = within(allowance, [&] { return split(job); });
  if (!finished) space_.tally.take_back(mark);
  const auto work = static_cast<double>(space_.work - before);
  if (finished) {
    account.split_finished(estimate, work);
    return true;
  }
  if (!space_.overdue()) account.split_abandoned(work);
  return false;
}

bool Solver::split(const Visit& visit) {
  Node& node = *visit.node;
  Node& left = node.child(space_.tree, false);
  Node& right = node.child(space_.tree, true);
  WordList& left_words = levels_[node.level].left_words;
  WordList* right_words = visit.list == nullptr ? nullptr : &levels_[node.level].right_words;
  const Work update_work = 6 + (2 * node.words);
  const int doublings = visit.doublings + space_.pins.count_in(left.start, left.end());

  ++depth_;
  space_.work += update_work;
  space_.kernels.left_costs(node.costs.data(), left.size, left.costs.data());
  left_words.reset(left, kListWords / (left.width + 1));
  bool finished = answer({&left, visit.budget, visit.state, 0, &left_words});
  if (finished) {
    screen(node, visit.list == nullptr, left_words, doublings,
           [&](int entry) { return left_words.word(entry); });
  }
  for (int i = 0; finished && i < left_words.size(); ++i) {
    space_.work += update_work;
    space_.kernels.right_costs(node.costs.data(), left_words.word(i), left.size,
                               right.costs.data());
    if (right_words != nullptr) right_words->reset(right, std::max(visit.list->room(), 2));
    finished = !space_.overdue() &&
               answer({&right, left_words.budget(i), left_words.state(i), doublings, right_words});
    if (!finished || right_words == nullptr) continue;
    finished = right_words->size() <= visit.list->room();
    for (int j = 0; finished && j < right_words->size(); ++j) {
      Word* entry = visit.list->add(right_words->budget(j));
      node.join(left_words.word(i), right_words->word(j), entry);
      copy_words(right_words->state(j), node.width - node.words, entry + node.words);
      space_.work += 4 + node.width;
    }
  }
  --depth_;
  return finished;
}

}  // namespace polarspectrum
