file(GLOB test_sources CONFIGURE_DEPENDS *_test.cpp)
add_executable(polarspectrum_tests main.cpp ${test_sources})
target_include_directories(polarspectrum_tests PRIVATE ../src)
target_link_libraries(polarspectrum_tests PRIVATE polarspectrum::polarspectrum)
polarspectrum_warnings(polarspectrum_tests)
# The framework is slow to optimise and gains nothing from it.
set_source_files_properties(main.cpp PROPERTIES COMPILE_OPTIONS -O0)
add_test(NAME core COMMAND polarspectrum_tests)

add_subdirectory(../examples examples)
