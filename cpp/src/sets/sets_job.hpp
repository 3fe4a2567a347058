#pragma once

#include <memory>
#include <utility>

#include "sets/sets_worker.hpp"

namespace polarspectrum {

// A count by information sets as a job: it counts the words of each weight up to w_end.
class SetsJob : public Job {
 public:
  SetsJob(SentCode code, int w_end, Planned planned, const SetsKernels& kernels,
          WordSink words = {})
      : plan(std::move(code), w_end, std::move(planned), kernels), words_(std::move(words)) {}

  [[nodiscard]] std::string route() const override { return plan.scheme.text(); }
  [[nodiscard]] Part whole() const override { return {}; }
  [[nodiscard]] BigInt measure(const Part& part) const override;
  [[nodiscard]] std::unique_ptr<Worker> make_worker() const override { return make_lister(words_); }
  [[nodiscard]] std::unique_ptr<Worker> make_lister(const WordSink& words) const override {
    return std::make_unique<SetsWorker>(plan, words);
  }
  // The planner's model, corrected by doing random pieces. With no work to spend, the model alone.
  [[nodiscard]] Forecast forecast(const std::vector<Part>& parts,
                                  const Sampling& sampling) const override;

  const SetsPlan plan;

 private:
  WordSink words_;
};

}  // namespace polarspectrum
