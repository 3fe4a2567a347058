#include "spectrum/sum_job.hpp"

#include <algorithm>
#include <charconv>
#include <climits>
#include <stdexcept>

#include "polarspectrum/form.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

constexpr int kKeysOfTerm = 1 << 15;
static_assert(kKeysOfTerm > kMaxLength);

Part part_of_term(int term, const Part& inner) { return std::to_string(term) + '/' + inner; }

std::pair<int, Part> term_and_part(const Part& part, const std::vector<Summand>& terms) {
  std::size_t term = 0;
  const char* last = part.data() + part.size();
  const auto [end, error] = std::from_chars(part.data(), last, term);
  if (error != std::errc() || end == last || *end != '/' || term >= terms.size()) {
    throw std::invalid_argument(in_quotes(part) + " is no part of this sum of counts");
  }
  return {static_cast<int>(term), Part(end + 1, last)};
}

// Holds the tables of one term at a time.
class SumWorker final : public Worker {
 public:
  SumWorker(const std::vector<Summand>& terms, const std::vector<int>& first_keys)
      : terms_(terms), first_keys_(first_keys) {}

  void start(const Part& part) override {
    next_ = 0;
    end_ = part.empty() ? static_cast<int>(terms_.size()) : 0;
    if (part.empty()) return;
    const auto [term, inner] = term_and_part(part, terms_);
    enter(term, inner);
  }

  int run(Work amount) override {
    if (waiting_ == 0 && next_ < end_) {
      enter(next_, terms_[next_].job->whole());
      ++next_;
    }
    if (waiting_ > 0) waiting_ = inner_->run(amount);
    return waiting_ + end_ - next_;
  }

  // Some is half of the terms that are not begun, if there are any.
  void give(Share share, const Receiver& receiver) override {
    const int kept = share == Share::kAll ? next_ : (next_ + end_) / 2;
    const bool has_given = end_ > kept;
    while (end_ > kept) {
      --end_;
      if (Part* place = receiver({})) *place = part_of_term(end_, terms_[end_].job->whole());
    }
    if (waiting_ == 0 || (has_given && share == Share::kSome)) return;
    std::vector<Part> parts;
    inner_->give(share, [&](Stratum) { return &parts.emplace_back(); });
    for (const Part& part : parts) {
      if (Part* place = receiver({})) *place = part_of_term(term_, part);
    }
    if (share == Share::kAll) waiting_ = 0;
  }

  Counts take_counts() override {
    collect();
    return std::exchange(counts_, {});
  }

  [[nodiscard]] Work work() const override { return work_ + (inner_ ? inner_->work() : 0); }

  void add_to(Statistics& statistics) const override {
    for (const auto& [name, times] : statistics_) statistics[name] += times;
    if (inner_) inner_->add_to(statistics);
  }

 private:
  void enter(int term, const Part& part) {
    if (!inner_ || term != term_) {
      collect();
      work_ = work();
      if (inner_) inner_->add_to(statistics_);
      inner_.reset();
      inner_ = terms_[term].job->make_worker();
      term_ = term;
    }
    inner_->start(part);
    waiting_ = 1;
  }

  void collect() {
    if (!inner_) return;
    for (const auto& [weight, count] : inner_->take_counts()) {
      counts_[first_keys_[term_] + weight] += count;
    }
  }

  const std::vector<Summand>& terms_;
  const std::vector<int>& first_keys_;
  int next_ = 0;  // the terms [next_, end_) wait whole
  int end_ = 0;
  int term_ = 0;
  std::unique_ptr<Worker> inner_;
  int waiting_ = 0;  // in `inner_`; 0 only if nothing does
  Counts counts_;    // these three are of the terms before
  Work work_ = 0;
  Statistics statistics_;
};

}  // namespace

