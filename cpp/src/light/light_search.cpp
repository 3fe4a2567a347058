#include "light/light_search.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "code/related_forms.hpp"
#include "polarspectrum/interrupt.hpp"
#include "simd/dispatch.hpp"

namespace polarspectrum {

LightSearch::LightSearch(Form form, const Form* outside, std::uint64_t seed)
    : form_(std::move(form)),
      random_(seed),
      floor_(form_.distance_floor()),
      step_(form_.weight_step()) {
  const int size = form_.mother_length();
  const int limbs = limbs_for(size);
  std::vector<Limb> x(limbs);
  if (outside != nullptr) {
    if (outside->copies() != form_.copies()) {
      throw std::invalid_argument("a subcode must send the same positions as its code");
    }
    outside_.emplace(size);
    for (const BitMatrix* rows : {&outside->rows(), &form_.unseen_rows()}) {
      for (int row = 0; row < rows->rows(); ++row) {
        check_interrupt();
        std::copy_n((*rows)[row], limbs, x.data());
        outside_->insert(x.data());
      }
    }
  }
  std::vector<Limb> sent(limbs);
  std::vector<int> repeated;
  for (int j = 0; j < size; ++j) {
    if (form_.copies()[j] > 0) flip_bit(sent.data(), j);
    if (form_.copies()[j] > 1) repeated.push_back(j);
  }
  const auto ones_under = kernels_named<SetsKernels>("").ones_under;
  for (int row = form_.dimension() - 1; row >= 0; --row) {
    check_interrupt();
    std::copy_n(form_.rows()[row], limbs, x.data());
    polar_transform(x.data(), size);
    for (int k = 0; k < limbs; ++k) x[k] &= sent[k];
    int weight = ones_under(x.data(), x.data(), limbs);
    if (weight > w_end_) continue;
    for (const int j : repeated) weight += test_bit(x.data(), j) ? form_.copies()[j] - 1 : 0;
    if (weight <= w_end_) offer(x.data(), weight);
  }
}

Work LightSearch::offer(const Limb* x, int weight) {
  const int size = form_.mother_length();
  const int limbs = limbs_for(size);
  std::vector<Limb> u(x, x + limbs);
  if (outside_) {
    polar_transform(u.data(), size);
    outside_->reduce(u.data());
  }
  if (first_bit(u.data(), limbs) >= 0) {
    word_.assign(x, x + limbs);
    weight_ = weight;
    w_end_ = weight - step_;
  }
  return Work{form_.dimension()} * (8 + limbs) / 4;
}

// The last rows of a polar-like code span subcodes that are rich in light words, and short once
// their equal columns are merged.
void LightSearch::draw_subcode() {
  const Form subcode = tail_form(form_, static_cast<int>(random_() % form_.dimension()));
  subcodes_.search.emplace(subcode, random_());
  const Work setup = SternSearch::setup_work(subcode);
  subcodes_.spent += setup;
  // Nothing tells how long a subcode deserves, so turns of many lengths are mixed.
  subcode_ends_ = subcodes_.spent + (2 * setup) + (subcodes_.spent >> (4 + (random_() % 6)));
}

void LightSearch::search(Work work) {
  granted_ += std::clamp<Work>(work, 0, (kNoDeadline / 2) - granted_);
  const SternSearch::Found found = [this](const Limb* x, int weight) { return offer(x, weight); };
  const Work setup = SternSearch::setup_work(form_);
  while (weight_ && w_end_ >= floor_) {
    const bool is_whole = whole_.spent <= subcodes_.spent;
    Lane& lane = is_whole ? whole_ : subcodes_;
    const bool begins = is_whole ? !lane.search : lane.spent >= subcode_ends_;
    if (whole_.spent + subcodes_.spent + (begins ? setup : 1) > granted_) return;
    if (!begins) {
      lane.spent += lane.search->step(w_end_, found);
    } else if (is_whole) {
      lane.search.emplace(form_, random_());
      lane.spent += setup;
    } else {
      draw_subcode();
    }
  }
}

}  // namespace polarspectrum
