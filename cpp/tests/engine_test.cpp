// Every path of the engine against brute force.

#include <boost/test/unit_test.hpp>
#include <set>

#include "brute_force.hpp"
#include "polarspectrum/search.hpp"

namespace polarspectrum::testing {
namespace {

constexpr int kCodes = 400;

int random_w_end(Random& random, const Form& form) {
  const int most = random.percent(60) ? form.distance_floor() + 8 : form.length();
  return random.percent(10) ? form.length() : random.below(std::min(most, form.length()) + 1);
}

// Small steps and lists push the work down to nodes of every size.
SearchOptions random_options(Random& random) {
  SearchOptions options;
  const std::vector<std::string> levels = simd_levels();
  options.simd = levels[random.below(static_cast<int>(levels.size()))];
  options.symmetry = random.percent(70);
  options.step_work = 50 << random.below(14);
  options.list_room = 2 << random.below(10);
  return options;
}

Counts count_with(const Form& form, int w_end, const SearchOptions& options,
                  const std::string& route = "direct") {
  Search search(form, w_end, route, options);
  return search.finish(search.begin(1e9, 1).counts);
}

void check_ways(const std::vector<std::string>& ways) {
  for (int seed = 0; seed < kCodes; ++seed) {
    const Form form = random_form(seed, 9, 13);
    Random random(seed);
    for (int round = 0; round < 3; ++round) {
      const int w_end = random_w_end(random, form);
      SearchOptions options = random_options(random);
      options.ways = ways;
      BOOST_TEST_INFO("seed " << seed << ", round " << round);
      BOOST_REQUIRE_EQUAL(text(count_with(form, w_end, options)), text(brute_force(form, w_end)));
    }
  }
}

}  // namespace

BOOST_AUTO_TEST_SUITE(engine)

BOOST_AUTO_TEST_CASE(splitting_alone) { check_ways({}); }
BOOST_AUTO_TEST_CASE(walk) { check_ways({"walk"}); }
BOOST_AUTO_TEST_CASE(solve) { check_ways({"solve"}); }
BOOST_AUTO_TEST_CASE(screen) {
  check_ways({"screen"});
  check_ways({"screen", "walk"});
}
BOOST_AUTO_TEST_CASE(match) { check_ways({"match"}); }
BOOST_AUTO_TEST_CASE(pairs) { check_ways({"pairs"}); }
BOOST_AUTO_TEST_CASE(dual) { check_ways({"dual"}); }
BOOST_AUTO_TEST_CASE(all_ways_with_the_cost_model) { check_ways(way_names()); }

BOOST_AUTO_TEST_CASE(every_route) {
  for (int seed = 0; seed < kCodes; ++seed) {
    const Form form = random_form(seed, 5, 16);
    Random random(seed);
    const int w_end = random_w_end(random, form);
    const bool repeats = *std::max_element(form.copies().begin(), form.copies().end()) > 1;
    for (const std::string route : {"direct-reversed", "dual", "dual-reversed"}) {
      BOOST_TEST_INFO("seed " << seed << ", route " << route);
      if (repeats && route[1] == 'u') {
        BOOST_CHECK_THROW(count_with(form, w_end, {}, route), std::invalid_argument);
      } else {
        BOOST_REQUIRE_EQUAL(text(count_with(form, w_end, {}, route)),
                            text(brute_force(form, w_end)));
      }
    }
  }
}

BOOST_AUTO_TEST_CASE(parts_add_up_under_changing_options) {
  int most_parts = 0;
  for (int seed = 0; seed < kCodes; ++seed) {
    const Form form = random_form(seed, 8, 15);
    Random random(seed);
    const int w_end = random_w_end(random, form);
    Search first(form, w_end, "direct", random_options(random));
    auto [counts, parts] = first.begin(0, 1);
    while (!parts.empty()) {
      most_parts = std::max(most_parts, static_cast<int>(parts.size()));
      std::swap(parts.back(), parts[random.below(static_cast<int>(parts.size()))]);
      Search next(form, w_end, "direct", random_options(random));
      const Search::Progress progress = next.advance(parts, random.percent(90) ? 0 : 1e-3, 1);
      for (const auto& [weight, count] : progress.counts) counts[weight] += count;
      parts = progress.parts;
    }
    BOOST_TEST_INFO("seed " << seed);
    BOOST_REQUIRE_EQUAL(text(first.finish(counts)), text(brute_force(form, w_end)));
  }
  BOOST_TEST(most_parts > 20);
}

BOOST_AUTO_TEST_CASE(threads_share_uneven_trees) {
  SearchOptions slow;
  slow.ways.emplace();
  slow.symmetry = false;
  for (int seed = 0; seed < 40; ++seed) {
    const Form form = random_form(seed, 8, 17);
    Search search(form, form.length(), "direct", slow);
    auto [counts, parts] = search.begin(3e-3, 2 + (seed % 4));
    while (!parts.empty()) {
      const Search::Progress progress = search.advance(parts, 3e-3, 2 + (seed % 3));
      for (const auto& [weight, count] : progress.counts) counts[weight] += count;
      parts = progress.parts;
    }
    BOOST_REQUIRE_EQUAL(text(search.finish(counts)), text(brute_force(form, form.length())));
  }
}

BOOST_AUTO_TEST_CASE(each_way_lists_each_word_once) {
  const std::vector<std::vector<std::string>> choices = {
      {}, {"walk"}, {"solve"}, {"match"}, {"screen", "walk"}, way_names()};
  for (int seed = 0; seed < 2 * kCodes; ++seed) {
    const Form form = random_form(seed, 9, 11);
    Random random(seed);
    const int w_end = random_w_end(random, form);
    std::multiset<std::vector<Word>> expected;
    for_each_word(form.rows(), [&](const std::vector<Word>& x) {
      const int weight = sent_weight(x.data(), form.copies());
      if (weight > 0 && weight <= w_end) expected.insert(x);
    });
    SearchOptions options = random_options(random);
    options.ways = choices[seed % choices.size()];
    WordStream stream(form, w_end, options);
    std::multiset<std::vector<Word>> listed;
    for (BitMatrix batch = stream.next_batch(); batch.rows() > 0; batch = stream.next_batch()) {
      for (int row = 0; row < batch.rows(); ++row) listed.emplace(batch[row], batch[row + 1]);
    }
    BOOST_TEST_INFO("seed " << seed);
    BOOST_REQUIRE(listed == expected);
  }
}

BOOST_AUTO_TEST_CASE(counts_split_by_first_bit) {
  for (int seed = 0; seed < kCodes; ++seed) {
    const Form form = random_form(seed, 8, 11);
    Random random(seed);
    const int w_end = random_w_end(random, form);
    std::map<int, Counts> expected;
    for_each_word(form.rows(), [&](std::vector<Word> x) {
      const int weight = sent_weight(x.data(), form.copies());
      polar_transform(x.data(), form.mother_length());
      if (weight > 0 && weight <= w_end)
        ++expected[first_bit(x.data(), form.rows().words())][weight];
    });
    BOOST_TEST_INFO("seed " << seed);
    BOOST_REQUIRE(counts_by_first_bit(form, w_end) == expected);
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
