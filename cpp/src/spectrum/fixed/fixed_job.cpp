#include "spectrum/fixed/fixed_job.hpp"

#include <algorithm>
#include <boost/integer/common_factor_rt.hpp>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "code/subcode.hpp"
#include "group/symmetries.hpp"
#include "sets/sets_job.hpp"
#include "sparse/sparse_job.hpp"
#include "spectrum/fixed/fixed_planner.hpp"
#include "spectrum/on_route.hpp"
#include "spectrum/sum_job.hpp"
#include "spectrum/tally_job.hpp"

namespace polarspectrum {
namespace {

using PositionMask = std::vector<Limb>;

// The words that a path of branches leads to.
struct FixedPiece {
  std::optional<SentCode> code;  // none if there are none
  std::vector<int> ones;
  std::vector<int> zeros;
  std::vector<PositionMask> met;   // the orbit of each one
  std::vector<PositionMask> kept;  // all that the group of a later branching must map to itself
  BigInt factor = 1;               // the product of the sizes of `met`
};

int branching_depth(const Branching& branching) {
  int depth = 0;
  for (const Branching& branch : branching.branches) {
    depth = std::max(depth, branching_depth(branch) + 1);
  }
  return depth;
}

// A multiple of every product of `factors` numbers up to `most`.
BigInt common_multiple(int most, int factors) {
  BigInt multiple = 1;
  for (int number = 2; number <= most && factors > 0; ++number) {
    multiple *= number / boost::integer::gcd(static_cast<int>(multiple % number), number);
  }
  return pow(multiple, factors);
}

// Makes a term of each piece, and trusts nothing that the scheme says.
class PieceTerms {
 public:
  PieceTerms(const Form& form, int w_end, const RouteOptions& options,
             std::shared_ptr<const SparseChecks> checks, int depth)
      : scale(common_multiple(w_end, depth)),
        size_(form.mother_length()),
        w_end_(w_end),
        options_(options),
        checks_(std::move(checks)) {
    require(depth <= most_fixed_ones(w_end), "fixes too many ones");
    codes_.emplace_back(form);
    if (!options.outside) return;
    subcode_ = std::make_shared<const Subcode>(form, *options.outside);
    codes_.emplace_back(*options.outside);
  }

  // Plans the schemes that the branchings lack.
  void add(FixedPiece rest, Branching& branching) {
    for (const Permutation& p : branching.group) check_symmetry(p, rest);
    const std::vector<std::vector<int>> orbits = orbits_of(branching.group, size_);
    for (Branching& branch : branching.branches) {
      if (!rest.code) return;
      const SentCode& code = *rest.code;
      const int position = branch.position;
      if (code.column_at[position] < 0) continue;  // any one there is fixed already
      const std::vector<int>& orbit =
          *std::find_if(orbits.begin(), orbits.end(), [&](const std::vector<int>& each) {
            return std::find(each.begin(), each.end(), position) != each.end();
          });
      rest.kept.push_back(mask_of(orbit));
      FixedPiece piece{code.fixed({position}, true), rest.ones, rest.zeros, rest.met, rest.kept,
                       rest.factor * orbit.size()};
      piece.ones.push_back(position);
      piece.met.push_back(rest.kept.back());
      piece.kept.push_back(mask_of({position}));
      add(std::move(piece), branch);
      rest.code = code.fixed(orbit, false);
      rest.zeros.insert(rest.zeros.end(), orbit.begin(), orbit.end());
    }
    add_term(rest, branching.scheme, [met = rest.met](const Limb* x) {
      Tally tally;
      for (const PositionMask& orbit : met) {
        int ones = 0;
        for (std::size_t k = 0; k < orbit.size(); ++k)
          ones += __builtin_popcountll(x[k] & orbit[k]);
        tally.divisor *= ones;
      }
      return tally;
    });
  }

  // A word that starts at the first position stands for each of its shifts that fits.
  void add_shifts(const SentCode& code, const std::vector<int>& shift, Branching& root) {
    for (const Verifier& each : codes_) require(each.is_shift(shift), "has no shift of this code");
    require(root.branches.empty(), "has a shift and a group");
    std::vector<std::uint32_t> room(size_);
    for (std::size_t k = 0; k < shift.size(); ++k) room[shift[k]] = shift.size() - k;
    FixedPiece piece{code.fixed({shift[0]}, true), {shift[0]}, {}, {}, {}, 1};
    add_term(piece, root.scheme, [room, limbs = limbs_for(size_)](const Limb* x) {
      Tally tally{UINT32_MAX};
      for_each_bit(x, limbs, [&](int j) { tally.times = std::min(tally.times, room[j]); });
      return tally;
    });
  }

  const BigInt scale;
  std::vector<Summand> terms;

 private:
  static void require(bool holds, const char* fault) {
    if (!holds) throw std::invalid_argument(std::string("the route by fixed positions ") + fault);
  }

