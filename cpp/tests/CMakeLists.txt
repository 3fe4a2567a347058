file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(polarspectrum_tests main.cpp ${test_sources})
target_include_directories(polarspectrum_tests PRIVATE . ../src)
target_link_libraries(polarspectrum_tests PRIVATE polarspectrum::polarspectrum)
polarspectrum_settings(polarspectrum_tests)
# The framework and the checks are slow to optimise, and the time goes in the library.
target_compile_options(polarspectrum_tests PRIVATE -O0)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
add_test(NAME core COMMAND polarspectrum_tests)
set_tests_properties(core PROPERTIES TIMEOUT 1200)

add_subdirectory(../examples examples)
