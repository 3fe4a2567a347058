#include "decode/list_decoder.hpp"

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <limits>
#include <vector>

#include "brute_force.hpp"
#include "simd/dispatch.hpp"

namespace polarspectrum::testing {
namespace {

constexpr double kNoBudget = std::numeric_limits<double>::infinity();

// The definition: bit by bit, with a sort, and with each path a copy of all that it knows.
template <class Llr>
class TextbookList {
 public:
  struct Path {
    double metric = 0;
    std::vector<Limb> u;
    std::vector<Llr> llrs;  // those of the node of size s begin at s
  };

  TextbookList(const SearchedCode& code, int list_size, Ties ties)
      : code_(code), list_size_(list_size), ties_(ties) {}

  [[nodiscard]] std::vector<Path> decode(const std::vector<Llr>& llrs, double budget) const {
    std::vector<Path> paths{{0, std::vector<Limb>(limbs_for(code_.size())), llrs}};
    paths[0].llrs.insert(paths[0].llrs.end(), llrs.begin(), llrs.end());
    for (int i = 0; i < code_.size(); ++i) {
      std::vector<Path> children;
      for (Path& path : paths) {
        const Llr llr = llr_of_bit(path, i);
        for (int flips = 0; flips < (code_.row_at(i) < 0 ? 1 : 2); ++flips) {
          Path child = path;
          if (flips == 1) add_limbs(child.u.data(), code_.rows()[code_.row_at(i)], child.u.size());
          if (test_bit(child.u.data(), i) != (llr < 0)) child.metric += std::abs(llr);
          if (child.metric <= budget) children.push_back(std::move(child));
        }
      }
      paths = survivors(std::move(children));
    }
    std::stable_sort(paths.begin(), paths.end(),
                     [](const Path& a, const Path& b) { return a.metric < b.metric; });
    return paths;
  }

 private:
  Llr llr_of_bit(Path& path, int i) const {
    for (int half = i == 0 ? code_.size() / 2 : i & -i; half > 0; half /= 2) {
      std::vector<Limb> left(limbs_for(half));
      const bool is_right = (i & half) != 0;
      for (int j = 0; is_right && j < half; ++j) {
        if (test_bit(path.u.data(), i - half + j)) flip_bit(left.data(), j);
      }
      polar_transform(left.data(), half);
      for (int j = 0; j < half; ++j) {
        const Llr a = path.llrs[(2 * half) + j];
        const Llr b = path.llrs[(3 * half) + j];
        const Llr least = std::min(std::abs(a), std::abs(b));
        const Llr to_left = (a < 0) == (b < 0) ? least : -least;
        const Llr to_right = test_bit(left.data(), j) ? b - a : b + a;
        path.llrs[half + j] = is_right ? to_right : to_left;
      }
    }
    return path.llrs[1];
  }

  [[nodiscard]] std::vector<Path> survivors(std::vector<Path> children) const {
    if (static_cast<int>(children.size()) <= list_size_) return children;
    std::vector<double> metrics;
    metrics.reserve(children.size());
    for (const Path& child : children) metrics.push_back(child.metric);
    std::sort(metrics.begin(), metrics.end());
    const double too_dear = metrics[list_size_];
    const auto cheaper = std::find(metrics.begin(), metrics.end(), too_dear) - metrics.begin();
    auto places = ties_ == Ties::kFill || cheaper == 0 ? list_size_ - cheaper : 0;
    std::vector<Path> kept;
    for (Path& child : children) {
      if (child.metric < too_dear || (child.metric == too_dear && places-- > 0)) {
        kept.push_back(std::move(child));
      }
    }
    return kept;
  }

