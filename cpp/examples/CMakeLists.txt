# A project of its own that links the core, with no Python. The tests also build it.
cmake_minimum_required(VERSION 3.20)
project(polarspectrum_example LANGUAGES CXX)

if(NOT TARGET polarspectrum::polarspectrum)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
  endif()
  add_subdirectory(../.. polarspectrum)
endif()

add_executable(pac_spectrum pac_spectrum.cpp)
target_link_libraries(pac_spectrum PRIVATE polarspectrum::polarspectrum)

enable_testing()
add_test(NAME example_runs COMMAND pac_spectrum)
add_test(NAME example_counts COMMAND pac_spectrum)
set_tests_properties(example_runs example_counts PROPERTIES TIMEOUT 300)
# With a pattern CTest ignores the exit status, which is why the example runs twice.
set_tests_properties(example_counts PROPERTIES
  PASS_REGULAR_EXPRESSION "^A_0 = 1\nA_16 = 3120\nA_18 = 2696\n")
