#include "group/coset_orbits.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "group/verifier.hpp"
#include "polarspectrum/interrupt.hpp"

namespace polarspectrum {
namespace {

// Of one level. This and the number of terms keep its permutations under 100 MB.
constexpr std::size_t kMostVisitedCosets = 1 << 20;

// Every term has a job, whose tables grow with the square of the mother length.
std::size_t most_coset_terms(std::size_t size) {
  return std::clamp<std::size_t>((std::size_t{1} << 30) / (size * size), 16, 1 << 12);
}

void require_kept(const Form& form, const Permutations& group) {
  const Verifier verifier(form);
  for (const Permutation& p : group) {
    if (!verifier.keeps(p)) throw std::invalid_argument("a route names what is no symmetry");
  }
}

// A code modulo the kernel of some checks. A coset's number has one digit for each check.
class Quotient {
 public:
  Quotient(const Reduced& code, const Reduced& checks)
      : units_(0, code.rows.columns()), digits_(code.rows.columns()) {
    for (int digit = 0; digit < checks.rows.rows(); ++digit) {
      std::copy_n(code.rows[checks.pivots[digit]], units_.limbs(), units_.add_row());
      for_each_bit(checks.rows[digit], checks.rows.limbs(),
                   [&](int row) { digits_[code.pivots[row]] |= 1 << digit; });
    }
    BitMatrix rows = code.rows;
    for (int row = 0; row < rows.rows(); ++row) add_word(rows[row], digits_[code.pivots[row]]);
    kernel = reduced_echelon(std::move(rows));
  }

  [[nodiscard]] int size() const { return 1 << units_.rows(); }

  void add_word(Limb* word, int coset) const {
    for (int digit = 0; coset >> digit != 0; ++digit) {
      if ((coset >> digit & 1) != 0) add_limbs(word, units_[digit], units_.limbs());
    }
  }

  // `p` keeps `word` + the code. It is extended to the cosets of the kernel in there.
  [[nodiscard]] Permutation extended(Permutation p, const Limb* word) const {
    const int positions = static_cast<int>(p.size());
    std::vector<int> images{number(word, p) ^ number(word, identity_permutation(positions))};
    for (int digit = 0; digit < units_.rows(); ++digit) {
      const int step = number(units_[digit], p);
      for (int coset = 0; coset < 1 << digit; ++coset) images.push_back(images[coset] ^ step);
    }
    for (const int image : images) p.push_back(positions + image);
    return p;
  }

  Reduced kernel;

 private:
  [[nodiscard]] int number(const Limb* word, const Permutation& moved_by) const {
    int sum = 0;
    for_each_bit(word, units_.limbs(), [&](int j) { sum ^= digits_[moved_by[j]]; });
    return sum;
  }

