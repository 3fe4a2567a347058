#pragma once

#include <boost/multiprecision/cpp_int.hpp>
#include <map>

namespace polarspectrum {

using BigInt = boost::multiprecision::cpp_int;

// Weight to number of words. Only nonzero counts are present.
using Counts = std::map<int, BigInt>;

}  // namespace polarspectrum
