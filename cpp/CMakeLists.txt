find_package(Threads REQUIRED)
if(POLARSPECTRUM_PYTHON)
  find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
else()
  find_package(Python QUIET COMPONENTS Interpreter)
endif()

# Boost's headers come from the Python package boost-headers, or else from the system.
if(Python_EXECUTABLE)
  execute_process(
    COMMAND "${Python_EXECUTABLE}" -c "import boost_headers; print(boost_headers.__path__[0])"
    OUTPUT_VARIABLE boost_package OUTPUT_STRIP_TRAILING_WHITESPACE ERROR_QUIET)
endif()
find_path(POLARSPECTRUM_BOOST_DIR boost/multiprecision/cpp_int.hpp
  HINTS "${boost_package}/include" REQUIRED)

# Most of the time of a build goes on the headers of Boost and pybind11, so files are compiled in
# batches. Tools that read compile commands still get them one by one.
function(polarspectrum_settings target)
  if(NOT CMAKE_EXPORT_COMPILE_COMMANDS)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
  endif()
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow
    $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage> $<$<BOOL:${POLARSPECTRUM_WERROR}>:-Werror>)
endfunction()

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER core_sources EXCLUDE REGEX "kernels/level.cpp$")
add_library(polarspectrum STATIC ${core_sources})
add_library(polarspectrum::polarspectrum ALIAS polarspectrum)
set_target_properties(polarspectrum PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_compile_features(polarspectrum PUBLIC cxx_std_17)
target_include_directories(polarspectrum PUBLIC include PRIVATE src)
target_include_directories(polarspectrum SYSTEM PUBLIC "${POLARSPECTRUM_BOOST_DIR}")
target_link_libraries(polarspectrum PUBLIC Threads::Threads)
polarspectrum_settings(polarspectrum)

# The kernels are compiled once per instruction set, and chosen at run time.
function(polarspectrum_kernels level)
  set(target polarspectrum_${level})
  add_library(${target} OBJECT src/kernels/level.cpp)
  set_target_properties(${target} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
  target_compile_features(${target} PRIVATE cxx_std_17)
  target_include_directories(${target} PRIVATE src)
  target_compile_definitions(${target} PRIVATE POLARSPECTRUM_LEVEL=${level}
    POLARSPECTRUM_LEVEL_${level} POLARSPECTRUM_LEVEL_NAME="${level}")
  # A fused multiply-add would round the noise differently on some processors.
  target_compile_options(${target} PRIVATE -ffp-contract=off ${ARGN})
  polarspectrum_settings(${target})
  target_sources(polarspectrum PRIVATE $<TARGET_OBJECTS:${target}>)
endfunction()

polarspectrum_kernels(baseline)
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__x86_64__ "" POLARSPECTRUM_X86)
if(POLARSPECTRUM_X86)
  set(avx2_flags -mavx2 -mbmi -mbmi2 -mpopcnt)
  polarspectrum_kernels(avx2 ${avx2_flags})
  polarspectrum_kernels(avx512 ${avx2_flags} -mavx512f -mavx512bw -mavx512dq -mavx512vl
    -mprefer-vector-width=256)
  target_compile_definitions(polarspectrum PRIVATE POLARSPECTRUM_X86_LEVELS)
endif()

if(POLARSPECTRUM_PYTHON)
  find_package(pybind11 CONFIG REQUIRED)
  file(GLOB binding_sources CONFIGURE_DEPENDS binding/*.cpp)
  pybind11_add_module(_core NO_EXTRAS ${binding_sources})
  target_link_libraries(_core PRIVATE polarspectrum)
  target_include_directories(_core PRIVATE src)
  # A name of our own keeps pybind11's types apart from other modules', since module.cpp changes them.
  target_compile_definitions(_core PRIVATE PYBIND11_COMPILER_TYPE="_polarspectrum")
  polarspectrum_settings(_core)
  install(TARGETS _core DESTINATION polarspectrum)
endif()

if(POLARSPECTRUM_TESTS)
  add_subdirectory(tests)
endif()
