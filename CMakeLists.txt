cmake_minimum_required(VERSION 3.20)
project(polarspectrum LANGUAGES CXX)

option(POLARSPECTRUM_PYTHON "Build the Python module" OFF)
option(POLARSPECTRUM_TESTS "Build the C++ tests" OFF)
option(POLARSPECTRUM_WERROR "Treat compiler warnings as errors" OFF)

if(NOT CMAKE_BUILD_TYPE AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

if(POLARSPECTRUM_TESTS)
  enable_testing()
endif()

add_subdirectory(cpp)
