if(MSVC)
  message(FATAL_ERROR "polarspectrum needs the vector types and 128-bit integers of GCC or Clang. "
    "On Windows, build with MinGW-w64: see docs/install.md.")
endif()

find_package(Threads REQUIRED)
if(POLARSPECTRUM_PYTHON)
  find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)
else()
  find_package(Python QUIET COMPONENTS Interpreter)
endif()

include(boost.cmake)

# Most of the time of a build goes on the headers of Boost and pybind11, so files are compiled in
# batches. Tools that read compile commands get them one by one, unless CMAKE_UNITY_BUILD is set.
function(polarspectrum_settings target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD_BATCH_SIZE 16)
  if(NOT CMAKE_EXPORT_COMPILE_COMMANDS)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON)
  endif()
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow
    $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage> $<$<BOOL:${POLARSPECTRUM_WERROR}>:-Werror>)
  # A fused multiply-add would round noise and designs differently on some processors.
  target_compile_options(${target} PRIVATE -ffp-contract=off)
  if(MINGW)
    target_compile_options(${target} PRIVATE -Wa,-mbig-obj)
    # Windows would not find the compiler's own libraries.
    target_link_options(${target} PUBLIC -static)
  endif()
endfunction()

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS src/*.cpp)
file(GLOB kernel_sources CONFIGURE_DEPENDS src/*/kernels/*.cpp)
list(REMOVE_ITEM core_sources ${kernel_sources})
add_library(polarspectrum STATIC ${core_sources})
add_library(polarspectrum::polarspectrum ALIAS polarspectrum)
set_target_properties(polarspectrum PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_compile_features(polarspectrum PUBLIC cxx_std_17)
target_include_directories(polarspectrum PUBLIC include PRIVATE src)
target_include_directories(polarspectrum SYSTEM PUBLIC "${boost_folder}")
target_link_libraries(polarspectrum PUBLIC Threads::Threads)
polarspectrum_settings(polarspectrum)

# Each folder's kernels are compiled once for each SimdLevel, and chosen at run time.
function(polarspectrum_kernels level enumerator)
  set(target polarspectrum_${level})
  add_library(${target} OBJECT ${kernel_sources})
  set_target_properties(${target} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
  target_compile_features(${target} PRIVATE cxx_std_17)
  target_include_directories(${target} PRIVATE src)
  target_compile_definitions(${target} PRIVATE POLARSPECTRUM_LEVEL=${enumerator}
    POLARSPECTRUM_LEVEL_${level} POLARSPECTRUM_LEVEL_NAME="${level}")
  target_compile_options(${target} PRIVATE ${ARGN})
  polarspectrum_settings(${target})
  target_sources(polarspectrum PRIVATE $<TARGET_OBJECTS:${target}>)
  set(widest_level ${enumerator} PARENT_SCOPE)
  set(kernel_objects ${kernel_objects} $<TARGET_OBJECTS:${target}> PARENT_SCOPE)
endfunction()

set(POLARSPECTRUM_SIMD avx512 CACHE STRING "The widest kernels to compile for x86-64")
if(NOT POLARSPECTRUM_SIMD MATCHES "^(baseline|sse4|avx2|avx512)$")
  message(FATAL_ERROR
    "POLARSPECTRUM_SIMD must be baseline, sse4, avx2 or avx512, not '${POLARSPECTRUM_SIMD}'")
endif()
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__x86_64__ "" POLARSPECTRUM_X86)
set(baseline_flags "")
if(NOT POLARSPECTRUM_X86 AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # For arm64, GCC 12 reaches its usual limit early, and then calls a function to add two rows.
  set(baseline_flags --param=inline-unit-growth=400)
endif()
polarspectrum_kernels(baseline kBaseline ${baseline_flags})
if(POLARSPECTRUM_X86 AND NOT POLARSPECTRUM_SIMD STREQUAL "baseline")
  polarspectrum_kernels(sse4 kSse4 -msse4.2 -mpopcnt)
endif()
if(POLARSPECTRUM_X86 AND POLARSPECTRUM_SIMD MATCHES "^avx")
  set(avx2_flags -mavx2 -mbmi -mbmi2 -mpopcnt)
  if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    # GCC takes the stack of Windows to be aligned for wide vectors, and it is not (GCC bug 54412).
    list(APPEND avx2_flags -Wa,-muse-unaligned-vector-move)
  endif()
  polarspectrum_kernels(avx2 kAvx2 ${avx2_flags})
  if(POLARSPECTRUM_SIMD STREQUAL "avx512")
    polarspectrum_kernels(avx512 kAvx512 ${avx2_flags} -mavx512f -mavx512bw -mavx512dq -mavx512vl
      -mprefer-vector-width=256)
  endif()
endif()
target_compile_definitions(polarspectrum PUBLIC POLARSPECTRUM_WIDEST_LEVEL=${widest_level})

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
  install(DIRECTORY ../matlab DESTINATION polarspectrum FILES_MATCHING PATTERN "*.m")
endif()

if(POLARSPECTRUM_TESTS)
  add_subdirectory(tests)
endif()