SumJob::SumJob(std::string route, std::vector<Summand> terms, BigInt divisor)
    : route_(std::move(route)), terms_(std::move(terms)), divisor_(std::move(divisor)) {
  if (terms_.empty() || terms_.size() > kMostTerms) {
    throw std::invalid_argument("a sum of counts cannot have " + std::to_string(terms_.size()) +
                                " terms");
  }
  first_keys_.push_back(kKeysOfTerm);
  for (int term = 0; term < static_cast<int>(terms_.size()); ++term) {
    const auto* sum = dynamic_cast<const SumJob*>(terms_[term].job.get());
    const int keys = sum == nullptr ? kKeysOfTerm : sum->first_keys_.back();
    if (keys > INT_MAX - first_keys_.back())
      throw std::invalid_argument("a sum has too many terms");
    first_keys_.push_back(first_keys_.back() + keys);
    whole_measure_ += SumJob::measure(part_of_term(term, terms_[term].job->whole()));
  }
}

// The factor tells a part from the same part of another term.
BigInt SumJob::measure(const Part& part) const {
  if (part.empty()) return whole_measure_;
  const auto [term, inner] = term_and_part(part, terms_);
  return terms_[term].job->measure(inner) * (term + 1);
}

std::unique_ptr<Worker> SumJob::make_worker() const {
  return std::make_unique<SumWorker>(terms_, first_keys_);
}

Counts SumJob::result(const Counts& counts) const {
  const auto require = [](bool holds) {
    if (!holds) throw std::invalid_argument("these counts do not add up to a spectrum");
  };
  std::vector<Counts> of_term(terms_.size());
  for (const auto& [key, count] : counts) {
    require(key >= first_keys_.front() && key < first_keys_.back());
    const auto first = std::upper_bound(first_keys_.begin(), first_keys_.end(), key) - 1;
    of_term[first - first_keys_.begin()][key - *first] = count;
  }
  Counts sums;
  for (std::size_t term = 0; term < terms_.size(); ++term) {
    for (const auto& [weight, count] : terms_[term].job->result(of_term[term])) {
      sums[weight] += terms_[term].factor * count;
    }
  }
  Counts spectrum;
  for (const auto& [weight, sum] : sums) {
    require(sum >= 0 && sum % divisor_ == 0);
    if (sum > 0) spectrum[weight] = sum / divisor_;
  }
  return spectrum;
}

Forecast SumJob::forecast(const std::vector<Part>& parts, const Sampling& sampling) const {
  const int count = static_cast<int>(terms_.size());
  std::vector<std::vector<Part>> of_term(count);
  for (const Part& part : parts) {
    if (!part.empty()) {
      const auto [term, inner] = term_and_part(part, terms_);
      of_term[term].push_back(inner);
      continue;
    }
    for (int term = 0; term < count; ++term) of_term[term].push_back(terms_[term].job->whole());
  }
  const auto is_whole = [&](int term) {
    return of_term[term] == std::vector{terms_[term].job->whole()};
  };
  std::vector<std::pair<int, int>> runs;  // of like terms: the first, and how many
  for (int term = 0; term < count; ++term) {
    if (term > 0 && terms_[term].is_like_previous && is_whole(term) && is_whole(term - 1)) {
      ++runs.back().second;
    } else if (!of_term[term].empty()) {
      runs.emplace_back(term, 1);
    }
  }
  Forecast total;
  double timed = 0;
  for (const auto& [first, like] : runs) {
    check_interrupt();
    const int term = first + static_cast<int>(sampling.seed % like);
    Sampling share = sampling;
    share.work /= static_cast<double>(runs.size());
    share.ceiling = (sampling.ceiling - total.work) / like;
    const Forecast one = terms_[term].job->forecast(of_term[term], share);
    total.work += like * one.work;
    total.spent += one.spent;
    timed += like * one.work * one.pace;
    total.is_cut_short = one.is_cut_short;
    if (total.is_cut_short) return total;
  }
  if (total.work > 0) total.pace = timed / total.work;
  return total;
}

}  // namespace polarspectrum
