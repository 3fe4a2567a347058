#pragma once

#include <memory>
#include <string>
#include <vector>

#include "spectrum/race.hpp"

namespace polarspectrum {

// Every word x that is heavier than `above` and no heavier than w_end, at mother length, once, in
// constant memory. Its bits at punctured positions mean nothing.
class WordStream final : public Racer {
 public:
  // On the route that looks quickest. Each racer holds back its words until it has won.
  static std::shared_ptr<WordStream> open(const Form& form, int w_end, Method method, int above,
                                          RouteOptions options);

  WordStream(const Entrant& entered, const Form& form, int w_end, int above,
             const RouteOptions& options);
  WordStream(const WordStream&) = delete;

  // The words of this much modelled work, one in each row, or none.
  BitMatrix next_batch(double work = 5e7);
  [[nodiscard]] Work work() const { return worker_ ? worker_->work() : 0; }
  [[nodiscard]] bool is_finished() const { return is_idle() && found_.empty(); }

  // As Job::remaining_seconds.
  double remaining_seconds(double seconds, std::uint64_t seed);
  Forecast forecast(const Sampling& sampling) override;
  Turn advance(double work, double seconds) override;

  std::string route() { return job()->route(); }
  void add_to(Statistics& statistics) const { worker_->add_to(statistics); }

 private:
  static constexpr std::size_t kBatchLimbs = std::size_t{1} << 15;

  void begin();
  [[nodiscard]] bool is_idle() const { return waiting_ == 0 && parts_.empty(); }

  int size_;
  bool keeps_words_ = true;  // not those that sampling finds
  std::vector<Limb> found_;  // one buffer throughout, since fresh pages cost more than the words
  std::size_t given_ = 0;    // its first limbs, which have gone into batches
  std::unique_ptr<Worker> worker_;
  std::vector<Part> parts_;
  int waiting_ = 0;  // in the worker
};

}  // namespace polarspectrum
