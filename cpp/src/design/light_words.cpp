#include "design/light_words.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <utility>

#include "polarspectrum/interrupt.hpp"
#include "spectrum/route.hpp"
#include "tree/search/subtree.hpp"

namespace polarspectrum {
namespace {

constexpr Work kListingStride = 50'000;
constexpr int kMostListedWords = 1 << 22;
constexpr int kWeightSteps = 16;  // from one weight to its double, at the most

std::unique_ptr<Job> job_in_short_steps(const Form& form, int w_end, WordSink words) {
  RouteOptions options;
  options.tree.step_work = 100 * kListingStride;
  options.words = std::move(words);
  return spectrum_job(form, w_end, "direct", options);
}

template <class IsTooMuch>
bool finishes(Worker& worker, const Part& part, IsTooMuch is_too_much) {
  worker.start(part);
  for (int waiting = 1; waiting > 0;) {
    check_interrupt();
    waiting = worker.run(kListingStride);
    if (is_too_much()) return false;
  }
  return true;
}

}  // namespace

void check_listing(const std::vector<double>& costs, const ListingLimits& limits) {
  for (const double cost : costs) {
    if (!std::isfinite(cost) || cost < 0)
      throw std::invalid_argument("a cost must be finite and at least 0");
  }
  if (limits.words < 0 || limits.words > kMostListedWords) {
    throw std::invalid_argument("cannot list " + std::to_string(limits.words) + " words");
  }
}

std::optional<Counts> counts_within(const Form& form, int w_end, Work work) {
  const std::unique_ptr<Job> job = job_in_short_steps(form, w_end, {});
  const std::unique_ptr<Worker> worker = job->make_worker();
  if (!finishes(*worker, job->whole(), [&] { return worker->work() > work; })) return std::nullopt;
  return job->result(worker->take_counts());
}

std::optional<LightWords> light_words(const Form& form, const std::vector<int>& leaders, int w_end,
                                      const ListingLimits& limits) {
  const int size = form.mother_length();
  LightWords words{BitMatrix(0, size), {}, w_end};
  const auto is_full = [&] { return words.u.rows() > limits.words; };
  const WordSink keep = [&](const Limb* x, int weight) {
    if (is_full()) return;
    std::copy_n(x, words.u.limbs(), words.u.add_row());
    words.weights.push_back(weight);
  };
  const std::unique_ptr<Job> job = job_in_short_steps(form, w_end, keep);
  const std::unique_ptr<Worker> worker = job->make_worker();
  const std::vector<int> distances = coset_distances(form.copies());
  for (const int bit : leaders) {
    if (distances[bit] > w_end) continue;
    if (bit + 1 == size) {  // which leads no subtree, but the word of all ones
      std::vector<Limb> ones(limbs_for(size), low_bits(size));
      keep(ones.data(), distances[bit]);
      continue;
    }
    Subtree led{bit + 1, 0, std::vector<Limb>(limbs_for(bit + 1))};
    flip_bit(led.bits.data(), bit);
    const auto is_too_much = [&] { return is_full() || worker->work() > limits.work; };
    if (!finishes(*worker, led.text(), is_too_much)) return std::nullopt;
  }
  const BitMatrix& unseen = form.unseen_rows();
  const int limbs = words.u.limbs();
  for (int word = 0; word < words.u.rows(); ++word) polar_transform(words.u[word], size);
  for (int k = 0; k < unseen.rows(); ++k) {
    const int pivot = first_bit(unseen[k], limbs);
    for (int word = 0; word < words.u.rows(); ++word) {
      if (test_bit(words.u[word], pivot)) add_limbs(words.u[word], unseen[k], limbs);
    }
  }
  return words;
}

LightWords most_light_words(const Form& form, const std::vector<int>& leaders, int last,
                            const ListingLimits& limits) {
  LightWords most{BitMatrix(0, form.mother_length()), {}, 0};
  const int unit = form.weight_step();
  last = std::min(last, form.length());
  for (int weight = form.distance_floor(); weight <= last;
       weight += unit * std::max(weight / (unit * kWeightSteps), 1)) {
    std::optional<LightWords> words = light_words(form, leaders, weight, limits);
    if (!words) break;
    most = *std::move(words);
    most.w_end = std::min(weight + unit - 1, last);
  }
  return most;
}

}  // namespace polarspectrum
