#include "sparse/growth.hpp"

#include <algorithm>
#include <climits>
#include <utility>

namespace polarspectrum {
namespace {

constexpr int kClosed = 1 << 20;  // more than there are checks
constexpr int kWholeShare = 840;  // so that the shares of up to 8 hits are not rounded down

}  // namespace

Growth::Growth(const SparseChecks& checks, int w_end)
    : checks_(checks),
      w_end_(w_end),
      inverses_{0},
      places_(checks.members.size(), -1),
      shares_(checks.members.size()),
      syndrome_(checks.dense.limbs()) {
  for (const int copies : checks.copies) {
    hits_.push_back(copies > 0 ? 0 : -kClosed);
    if (copies > 0) least_copies_ = std::min(least_copies_, copies);
  }
  for (const std::vector<int>& at : checks.checks_at) {
    while (inverses_.size() <= at.size()) {
      inverses_.push_back(kWholeShare / static_cast<int>(inverses_.size()));
    }
  }
}

bool Growth::is_open(int position) const {
  return position >= 0 && position < static_cast<int>(hits_.size()) && hits_[position] >= 0;
}

void Growth::toggle(int position) {
  for (const int check : checks_.checks_at[position]) {
    const int place = places_[check];
    if (place < 0) {
      places_[check] = unsatisfied();
      unsatisfied_.push_back(check);
    } else {
      unsatisfied_[place] = unsatisfied_.back();
      places_[unsatisfied_.back()] = place;
      places_[check] = -1;
      unsatisfied_.pop_back();
    }
    for (const int member : checks_.members[check]) hits_[member] += place < 0 ? 1 : -1;
    work_ += 4 + static_cast<Work>(checks_.members[check].size());
  }
}

void Growth::decide(Decision decision) {
  decisions_.push_back(decision);
  hits_[decision.position] -= kClosed;
  if (!decision.is_one) return;
  ones_.push_back(decision.position);
  weight_ += checks_.copies[decision.position];
  toggle(decision.position);
}

void Growth::undo() {
  const Decision decision = decisions_.back();
  decisions_.pop_back();
  hits_[decision.position] += kClosed;
  if (!decision.is_one) return;
  ones_.pop_back();
  weight_ -= checks_.copies[decision.position];
  toggle(decision.position);
}

int Growth::next_start() {
  const int size = static_cast<int>(hits_.size());
  const int last = decisions_.empty() ? -1 : decisions_.back().position;
  for (int step = 1; step <= size; ++step, ++work_) {
    if (const int position = (last + step) % size; hits_[position] >= 0) return position;
  }
  return -1;
}

// Each unsatisfied check needs a further one. Its share is 1 over the most hits of its open
// positions, so no position serves shares of more than 1, and their sum bounds the ones needed.
int Growth::next_position() {
  work_ += 30;
  if (w_end_ - weight_ < least_copies_) return -1;
  if (unsatisfied_.empty()) return next_start();
  int slack = (w_end_ - weight_) / least_copies_ * kWholeShare;
  int best = 0;
  int least_key = INT_MAX;
  for (const int check : unsatisfied_) {
    int most = 0;
    int key = 0;  // the fewest open positions, and then the most hits: a fifth fewer branches
    for (const int member : checks_.members[check]) {
      const int hits = std::max(hits_[member], 0);
      most = std::max(most, hits);
      key += (hits > 0 ? kClosed : 0) - hits;
    }
    work_ += 2 + static_cast<Work>(checks_.members[check].size());
    shares_[check] = inverses_[most];
    slack -= shares_[check];
    if (most == 0 || slack < 0) return -1;
    best = key < least_key ? check : best;
    least_key = std::min(key, least_key);
  }
  return next_in(best, slack);
}

// A one costs a whole share less those that it serves. It costs another if it opens a check that
// no position with a hit could close. Ruling such ones out here halves the time.
int Growth::next_in(int check, int slack) {
  int best = -1;
  for (const int position : checks_.members[check]) {
    if (hits_[position] < 0) continue;
    int cost = kWholeShare;
    bool opens_far = false;
    if (slack < 2 * kWholeShare) {
      for (const int other : checks_.checks_at[position]) {
        if (places_[other] >= 0) {
          cost -= shares_[other];
          continue;
        }
        int with_hits = 0;
        for (const int member : checks_.members[other]) with_hits += hits_[member] > 0 ? 1 : 0;
        opens_far = opens_far || with_hits == 1;
        work_ += 4 + static_cast<Work>(checks_.members[other].size());
      }
    }
    if (cost + (opens_far ? kWholeShare : 0) > slack) {
      decide({position, false});
    } else if (best < 0 || hits_[position] > hits_[best]) {
      best = position;
    }
  }
  return best;
}

bool Growth::is_word() {
  if (!unsatisfied_.empty() || weight_ > w_end_) return false;
  const int limbs = checks_.dense.limbs();
  std::fill(syndrome_.begin(), syndrome_.end(), 0);
  for (const int position : ones_) add_limbs(syndrome_.data(), checks_.dense[position], limbs);
  return first_bit(syndrome_.data(), limbs) < 0;
}

}  // namespace polarspectrum
