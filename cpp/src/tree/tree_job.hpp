#pragma once

#include <cmath>
#include <utility>

#include "tree/search/walker.hpp"

namespace polarspectrum {

// The tree search on one form as a job: it counts the words of each weight up to w_end. With an
// `offset`, as Tree takes it, they are those of that coset.
class TreeJob : public Job {
 public:
  TreeJob(Form form, int w_end, TreeOptions options = {},
          std::vector<std::uint32_t> late_columns = {}, WordSink words = {},
          std::vector<Limb> offset = {})
      : plan(std::move(form), w_end, std::move(options), std::move(late_columns),
             std::move(offset)),
        words_(std::move(words)) {}

  [[nodiscard]] std::string route() const override { return "direct"; }
  [[nodiscard]] Part whole() const override { return Subtree().text(); }
  [[nodiscard]] BigInt measure(const Part& part) const override {
    return Subtree::from_text(part, plan.tree.size()).measure(plan.tree.size());
  }
  [[nodiscard]] std::unique_ptr<Worker> make_worker() const override {
    return std::make_unique<Walker>(plan, words_);
  }
  // A sample takes small steps, so it splits a code whose words a real step would just enumerate.
  [[nodiscard]] Forecast forecast(const std::vector<Part>& parts,
                                  const Sampling& sampling) const override {
    Forecast sampled = Job::forecast(parts, sampling);
    const double all = std::ldexp(2 + (1.2 * plan.form.rows().limbs()), plan.form.dimension());
    if (!words_ && plan.late_columns.empty() &&
        all <= static_cast<double>(plan.options.step_work) && all < sampled.work) {
      sampled.work = all;
      sampled.is_cut_short = false;
    }
    return sampled;
  }

  const TreePlan plan;

 private:
  WordSink words_;
};

}  // namespace polarspectrum
