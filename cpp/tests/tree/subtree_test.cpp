#include "tree/search/subtree.hpp"

#include <boost/test/unit_test.hpp>
#include <set>

#include "brute_force.hpp"
#include "tree/tree_job.hpp"

namespace polarspectrum::testing {

BOOST_AUTO_TEST_SUITE(subtree)

BOOST_AUTO_TEST_CASE(halves_add_up_and_no_two_prefixes_measure_the_same) {
  constexpr int kSize = 8;
  std::set<BigInt> measures;
  for (int length = 1; length < kSize; ++length) {
    for (Limb bits = 0; bits < Limb{1} << length; ++bits) {
      const BigInt measure = Subtree{length, 0, {bits}}.measure(kSize);
      const Subtree zero{length + 1, 0, {bits}};
      const Subtree one{length + 1, 0, {bits | (Limb{1} << length)}};
      BOOST_TEST(zero.measure(kSize) + one.measure(kSize) == measure);
      BOOST_TEST((Subtree{length, 3, {bits}}.measure(kSize) == 8 * measure));
      BOOST_TEST(measures.insert(measure).second);
    }
  }
}

// Checkpoints hold both, so neither may change.
BOOST_AUTO_TEST_CASE(text_and_measure_are_as_documented) {
  BOOST_TEST(Subtree().text() == "0:0:");
  BOOST_TEST(Subtree().measure(8) == 65536);
  BOOST_TEST((Subtree{4, 0, {0b1010}}.text() == "4:0:a"));
  BOOST_TEST(Subtree::from_text("4:0:a", 8).measure(8) == 11 * 256);
  BOOST_TEST(Subtree::from_text("70:2:00000000000000001", 128).measure(128) == BigInt(65) << 118);
  for (const Part bad : {"", "8:0:", "4:65:", "3:0:a", "4:0:A", "4:0:11"}) {
    BOOST_CHECK_THROW(Subtree::from_text(bad, 8), std::invalid_argument);
  }
}

BOOST_AUTO_TEST_CASE(a_truncated_count_with_a_lost_or_doubled_part_is_refused) {
  TreeOptions slow;
  slow.ways.emplace();
  TreeJob job(polar_form(std::vector<int>(64, 1), 4), 24, slow);
  JobState begun = job.start();
  while (begun.parts.size() < 3) job.advance(begun, 0, 1);
  for (const int threads : {1, 3}) {
    for (const int lost : {0, 1}) {
      for (const int doubled : {0, 1}) {
        JobState state = begun;
        state.parts.insert(state.parts.end(), doubled, begun.parts[1]);
        state.parts.erase(state.parts.begin() + 2, state.parts.begin() + 2 + lost);
        job.advance(state, 1e9, threads);
        if (lost + doubled > 0) {
          BOOST_CHECK_THROW((void)job.finish(state), CoverageError);
        } else {
          BOOST_TEST(text(job.finish(state)) == "0:1 16:2604 24:291648 ");  // RM(2,6)
        }
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(threads_share_uneven_trees) {
  TreeOptions slow;
  slow.ways.emplace();
  slow.symmetry = false;
  for (int seed = 0; seed < 40; ++seed) {
    const Form form = random_form(seed, 8, 17);
    TreeJob job(form, form.length(), slow);
    JobState state = job.start();
    while (!state.parts.empty()) job.advance(state, 3e-3, 2 + (seed % 4));
    BOOST_REQUIRE_EQUAL(text(job.finish(state)), text(brute_force(form, form.length())));
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
