#include "decode/received_frames.hpp"

#include <boost/test/unit_test.hpp>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <vector>

#include "brute_force.hpp"

namespace polarspectrum::testing {
namespace {

struct SomeFrames {
  static constexpr int kSize = 64;
  static constexpr int kFrames = 1000;

  SomeFrames() : llrs(kFrames * kSize) {
    for (double& llr : llrs) llr = random.below(1000) - 300;
  }

  [[nodiscard]] DecodedFrames decode(int frames, int threads) const {
    std::vector<int> sent(kSize);
    std::iota(sent.begin(), sent.end(), 0);
    const auto* bytes = reinterpret_cast<const char*>(llrs.data());
    return decode_frames(code,
                         {{bytes, sizeof(double) * kSize * frames}, sent, 8, true, threads, ""});
  }

  Random random{1};
  SearchedCode code{random_rows(random, kSize, 30), BitMatrix(0, kSize),
                    std::vector<int>(kSize, 1)};
  std::vector<double> llrs;
};

}  // namespace

BOOST_FIXTURE_TEST_SUITE(received_frames, SomeFrames)

BOOST_AUTO_TEST_CASE(threads_give_the_lists_of_one) {
  const DecodedFrames alone = decode(kFrames, 1);
  const DecodedFrames shared = decode(kFrames, 3);
  BOOST_CHECK_EQUAL(alone.threads, 1);
  BOOST_CHECK_EQUAL(shared.threads, 3);
  BOOST_CHECK(alone.messages == shared.messages);
  BOOST_CHECK(alone.metrics == shared.metrics);
}

BOOST_AUTO_TEST_CASE(a_small_batch_takes_one_thread) {
  BOOST_CHECK_EQUAL(decode(50, 3).threads, 1);
}

BOOST_AUTO_TEST_CASE(an_error_on_any_thread_is_the_error_of_the_call) {
  for (int frame = 0; frame < kFrames; frame += 111) {
    llrs[frame * kSize] = std::numeric_limits<double>::quiet_NaN();
    BOOST_CHECK_THROW(static_cast<void>(decode(kFrames, 3)), std::invalid_argument);
    llrs[frame * kSize] = 0;
  }
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