  BitMatrix units_;          // a word of each coset whose number is a power of two
  std::vector<int> digits_;  // what a one at each position adds to the number
};

// The action on the positions and on one orbit of cosets, which get the numbers after them.
Permutations on_orbit(const Permutations& action, const std::vector<int>& orbit, int positions,
                      std::vector<int>& numbers) {
  for (std::size_t k = 0; k < orbit.size(); ++k)
    numbers[orbit[k]] = positions + static_cast<int>(k);
  Permutations part;
  for (const Permutation& p : action) {
    Permutation& images = part.emplace_back(p.begin(), p.begin() + positions);
    for (const int coset : orbit) images.push_back(numbers[p[coset]]);
  }
  return part;
}

}  // namespace

CosetOrbits::CosetOrbits(const Form& form, const Permutations& group)
    : copies_(form.copies()),
      group_(group),
      chain_{reduced_echelon(sent_words(form))},
      open_{{{0, std::vector<Limb>(form.rows().limbs()), 1}, group}} {
  require_kept(form, group);
}

std::vector<std::vector<int>> CosetOrbits::next_checks() const {
  const BitMatrix checks = small_span_checks(chain_.back(), group_);
  std::vector<std::vector<int>> lists(checks.rows());
  for (int k = 0; k < checks.rows(); ++k) {
    for_each_bit(checks[k], checks.limbs(), [&](int row) { lists[k].push_back(row); });
  }
  return lists;
}

// A closed coset is its span less the subcode, and the zero coset takes on that debt.
void CosetOrbits::find_stabilisers() {
  for (Coset& coset : open_) {
    if (coset.group.empty() || coset.group[0].size() == copies_.size()) continue;
    check_interrupt();
    coset.group = stabiliser_of(coset.group, static_cast<int>(copies_.size()));
    for (Permutation& p : coset.group) p.resize(copies_.size());
  }
  const auto first_closed = std::stable_partition(
      open_.begin() + 1, open_.end(), [](const Coset& coset) { return !coset.group.empty(); });
  for (auto coset = first_closed; coset != open_.end(); ++coset) {
    open_[0].span.factor -= coset->span.factor;
    closed_.push_back(coset->span);
  }
  open_.erase(first_closed, open_.end());
}

double CosetOrbits::stabilisers_work() const {
  constexpr double kWorkOfPoint = 1000;  // measured, for groups of 3 to 8 generators
  double points = 0;
  for (const Coset& coset : open_) {
    points += coset.group.empty() ? 0 : static_cast<double>(coset.group[0].size());
  }
  return kWorkOfPoint * points;
}

std::optional<CosetOrbits> CosetOrbits::refined(const std::vector<int>& check) {
  std::vector<Limb> bits(limbs_for(dimension()));
  for (const int row : check) flip_bit(bits.data(), row);
  const std::optional<Reduced> checks = spun_checks(chain_.back(), group_, bits.data());
  if (!checks) return std::nullopt;
  find_stabilisers();
  const Quotient quotient(chain_.back(), *checks);
  if (open_.size() * quotient.size() > kMostVisitedCosets) return std::nullopt;
  const int size = static_cast<int>(copies_.size());
  CosetOrbits next = *this;
  next.chain_.push_back(quotient.kernel);
  next.open_.clear();
  require_kept(next.form_of({next.levels(), open_[0].span.word, 1}), group_);
  std::vector<int> numbers(size + quotient.size());
  for (const Coset& coset : open_) {
    check_interrupt();
    Permutations action;
    for (const Permutation& p : coset.group) {
      action.push_back(quotient.extended(p, coset.span.word.data()));
    }
    for (const std::vector<int>& orbit : orbits_of(action, size + quotient.size())) {
      if (orbit[0] < size) continue;
      if (next.open_.size() + closed_.size() == most_coset_terms(size)) return std::nullopt;
      Span span{next.levels(), coset.span.word, coset.span.factor * orbit.size()};
      quotient.add_word(span.word.data(), orbit[0] - size);
      const bool joins = orbit.size() > 1;
      next.open_.push_back({span, joins ? on_orbit(action, orbit, size, numbers) : coset.group});
      next.has_joined_ = next.has_joined_ || joins;
    }
  }
  return next;
}

std::vector<CosetOrbits::Span> CosetOrbits::terms() const {
  std::vector<Span> spans = closed_;
  Span subcode = open_[0].span;
  for (auto coset = open_.begin() + 1; coset != open_.end(); ++coset) {
    subcode.factor -= coset->span.factor;
    spans.push_back(coset->span);
  }
  std::stable_sort(spans.begin(), spans.end(), [](const Span& a, const Span& b) {
    return a.level != b.level ? a.level < b.level : abs(a.factor) < abs(b.factor);
  });
  BigInt cosets = subcode.factor;  // of the last subcode, in all terms
  for (const Span& span : spans) {
    cosets += span.factor * (BigInt(2) << (codimension(levels()) - codimension(span.level)));
  }
  if (cosets != BigInt(1) << codimension(levels())) {
    throw std::logic_error("the orbits of cosets do not add up to the code");
  }
  spans.insert(spans.begin(), std::move(subcode));
  return spans;
}

Form CosetOrbits::form_of(const Span& span) const {
  BitMatrix rows = chain_[span.level].rows;
  std::copy(span.word.begin(), span.word.end(), rows.add_row());
  for (int row = 0; row < rows.rows(); ++row) polar_transform(rows[row], rows.columns());
  return {rows, copies_};
}

}  // namespace polarspectrum