  const SearchedCode& code_;
  int list_size_;
  Ties ties_;
};

// Some of the rows stand for a CRC's.
SearchedCode random_searched_code(Random& random) {
  const int size = 1 << random.below(10);
  const BitMatrix rows = random_rows(random, size, 1 + random.below(size));
  const int checks = random.percent(50) ? random.below(std::min(rows.rows(), 5)) : 0;
  BitMatrix message(0, size);
  BitMatrix crc(0, size);
  for (int row = 0; row < rows.rows(); ++row) {
    std::copy_n(rows[row], rows.limbs(), (row < checks ? crc : message).add_row());
  }
  return {message, crc, std::vector<int>(size, 1)};
}

// Mostly positive. They are fine, or small integers that tie, or of any size, with certainties.
template <class Llr>
std::vector<Llr> random_llrs(Random& random, int size) {
  const int style = random.below(4);
  const int wrong = random.below(30);
  const int widest = std::numeric_limits<Llr>::max_exponent - 30;
  std::vector<Llr> llrs(size);
  for (Llr& llr : llrs) {
    llr = style == 0 ? random.below(4) : random.below(1 << 30) / 1e9;
    if (style == 1) llr = std::ldexp(llr, random.below(2 * widest + 50) - widest - 50);
    if (style == 2 && random.percent(20)) llr = ListDecoder<Llr>::kCertain;
    if (random.percent(wrong)) llr = -llr;
  }
  return llrs;
}

template <class Llr>
void check_frame(ListDecoder<Llr>& decoder, const SearchedCode& code, const std::vector<Llr>& llrs,
                 double budget, const std::vector<typename TextbookList<Llr>::Path>& expected) {
  const Decoded winner = decoder.decode(llrs.data(), budget);
  BOOST_REQUIRE_EQUAL(decoder.final_paths(), expected.size());
  const Limb* first_valid = nullptr;
  for (int rank = 0; rank < decoder.final_paths(); ++rank) {
    const Decoded path = decoder.final_path(rank);
    BOOST_REQUIRE_EQUAL(path.metric, expected[rank].metric);
    BOOST_REQUIRE(std::equal(expected[rank].u.begin(), expected[rank].u.end(), path.u));
    if (first_valid == nullptr && code.passes_late_checks(path.u)) first_valid = path.u;
  }
  const Limb* best = expected.empty() ? nullptr : decoder.final_path(0).u;
  BOOST_REQUIRE_EQUAL(winner.is_valid, first_valid != nullptr);
  BOOST_REQUIRE(winner.u == (winner.is_valid ? first_valid : best));
}

template <class Llr>
void check_against_textbook() {
  for (int seed = 0; seed < 300; ++seed) {
    BOOST_TEST_INFO_SCOPE("seed " << seed);
    Random random(seed);
    const SearchedCode code = random_searched_code(random);
    const int list_size = checked_list_size(code, 1 + random.below(code.size() > 64 ? 9 : 70));
    const Ties ties = random.percent(50) ? Ties::kFill : Ties::kDrop;
    const TextbookList<Llr> textbook(code, list_size, ties);
    std::vector<ListDecoder<Llr>> decoders;
    for (const auto& simd : simd_levels()) decoders.emplace_back(code, list_size, ties, simd);
    for (int frame = 0; frame < 2; ++frame) {
      const std::vector<Llr> llrs = random_llrs<Llr>(random, code.size());
      const auto full = textbook.decode(llrs, kNoBudget);
      const double listed = full[random.below(static_cast<int>(full.size()))].metric;
      const double budget = random.percent(70) ? listed : listed / 2;
      const auto pruned = textbook.decode(llrs, budget);
      for (ListDecoder<Llr>& decoder : decoders) {
        check_frame(decoder, code, llrs, budget, pruned);
        check_frame(decoder, code, llrs, kNoBudget, full);
      }
    }
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(list_decoder)

BOOST_AUTO_TEST_CASE(every_level_has_the_textbook_list_in_doubles) {
  check_against_textbook<double>();
}

BOOST_AUTO_TEST_CASE(every_level_has_the_textbook_list_in_floats) {
  check_against_textbook<float>();
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
