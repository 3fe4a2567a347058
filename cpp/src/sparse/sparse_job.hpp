#pragma once

#include <memory>
#include <string>
#include <vector>

#include "run/job.hpp"
#include "sparse/growth.hpp"

namespace polarspectrum {

// A count along sparse checks as a job. It counts the words up to w_end that have ones and zeros at
// the given mother positions, each with its whole weight.
//
// A part lists further decisions, as twice the position plus the bit. So it means the same
// whichever checks were found, and at every weight.
class SparseJob : public Job {
 public:
  // Throws std::invalid_argument unless the ones are distinct, sent, and none of the zeros.
  SparseJob(std::shared_ptr<const SparseChecks> checks, int w_end,
            const std::vector<int>& ones = {}, const std::vector<int>& zeros = {},
            WordSink words = {});

  [[nodiscard]] std::string route() const override { return "sparse"; }
  [[nodiscard]] Part whole() const override { return {}; }
  [[nodiscard]] BigInt measure(const Part& part) const override;
  [[nodiscard]] std::unique_ptr<Worker> make_worker() const override { return make_lister(words_); }
  [[nodiscard]] std::unique_ptr<Worker> make_lister(const WordSink& words) const override;
  [[nodiscard]] Forecast forecast(const std::vector<Part>& parts,
                                  const Sampling& sampling) const override;

 private:
  std::shared_ptr<const SparseChecks> checks_;
  Growth root_;
  WordSink words_;
};

}  // namespace polarspectrum
