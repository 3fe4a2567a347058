#include "sparse/sparse_job.hpp"

#include <boost/test/unit_test.hpp>
#include <set>

#include "brute_force.hpp"
#include "code/elimination.hpp"
#include "code/related_forms.hpp"

namespace polarspectrum::testing {
namespace {

// The checks have their positions in reverse order.
Form form_with_checks(const BitMatrix& checks, const std::vector<int>& copies) {
  const Reduced reduced = reduced_echelon(checks);
  BitMatrix rows = reversed_checks(reduced.rows, reduced.pivots);
  for (int row = 0; row < rows.rows(); ++row) polar_transform(rows[row], rows.columns());
  return {rows, copies};
}

// Checks of up to 6 random positions, and a few dense ones. Some codes are rate matched.
Form random_sparse_form(int seed) {
  Random random(seed);
  const int size = 16 << random.below(3);
  BitMatrix checks(size - 2 - random.below(9), size);
  for (int row = 0; row < checks.rows(); ++row) {
    const int ones = row < seed % 4 ? size : 3 + random.below(4);
    for (int k = 0; k < ones; ++k) flip_bit(checks[row], random.below(size));
  }
  return form_with_checks(checks,
                          seed % 3 == 0 ? random_copies(random, size) : std::vector<int>(size, 1));
}

// Stops after every `stride` of work, and goes on from the parts. Returns the counts.
Counts in_pieces(const Job& job, Work stride, const WordSink& words) {
  const std::unique_ptr<Worker> worker = job.make_lister(words);
  std::vector<Part> parts{job.whole()};
  while (!parts.empty()) {
    const Part part = parts.back();
    parts.pop_back();
    worker->start(part);
    const std::size_t first = parts.size();
    for (const auto share : {Worker::Share::kSome, Worker::Share::kAll}) {
      worker->run(stride);
      worker->give(share, [&](Stratum) { return &parts.emplace_back(); });
    }
    BigInt rest = job.measure(part);
    for (std::size_t k = first; k < parts.size(); ++k) rest -= job.measure(parts[k]);
    BOOST_REQUIRE(rest >= 0);
  }
  return worker->take_counts();
}

void clear_punctured(const Form& form, std::vector<Limb>& x) {
  for (int j = 0; j < form.mother_length(); ++j) {
    if (form.copies()[j] == 0 && test_bit(x.data(), j)) flip_bit(x.data(), j);
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(sparse_job)

BOOST_AUTO_TEST_CASE(counts_and_lists_as_brute_force_does) {
  int counted = 0;
  for (int seed = 0; seed < 250; ++seed) {
    const Form form = seed % 5 == 0 ? random_form(seed, 4, 10) : random_sparse_form(seed);
    const auto checks = form.dimension() <= 13 ? sparse_checks_of(form) : nullptr;
    if (!checks) continue;
    ++counted;
    Random random(seed);
    const int w_end = random.below(std::min(form.length(), 24) + 1);
    std::vector<int> ones;
    std::vector<int> zeros;
    for (int j = 0; seed % 2 == 1 && j < form.mother_length(); ++j) {
      if (form.copies()[j] > 0 && random.percent(6)) (j % 2 == 0 ? ones : zeros).push_back(j);
    }
    Counts expected;
    std::multiset<std::vector<Limb>> words;
    for_each_word(form.rows(), [&](std::vector<Limb> x) {
      const auto is_one = [&](int j) { return test_bit(x.data(), j); };
      const int weight = sent_weight(x.data(), form.copies());
      if (weight > w_end || !std::all_of(ones.begin(), ones.end(), is_one) ||
          std::any_of(zeros.begin(), zeros.end(), is_one)) {
        return;
      }
      ++expected[weight];
      clear_punctured(form, x);
      if (weight > 0) words.insert(x);
    });

    SparseJob job(checks, w_end, ones, zeros);
    JobState state = job.start();
    job.advance(state, 100, 1 + (seed % 3));
    BOOST_TEST(text(job.finish(state)) == text(expected), "seed " << seed);
    std::multiset<std::vector<Limb>> listed;
    const auto list = [&](const Limb* x, int) { listed.emplace(x, x + form.rows().limbs()); };
    BOOST_TEST(text(in_pieces(job, 1 + random.below(3000), list)) == text(expected));
    BOOST_TEST((listed == words), "seed " << seed);
  }
  BOOST_TEST(counted > 120);
}

// Tanner's (155,64) code has d_min = 20, and 93 checks of five positions, two of them redundant.
BOOST_AUTO_TEST_CASE(finds_every_check_and_foresees_its_work) {
  BitMatrix sparse(93, 256);
  for (int row = 0; row < 93; ++row) {
    const int shift = std::vector<int>{1, 5, 25}[row / 31];
    for (int block = 0; block < 5; ++block) {
      flip_bit(sparse[row], 255 - (31 * block) - ((row + (shift << block)) % 31));
    }
  }
  std::vector<int> copies(256, kShortened);
  std::fill_n(copies.begin(), 155, 1);
  const auto checks = sparse_checks_of(form_with_checks(sparse, copies));
  BOOST_TEST_REQUIRE(checks->members.size() == 93U);

  SparseJob job(checks, 14);
  const double foreseen = job.forecast({job.whole()}, {1e7}).work;
  JobState state = job.start();
  job.advance(state, 100, 1);
  BOOST_TEST(text(job.finish(state)) == "0:1 ");
  const auto work = static_cast<double>(job.statistics()["work"]);
  BOOST_TEST(std::max(foreseen / work, work / foreseen) < 1.5);
}

BOOST_AUTO_TEST_CASE(refuses_what_is_no_part) {
  const SparseJob job(sparse_checks_of(polar_form(std::vector<int>(8, 1), 2)), 4, {0});
  for (const char* part : {"x", "1", "2.3", "16"}) {
    BOOST_CHECK_THROW(job.make_worker()->start(part), std::invalid_argument);
  }
  BOOST_CHECK_THROW((void)job.measure("1.1.1.1.1.1.1.1.1"), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
