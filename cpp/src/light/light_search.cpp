#include "light/light_search.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "code/elimination.hpp"
#include "code/related_forms.hpp"
#include "polarspectrum/interrupt.hpp"
#include "simd/dispatch.hpp"

namespace polarspectrum {
namespace {

// The words that a permutation maps to themselves: the kernel of x + p(x) on the sent positions.
Form fixed_subcode(const Form& form, const Permutation& p) {
  const int size = form.mother_length();
  const int limbs = limbs_for(size);
  const BitMatrix words = mother_words(form);
  BitMatrix both(words.rows(), (limbs * kLimbBits) + size);
  for (int row = 0; row < words.rows(); ++row) {
    check_interrupt();
    for_each_bit(words[row], limbs, [&](int j) {
      if (form.copies()[j] <= 0) return;
      flip_bit(both[row], j);
      flip_bit(both[row], p[j]);
    });
    std::copy_n(form.rows()[row], limbs, both[row] + limbs);
  }
  const Reduced reduced = reduced_echelon(std::move(both));
  BitMatrix fixed(0, size);
  for (int row = 0; row < words.rows(); ++row) {
    if (reduced.pivots[row] >= size) std::copy_n(reduced.rows[row] + limbs, limbs, fixed.add_row());
  }
  return {fixed, form.copies()};
}

}  // namespace

LightSearch::LightSearch(Form form, const Form* outside, std::uint64_t seed,
                         std::shared_ptr<const Symmetries> symmetries)
    : form_(std::move(form)),
      symmetries_(std::move(symmetries)),
      random_(seed),
      floor_(form_.distance_floor()),
      step_(form_.weight_step()) {
  const int size = form_.mother_length();
  const int limbs = limbs_for(size);
  std::vector<Limb> x(limbs);
  if (outside != nullptr) outside_.emplace(form_, *outside);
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
  const int limbs = form_.rows().limbs();
  if (!outside_ || !outside_->contains(x)) {
    word_.assign(x, x + limbs);
    weight_ = weight;
    w_end_ = weight - step_;
  }
  return Work{form_.dimension()} * (8 + limbs) / 4;
}

// Short tails are drawn more often, since they cost little.
Form LightSearch::draw_tail() {
  const int longest = 1 + ((form_.dimension() - 1) >> (random_() % 4));
  return tail_form(form_, form_.dimension() - 1 - static_cast<int>(random_() % longest));
}

// A random product of the generators, to a power that leaves it shorter cycles.
Permutation LightSearch::draw_symmetry() {
  const Permutations& generators = symmetries_->generators();
  const int size = form_.mother_length();
  Permutation p = identity_permutation(size);
  if (generators[0].size() != p.size()) throw std::invalid_argument("symmetries of another code");
  for (auto count = 20 + (random_() % 20); count > 0; --count) {
    p = composed(p, generators[random_() % generators.size()]);
  }
  const std::vector<std::vector<int>> cycles = orbits_of({p}, size);
  const std::size_t order =
      std::max_element(cycles.begin(), cycles.end(), [](const auto& a, const auto& b) {
        return a.size() < b.size();
      })->size();
  std::size_t power = 1;
  do {
    power = 1 + (random_() % ((order + 1) / 2));
  } while (order % power != 0);
  for (const std::vector<int>& cycle : cycles) {
    for (std::size_t k = 0; k < cycle.size(); ++k) p[cycle[k]] = cycle[(k + power) % cycle.size()];
  }
  return p;
}

// Two kinds of subcode are rich in light words, and short once their equal columns are merged: the
// last rows of a polar-like code, and the words that a symmetry fixes.
void LightSearch::draw_subcode() {
  subcodes_.search.reset();
  const Work whole_setup = SternSearch::setup_work(form_);
  // Symmetries may have to be searched for, which a short search would not repay.
  const bool is_fixed = symmetries_ && subcodes_.spent > 10'000'000 + (20 * whole_setup) &&
                        !symmetries_->generators().empty() && random_() % 4 != 0;
  const Form subcode = is_fixed ? fixed_subcode(form_, draw_symmetry()) : draw_tail();
  const Work setup = SternSearch::setup_work(subcode);
  subcodes_.spent += setup + (is_fixed ? 3 * whole_setup : 0);
  if (subcode.dimension() == 0) return;
  subcodes_.search = std::make_unique<SternSearch>(SentCode(subcode), random_());
  // Nothing tells how long a subcode deserves, so turns of many lengths are mixed.
  subcode_ends_ = subcodes_.spent + (2 * setup) + (subcodes_.spent >> (4 + (random_() % 6)));
}

void LightSearch::search(Work work) {
  granted_ += std::clamp<Work>(work, 0, (kNoDeadline / 2) - granted_);
  const SternSearch::Found found = [this](const Limb* x, int weight) { return offer(x, weight); };
  const Work setup = SternSearch::setup_work(form_);
  while (weight_ && w_end_ >= floor_) {
    const bool is_whole = whole_.spent <= subcodes_.spent + (3 * setup / 2);  // it steps first
    Lane& lane = is_whole ? whole_ : subcodes_;
    const bool begins = is_whole ? !lane.search : lane.spent >= subcode_ends_;
    if (whole_.spent + subcodes_.spent + (begins ? setup : 1) > granted_) return;
    if (!begins) {
      lane.spent += lane.search->step(w_end_, found);
    } else if (is_whole) {
      lane.search = std::make_unique<SternSearch>(SentCode(form_), random_());
      lane.spent += setup;
    } else {
      draw_subcode();
    }
  }
}

}  // namespace polarspectrum
