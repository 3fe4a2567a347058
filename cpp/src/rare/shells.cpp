#include "rare/shells.hpp"

#include <algorithm>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>

#include "spectrum/word_stream.hpp"

namespace polarspectrum {
namespace {

// The words of least hash.
class Reservoir {
 public:
  void offer(std::uint64_t hash, const std::vector<Limb>& x, std::size_t room) {
    ++count_;
    if (hash > bar_) return;
    words_.emplace_back(hash, x);
    if (words_.size() >= 2 * room) cut(room);
  }

  Shell shell(int weight, int size, std::size_t room) {
    cut(room);
    std::sort(words_.begin(), words_.end());
    Shell shell{weight, count_, BitMatrix(0, size)};
    for (const auto& [hash, x] : words_) std::copy(x.begin(), x.end(), shell.sample.add_row());
    return shell;
  }

 private:
  void cut(std::size_t room) {
    if (words_.size() <= room) return;
    std::nth_element(words_.begin(), words_.begin() + static_cast<std::ptrdiff_t>(room),
                     words_.end());
    bar_ = words_[room].first;
    words_.resize(room);
  }

  double count_ = 0;
  std::uint64_t bar_ = UINT64_MAX;
  std::vector<std::pair<std::uint64_t, std::vector<Limb>>> words_;
};

}  // namespace

Listing list_shells(const Form& form, int above, int w_end, double work, int sample,
                    std::uint64_t seed) {
  if (sample < 1) throw std::invalid_argument("cannot sample " + std::to_string(sample) + " words");
  const std::vector<int>& copies = form.copies();
  std::vector<Limb> sent(limbs_for(form.mother_length()));
  for (int j = 0; j < form.mother_length(); ++j) {
    if (copies[j] > 0) flip_bit(sent.data(), j);
  }
  const auto stream = WordStream::open(form, w_end, Method::kAuto, above, {});
  std::map<int, Reservoir> reservoirs;
  std::vector<Limb> x(sent.size());
  double own_work = 0;
  const auto spent = [&] { return own_work + static_cast<double>(stream->work()); };
  // One that is not soon over goes on only if it looks to end in time.
  const double trial = std::min(work / 8, 2e7);
  for (double until = trial; !stream->is_finished() && spent() < work;) {
    if (spent() >= until) {
      if (work < kEndless) {
        const Forecast forecast = stream->forecast({trial, seed, work, true});
        own_work += forecast.spent;
        if (forecast.is_cut_short || forecast.work > work) break;
      }
      until = work;
    }
    const BitMatrix batch = stream->next_batch(until - spent());
    for (int row = 0; row < batch.rows(); ++row) {
      std::uint64_t hash = seed;
      for (std::size_t k = 0; k < x.size(); ++k)
        hash = split_mix(hash, x[k] = batch[row][k] & sent[k]);
      const int weight = sent_weight(x.data(), copies);
      reservoirs[weight].offer(hash, x, sample);
      own_work += 40.0 + weight + (10.0 * static_cast<double>(x.size()));  // as timed
    }
  }
  Listing listing{{}, stream->is_finished(), spent()};
  for (auto& [weight, reservoir] : reservoirs) {
    listing.shells.push_back(reservoir.shell(weight, form.mother_length(), sample));
  }
  return listing;
}

}  // namespace polarspectrum
