#include "simd/dispatch.hpp"

#include <boost/test/unit_test.hpp>

#include "decode/kernels/table.hpp"
#include "sets/kernels/table.hpp"
#include "tree/kernels/table.hpp"

namespace polarspectrum::testing {

BOOST_AUTO_TEST_SUITE(dispatch)

BOOST_AUTO_TEST_CASE(a_name_picks_its_level_of_every_table_and_none_picks_the_best) {
  for (const std::string& level : simd_levels()) {
    BOOST_TEST(kernels_named<TreeKernels>(level).name == level);
    BOOST_TEST(kernels_named<SetsKernels>(level).name == level);
    BOOST_TEST(kernels_named<DecodeKernels>(level).name == level);
  }
  BOOST_TEST(kernels_named<TreeKernels>("").name == simd_levels().front());
  BOOST_TEST(simd_levels().back() == "baseline");
  BOOST_CHECK_THROW(simd_level_named("mmx"), std::invalid_argument);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