  [[nodiscard]] PositionMask mask_of(const std::vector<int>& positions) const {
    PositionMask mask(limbs_for(size_));
    for (const int position : positions) flip_bit(mask.data(), position);
    return mask;
  }

  void check_symmetry(const Permutation& p, const FixedPiece& piece) const {
    for (const Verifier& code : codes_) require(code.keeps(p), "has no symmetry of this code");
    for (const PositionMask& kept : piece.kept) {
      for_each_bit(kept.data(), limbs_for(size_), [&](int position) {
        require(test_bit(kept.data(), p[position]), "moves a position that it has fixed");
      });
    }
  }

  void add_term(FixedPiece& piece, std::string& scheme, TallyOf tally_of) {
    if (!piece.code || piece.code->fixed_weight > w_end_) return;
    SentCode code = std::move(*piece.code);
    if (subcode_) {
      tally_of = [subcode = subcode_, share = std::move(tally_of)](const Limb* x) {
        return subcode->contains(x) ? Tally{0} : share(x);
      };
    }
    std::unique_ptr<Job> listing =
        checks_ ? std::make_unique<SparseJob>(checks_, w_end_, piece.ones, piece.zeros)
                : sets_job_of(std::move(code), scheme);
    terms.push_back(
        {std::make_shared<TallyJob>(std::move(listing), std::move(tally_of), scale), piece.factor});
  }

  std::unique_ptr<Job> sets_job_of(SentCode code, std::string& scheme) const {
    const int budget = w_end_ - code.fixed_weight;
    Planned chosen = scheme.empty()
                         ? planned(code, budget, table_bits_within(options_.memory_limit))
                         : as_named(scheme, code.dimension());
    scheme = chosen.scheme.text();
    return std::make_unique<SetsJob>(std::move(code), budget, std::move(chosen),
                                     kernels_named<SetsKernels>(options_.tree.simd));
  }

  int size_;
  int w_end_;
  const RouteOptions& options_;
  std::shared_ptr<const SparseChecks> checks_;  // without them, the counter is information sets
  std::vector<Verifier> codes_;                 // the code, and the subcode if there is one
  std::shared_ptr<const Subcode> subcode_;
};

// No piece lists the zero word.
class FixedJob : public SumJob {
 public:
  FixedJob(std::string route, PieceTerms& pieces, bool has_zero_word)
      : SumJob(std::move(route), std::move(pieces.terms), pieces.scale),
        has_zero_word_(has_zero_word) {}

  [[nodiscard]] Counts result(const Counts& counts) const override {
    Counts spectrum = SumJob::result(counts);
    if (has_zero_word_) ++spectrum[0];
    return spectrum;
  }

 private:
  bool has_zero_word_;
};

Permutations group_of(const RouteOptions& options) {
  if (!options.symmetries) return {};
  return options.outside ? options.symmetries->generators(*options.outside)
                         : options.symmetries->generators();
}

std::vector<int> shift_of(const RouteOptions& options) {
  if (!options.symmetries || !options.symmetries->shift()) return {};
  const std::vector<int>& shift = *options.symmetries->shift();
  return !options.outside || Verifier(*options.outside).is_shift(shift) ? shift
                                                                        : std::vector<int>();
}

}  // namespace

std::unique_ptr<Job> fixed_job(const Route& route, const Form& form, int w_end,
                               const RouteOptions& options) {
  if (options.words) throw std::invalid_argument("a route by fixed positions lists no words");
  const std::string name = route.kind->name + std::string(":");
  const int bound = bound_for(form, w_end);
  const auto checks = route.kind->method == Method::kSparse ? needed_sparse_checks(form) : nullptr;
  std::optional<SentCode> code;  // not made for a code with no symmetry
  FixedScheme scheme;
  if (route.scheme) {
    scheme = FixedScheme::from_text(route.scheme->substr(name.size()), form.mother_length());
  } else if (checks) {
    scheme = fixed_for_sparse(code.emplace(form), group_of(options));
  } else {
    const Permutations group = group_of(options);
    const std::vector<int> shift = shift_of(options);
    if (!group.empty() || !shift.empty())
      scheme = fixed_for_sets(code.emplace(form), bound, group, shift);
    if (scheme.shift.empty() && scheme.root.branches.empty()) {
      throw NotApplicable("this count gains nothing by fixed positions");
    }
  }
  if (!code) code.emplace(form);
  PieceTerms pieces(form, bound, options, checks, branching_depth(scheme.root));
  if (scheme.shift.empty()) {
    pieces.add({std::move(code), {}, {}, {}, {}, 1}, scheme.root);
  } else {
    pieces.add_shifts(*code, scheme.shift, scheme.root);
  }
  return std::make_unique<OnRoute<FixedJob>>("", Reading(form, w_end, options.outside.get()),
                                             name + scheme.text(), pieces, !options.outside);
}

}  // namespace polarspectrum
