// Boost.Test, header-only: this file compiles the framework, the others include unit_test.hpp.
#define BOOST_TEST_MODULE polarspectrum
#include <boost/test/included/unit_test.hpp>
