#pragma once

#include <memory>
#include <string>
#include <vector>

#include "spectrum/choice.hpp"

namespace polarspectrum {

// Every word x that is heavier than `above` and no heavier than w_end, at mother length, once, in
// constant memory. Its bits at punctured positions mean nothing.
class WordStream {
 public:
  WordStream(const Form& form, int w_end, Method method = Method::kAuto, int above = 0,
             RouteOptions options = {});
  WordStream(const WordStream&) = delete;

  // The words of a few hundredths of a second, one in each row. There may be none.
  BitMatrix next_batch();
  [[nodiscard]] bool is_finished() const { return is_idle() && found_.empty(); }

  double remaining_seconds(const Sampling& sampling);
  [[nodiscard]] std::string route() const { return job_->route(); }
  void add_to(Statistics& statistics) const { worker_->add_to(statistics); }

 private:
  static constexpr std::size_t kBatchLimbs = std::size_t{1} << 15;

  [[nodiscard]] bool is_idle() const { return waiting_ == 0 && parts_.empty(); }
  void begin(std::unique_ptr<Job> job);
  void find_words(double seconds);

  int size_;
  bool keeps_words_ = true;  // not those that sampling finds
  std::vector<Limb> found_;  // one buffer throughout, since fresh pages cost more than the words
  std::size_t given_ = 0;    // its first limbs, which have gone into batches
  std::unique_ptr<Job> job_;
  std::unique_ptr<Worker> worker_;
  std::vector<Part> parts_;
  int waiting_ = 0;  // in the worker
};

}  // namespace polarspectrum
