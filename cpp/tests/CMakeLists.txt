file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(polarspectrum_tests main.cpp brute_force.cpp ${test_sources})
target_include_directories(polarspectrum_tests PRIVATE . ../src)
target_link_libraries(polarspectrum_tests PRIVATE polarspectrum::polarspectrum)
polarspectrum_settings(polarspectrum_tests)
# The framework and the checks are slow to optimise, and the time goes in the library and in
# brute force.
target_compile_options(polarspectrum_tests PRIVATE -O0)
set_source_files_properties(main.cpp brute_force.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_source_files_properties(brute_force.cpp PROPERTIES COMPILE_OPTIONS -O2)

# Each suite is a test of its own, so that CTest can run them side by side. One that speaks of
# threads gets that label, which is all that ThreadSanitizer needs to run.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${test_sources})
foreach(source IN LISTS test_sources)
  file(READ "${source}" text)
  string(REGEX MATCHALL "BOOST_[A-Z]+_TEST_(SUITE[(][a-z_]+|SUITE_END|CASE)" marks "${text}")
  if(NOT marks MATCHES "^[A-Z_]+[(]([a-z_]+)(;[A-Z_]+CASE)+;[A-Z_]+END$")
    message(FATAL_ERROR "${source} must have all its cases in one suite")
  endif()
  set(suite ${CMAKE_MATCH_1})
  add_test(NAME ${suite} COMMAND polarspectrum_tests --run_test=${suite})
  set_tests_properties(${suite} PROPERTIES TIMEOUT 1200)
  if(text MATCHES "thread")
    set_tests_properties(${suite} PROPERTIES LABELS threads)
  endif()
endforeach()

# A weak function in a wide level's objects could be linked into code that runs without that level.
if(POLARSPECTRUM_X86 AND CMAKE_BUILD_TYPE STREQUAL "Release")
  add_test(NAME wide_code_stays_private COMMAND "${CMAKE_NM}" -g ${kernel_objects}
    COMMAND_EXPAND_LISTS)
  set_tests_properties(wide_code_stays_private PROPERTIES FAIL_REGULAR_EXPRESSION " W ")
endif()

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)  # and not the example itself
  add_subdirectory(../examples examples)
endif()
