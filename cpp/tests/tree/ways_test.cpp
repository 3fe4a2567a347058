// Every path of the tree search against brute force.

#include <boost/test/unit_test.hpp>
#include <set>

#include "brute_force.hpp"
#include "spectrum/word_stream.hpp"
#include "tree/symmetry/late_checks.hpp"
#include "tree/tree_job.hpp"

namespace polarspectrum::testing {
namespace {

using Names = std::vector<std::string>;
constexpr int kCodes = 400;
constexpr int kOften = 10;

// Small steps and lists push the work down to nodes of every size.
TreeOptions random_options(Random& random) {
  TreeOptions options;
  const Names levels = simd_levels();
  options.simd = levels[random.below(static_cast<int>(levels.size()))];
  options.symmetry = random.percent(70);
  options.step_work = 50 << random.below(14);
  options.list_room = 2 << random.below(10);
  return options;
}

// The ways that were allowed ran often and the others never, on every instruction set. A node that
// no way can take is split all the same.
void check_what_ran(Statistics ran, const Names& ways) {
  for (const std::string& way : way_names()) {
    BOOST_TEST_INFO(way << " ran " << ran[way] << " times");
    const bool allowed = std::count(ways.begin(), ways.end(), way) > 0;
    BOOST_TEST((allowed ? ran[way] > kOften : way == "split" || ran[way] == 0));
  }
  for (const std::string& level : simd_levels()) BOOST_TEST(ran[level] > kOften);
  BOOST_TEST(ran["visits"] > kOften);
}

// A nearly polar code whose last few information bits are sums of the others, as of a CRC.
Form form_with_late_checks(int seed) {
  for (Random random(seed);;) {
    const int size = 8 << random.below(6);
    std::vector<int> copies =
        random.percent(50) ? std::vector<int>(size, 1) : random_copies(random, size);
    std::vector<int> order(size);
    std::iota(order.rbegin(), order.rend(), 0);
    std::stable_sort(order.begin(), order.end(),
                     [](int a, int b) { return __builtin_popcount(a) > __builtin_popcount(b); });
    const int count = std::min(2 + random.below(10), size / 2);
    order.resize(std::min(count + 1 + random.below(16 - count), size));
    std::sort(order.begin(), order.end());
    BitMatrix rows(count, size);
    for (int row = 0; row < count; ++row) {
      flip_bit(rows[row], order[row]);
      for (auto bit = order.begin() + count; bit != order.end(); ++bit) {
        if (random.percent(50)) flip_bit(rows[row], *bit);
      }
    }
    if (Form form(rows, copies); has_late_checks(form)) return form;
  }
}

void check_counting(const Names& ways, const std::string& route = "direct") {
  Statistics ran;
  for (int seed = 0; seed < kCodes; ++seed) {
    const Form form = route == "orbits" ? form_with_late_checks(seed) : random_form(seed, 9, 13);
    const Counts all = brute_force(form, form.length());
    Random random(seed);
    for (int round = 0; round < 3; ++round) {
      const int w_end = random_w_end(random, form);
      RouteOptions options;
      options.tree = random_options(random);
      options.tree.ways = ways;
      const std::unique_ptr<Job> made = spectrum_job(form, w_end, route, options);
      Job& job = *made;
      JobState state = job.start();
      job.advance(state, 1e9, 1);
      BOOST_TEST_INFO("seed " << seed << ", round " << round);
      BOOST_REQUIRE_EQUAL(text(job.finish(state)), text({all.begin(), all.upper_bound(w_end)}));
      BOOST_REQUIRE(options.tree.symmetry || job.statistics()["pins"] == 0);
      for (const auto& [name, count] : job.statistics()) ran[name] += count;
    }
  }
  check_what_ran(ran, ways);
  BOOST_TEST(ran["pins"] > kOften);
}

void check_listing(const Names& ways) {
  Statistics ran;
  for (int seed = 0; seed < kCodes; ++seed) {
    const Form form = random_form(seed, 9, 11);
    Random random(seed);
    const int w_end = random_w_end(random, form);
    std::multiset<std::vector<Limb>> expected;
    for_each_word(form.rows(), [&](const std::vector<Limb>& x) {
      const int weight = sent_weight(x.data(), form.copies());
      if (weight > 0 && weight <= w_end) expected.insert(x);
    });
    RouteOptions options;
    options.tree = random_options(random);
    options.tree.ways = ways;
    const auto stream = WordStream::open(form, w_end, Method::kTree, 0, options);
    std::multiset<std::vector<Limb>> listed;
    while (!stream->is_finished()) {
      const BitMatrix batch = stream->next_batch();
      for (int row = 0; row < batch.rows(); ++row) listed.emplace(batch[row], batch[row + 1]);
    }
    BOOST_TEST_INFO("seed " << seed);
    BOOST_REQUIRE(listed == expected);
    stream->add_to(ran);
  }
  check_what_ran(ran, ways);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(tree)

BOOST_AUTO_TEST_CASE(splitting_alone) { check_counting({}); }
BOOST_AUTO_TEST_CASE(enumerate) { check_counting({"enumerate"}); }
BOOST_AUTO_TEST_CASE(solve) { check_counting({"solve"}); }
// The screen works on long lists, which another way has to make.
BOOST_AUTO_TEST_CASE(screen) { check_counting({"screen", "enumerate"}); }
// It tests single words after `enumerate`, and families too after `solve` and `match`.
BOOST_AUTO_TEST_CASE(lookahead) {
  check_counting({"lookahead", "enumerate"});
  check_counting({"lookahead", "solve", "match"});
  check_counting({"lookahead", "split", "solve", "match"});
}
BOOST_AUTO_TEST_CASE(match) { check_counting({"match"}); }
BOOST_AUTO_TEST_CASE(pairs) { check_counting({"pairs"}); }
BOOST_AUTO_TEST_CASE(dual_sum) { check_counting({"dual_sum"}); }
BOOST_AUTO_TEST_CASE(bases) { check_counting({"bases"}); }
BOOST_AUTO_TEST_CASE(all_ways_with_the_cost_model) {
  check_counting({"split", "screen", "enumerate", "solve", "match", "dual_sum", "bases"});
  check_counting({"split", "screen", "solve", "match", "dual_sum", "pairs"});
}

BOOST_AUTO_TEST_CASE(orbits_of_single_words) { check_counting({}, "orbits"); }
BOOST_AUTO_TEST_CASE(images) { check_counting({"images"}, "orbits"); }
BOOST_AUTO_TEST_CASE(orbits_with_the_cost_model) {
  check_counting({"split", "screen", "lookahead", "enumerate", "images"}, "orbits");
}

BOOST_AUTO_TEST_CASE(each_way_lists_each_word_once) {
  check_listing({});
  check_listing({"enumerate"});
  check_listing({"solve"});
  check_listing({"match"});
  check_listing({"screen", "enumerate"});
  check_listing({"lookahead", "solve", "match"});
  check_listing({"split", "screen", "enumerate", "solve", "match"});
}

BOOST_AUTO_TEST_CASE(parts_add_up_under_changing_options) {
  int most_parts = 0;
  for (int seed = 0; seed < kCodes; ++seed) {
    const Form form = random_form(seed, 8, 15);
    Random random(seed);
    const int w_end = random_w_end(random, form);
    const TreeJob first(form, w_end);
    JobState state = first.start();
    while (!state.parts.empty()) {
      const int parts = static_cast<int>(state.parts.size());
      most_parts = std::max(most_parts, parts);
      std::swap(state.parts.back(), state.parts[random.below(parts)]);
      const BigInt before = state.covered;
      TreeJob(form, w_end, random_options(random)).advance(state, random.percent(90) ? 0 : 1e-3, 1);
      BOOST_REQUIRE(state.covered >= before);
    }
    BOOST_TEST_INFO("seed " << seed);
    BOOST_REQUIRE_EQUAL(text(first.finish(state)), text(brute_force(form, w_end)));
  }
  BOOST_TEST(most_parts > 20);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
