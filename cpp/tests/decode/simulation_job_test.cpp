#include "decode/simulation_job.hpp"

#include <algorithm>
#include <boost/test/unit_test.hpp>
#include <cmath>
#include <map>

#include "brute_force.hpp"
#include "simd/dispatch.hpp"

namespace polarspectrum::testing {
namespace {

// Some of the rows stand for a CRC's.
std::shared_ptr<const Segment> random_segment(Random& random, int most_log_size) {
  const int size = 1 << std::max(random.below(most_log_size + 1), random.below(most_log_size + 1));
  const BitMatrix rows = random_rows(random, size, 1 + random.below(size));
  const int checks = random.percent(40) ? random.below(std::min(rows.rows(), 20)) : 0;
  BitMatrix message(0, size);
  BitMatrix crc(0, size);
  for (int row = 0; row < rows.rows(); ++row) {
    std::copy_n(rows[row], rows.limbs(), (row < checks ? crc : message).add_row());
  }
  return std::make_shared<Segment>(
      SearchedCode(message, crc, random_copies(random, size), random.percent(30)));
}

// With the Reed-Muller profile.
BitMatrix pac_rows(int size, int least_ones) {
  BitMatrix rows(0, size);
  for (int i = 0; i < size; ++i) {
    if (__builtin_popcount(i) < least_ones) continue;
    Limb* row = rows.add_row();
    for (const int delay : {0, 2, 3, 5, 6}) {
      if (i + delay < size) flip_bit(row, i + delay);
    }
  }
  return rows;
}

Counts counts_of(const Simulation& simulation, int threads, Statistics& statistics) {
  const std::unique_ptr<Job> job = simulation_job(simulation);
  JobState state = job->start();
  while (!state.parts.empty()) job->advance(state, 0.01, threads);
  for (const auto& [name, count] : job->statistics()) statistics[name] += count;
  return job->finish(state);
}

}  // namespace

BOOST_AUTO_TEST_SUITE(simulations)

BOOST_AUTO_TEST_CASE(the_shortcut_and_the_plain_decoder_agree_on_each_frame) {
  const std::vector<std::string> levels = simd_levels();
  const std::vector<int> list_sizes{1, 2, 3, 4, 7, 8, 16, 25, 32, 33, 70};
  Statistics statistics;
  for (int seed = 0; seed < 125; ++seed) {
    Random random(seed);
    Simulation simulation;
    simulation.segments = {random_segment(random, 7)};
    if (random.percent(15)) simulation.segments.push_back(random_segment(random, 5));
    simulation.list_size = list_sizes[random.below(static_cast<int>(list_sizes.size()))];
    simulation.sigma = 0.35 + (0.01 * random.below(70));
    simulation.stream = seed;
    simulation.first = random.below(100);
    simulation.end = simulation.first + 1 + random.below(60);
    simulation.bin_frames = 1;
    if (seed % 3 != 0)
      simulation.crc_paths =
          1 + random.below(1 + random.below(static_cast<int>(simulation.list_size)));
    simulation.has_shortcut = false;
    Statistics ignored;
    const std::string plain = text(counts_of(simulation, 1, ignored));
    simulation.has_shortcut = true;
    for (const std::string& level : levels) {
      simulation.simd = level;
      simulation.least_width = 1 << random.below(7);
      BOOST_TEST_INFO("seed " << seed << ", " << level);
      BOOST_TEST(text(counts_of(simulation, 1 + random.below(2), statistics)) == plain);
    }
  }
  for (const char* path :
       {"sent path", "width 2", "width 4", "width 8", "width 16", "width 32", "rows"}) {
    BOOST_TEST(statistics[path] > 10, path);
  }
}

// A seed must give the same figures on every machine and in every release.
BOOST_AUTO_TEST_CASE(the_noise_is_pinned) {
  const Channel channel({1, 0, 3, kShortened, 1, 1, 1, 1}, 0.8, 5);
  for (const std::string& level : simd_levels()) {
    std::uint64_t hash = 0;
    std::vector<LaneRow> llrs(8);
    for (Frame first = 0; first < 32000; first += kRowLanes) {
      channel.draw(kernels_named<DecodeKernels>(level), first, llrs.data());
      for (const LaneRow& row : llrs) {
        for (const std::int16_t llr : row.lane) hash = split_mix(hash, llr);
      }
    }
    BOOST_TEST(hash == 10499732831609001128U, level << ": " << hash);
  }
}

BOOST_AUTO_TEST_CASE(llrs_of_any_size_are_rounded_to_the_nearest_that_a_lane_holds) {
  const std::vector<float> mean{0.5F, -1.5F, 32767, -32767, 0, 0, 0, 0, 0};
  const std::vector<float> deviation{0, 0, 1, 1, 3, 3e4F, 4e6F, 2e7F, 1e25F};
  const int size = static_cast<int>(mean.size());
  for (const std::string& level : simd_levels()) {
    std::vector<LaneRow> llrs(size);
    std::vector<float> exact(size * kRowLanes);
    NoiseOrder order{size, mean.data(), deviation.data(), {}, llrs.data(), exact.data()};
    for (int k = 0; k < 2 * kRowLanes; ++k) order.state[k % 4][k / 4] = split_mix(1, k);
    kernels_named<DecodeKernels>(level).draw_llrs(order);
    for (int k = 0; k < size * kRowLanes; ++k) {
      const float nearest = std::nearbyint(std::clamp<float>(exact[k], -kSaturated, kSaturated));
      BOOST_TEST(llrs[k / kRowLanes].lane[k % kRowLanes] == nearest, level << ": " << exact[k]);
    }
  }
}

// The plain decoder would make up for kernels that gave up too often, so no figure shows that.
BOOST_AUTO_TEST_CASE(the_frames_that_each_width_settles_are_pinned) {
  Simulation simulation;
  simulation.segments = {std::make_shared<Segment>(
      SearchedCode(pac_rows(128, 4), BitMatrix(0, 128), std::vector<int>(128, 1)))};
  simulation.list_size = 70;
  simulation.sigma = 0.7;
  simulation.end = 4000;
  const std::map<std::string, int> pinned{{"sent path", 1906}, {"width 2", 107},  {"width 4", 1417},
                                          {"width 8", 57},     {"width 16", 333}, {"width 32", 116},
                                          {"rows", 64},        {"plain", 0}};
  for (const std::string& level : simd_levels()) {
    simulation.simd = level;
    const std::unique_ptr<Job> job = simulation_job(simulation);
    const std::unique_ptr<Worker> worker = job->make_worker();
    worker->start(job->whole());
    while (worker->run(1000000) > 0) continue;
    worker->take_counts();
    Statistics statistics;
    worker->add_to(statistics);
    for (const auto& [path, frames] : pinned) {
      BOOST_TEST(statistics[path] == frames, level << ", " << path << ": " << statistics[path]);
    }
  }
}

// The figures are those of x86-64, and the builds for other processors and systems must match them.
BOOST_AUTO_TEST_CASE(whole_simulations_on_threads_are_pinned) {
  std::vector<int> copies(128, 1);
  copies[0] = copies[64] = 0;
  copies[5] = 2;
  copies[127] = kShortened;
  Simulation simulation;
  simulation.segments = {
      std::make_shared<Segment>(SearchedCode(pac_rows(128, 4), BitMatrix(0, 128), copies))};
  simulation.sigma = 0.8;
  simulation.stream = 7;
  simulation.end = 2000;
  const std::map<int, std::string> pinned{{1, "0:828 1:24818 2:828 3:3 "},
                                          {8, "0:133 1:3940 2:133 3:9 "},
                                          {40, "0:42 1:1288 2:42 3:19 "}};
  for (const auto& [list_size, figures] : pinned) {
    simulation.list_size = list_size;
    for (const std::string& level : simd_levels()) {
      simulation.simd = level;
      Statistics ignored;
      BOOST_TEST_INFO("list size " << list_size << ", " << level);
      BOOST_TEST(text(counts_of(simulation, 2, ignored)) == figures);
    }
  }
}

BOOST_AUTO_TEST_CASE(a_convolution_needs_one_word_of_state) {
  constexpr int kSize = 1024;
  const Segment segment(
      SearchedCode(pac_rows(kSize, 5), BitMatrix(0, kSize), std::vector<int>(kSize, 1)));
  BOOST_TEST(segment.tables.tree().state_words == 1);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
