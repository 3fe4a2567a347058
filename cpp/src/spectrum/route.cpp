#include "spectrum/route.hpp"

#include <algorithm>
#include <stdexcept>

#include "code/related_forms.hpp"
#include "enumerator/macwilliams.hpp"
#include "tree/tree_job.hpp"

namespace polarspectrum {
namespace {

// Reversal only permutes the positions, and the dual's complete distribution gives the code's.
class TreeRoute final : public TreeJob {
 public:
  TreeRoute(std::string name, Form searched, int bound, const TreeOptions& options, int w_end,
            bool dual)
      : TreeJob(std::move(searched), bound, options),
        name_(std::move(name)),
        w_end_(w_end),
        dual_(dual) {}

  [[nodiscard]] std::string route() const override { return name_; }

  [[nodiscard]] Counts result(const Counts& counts) const override {
    const Form& form = plan.form;
    BigInt total = 0;
    for (const auto& [weight, count] : counts) total += count;
    const bool is_complete = dual_ || w_end_ == form.length();
    if (!counts.empty() && *counts.begin() == Counts::value_type(0, 1) &&
        counts.rbegin()->first <= plan.tree.w_end() &&
        (!is_complete || total == BigInt(1) << form.dimension())) {
      if (!dual_) return counts;
      if (auto found = dual_spectrum(counts, form.length(), form.dimension(), w_end_))
        return *found;
    }
    throw std::invalid_argument("these counts are not those of a whole search of this code");
  }

 private:
  std::string name_;
  int w_end_;
  bool dual_;
};

}  // namespace

bool has_dual_route(const Form& form) {
  return *std::max_element(form.copies().begin(), form.copies().end()) <= 1;
}

std::unique_ptr<Job> spectrum_job(const Form& form, int w_end, const std::string& route,
                                  const TreeOptions& options) {
  w_end = checked_w_end(w_end, form.length());
  const bool dual = route == "dual" || route == "dual-reversed";
  const bool reversed = route == "direct-reversed" || route == "dual-reversed";
  if (!dual && !reversed && route != "direct") {
    throw std::invalid_argument("route '" + route +
                                "' must be direct, dual, direct-reversed or dual-reversed");
  }
  if (dual && !has_dual_route(form)) {
    throw std::invalid_argument("route '" + route + "' needs a code without repetition");
  }
  Form searched = reversed ? bit_reversed_form(form) : form;
  if (dual) searched = dual_form(searched);
  int bound = dual ? form.length() : w_end;
  // An odd bound on an even code would only widen the search.
  if (!dual && bound % 2 == 1) bound -= searched.weight_step() - 1;
  return std::make_unique<TreeRoute>(route, std::move(searched), bound, options, w_end, dual);
}

}  // namespace polarspectrum
