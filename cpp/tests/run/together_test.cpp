#include "run/together.hpp"

#include <atomic>
#include <boost/test/unit_test.hpp>
#include <stdexcept>
#include <thread>

#include "polarspectrum/interrupt.hpp"

namespace polarspectrum::testing {

BOOST_AUTO_TEST_SUITE(together)

BOOST_AUTO_TEST_CASE(each_thread_works_once) {
  std::atomic<int> calls = 0;
  BOOST_CHECK_EQUAL(run_together(4, [&](const std::atomic<bool>&) { ++calls; }), 4);
  BOOST_CHECK_EQUAL(calls.load(), 4);
}

BOOST_AUTO_TEST_CASE(an_interrupt_ends_the_helpers_after_the_callers_own_work) {
  const std::thread::id caller = std::this_thread::get_id();
  const InterruptScope scope([] { throw std::range_error("interrupted"); });
  const auto work = [&](const std::atomic<bool>&) {
    while (std::this_thread::get_id() != caller) check_interrupt();
  };
  BOOST_CHECK_THROW(run_together(3, work), std::range_error);
}

BOOST_AUTO_TEST_CASE(the_caller_learns_that_a_helper_failed) {
  const std::thread::id caller = std::this_thread::get_id();
  const auto work = [&](const std::atomic<bool>& failed) {
    if (std::this_thread::get_id() != caller) throw std::range_error("failed");
    while (!failed) std::this_thread::yield();
  };
  BOOST_CHECK_THROW(run_together(2, work), std::range_error);
}

BOOST_AUTO_TEST_SUITE_END()

}  // namespace polarspectrum::testing
