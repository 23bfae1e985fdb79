# Builds the C++ aligner as a static library and, under scikit-build, the Python module `native`.
cmake_minimum_required(VERSION 3.18...3.31)
project(nwsw_kernel LANGUAGES CXX)

option(NWSW_WERROR "Treat compiler warnings as errors" OFF)

if(MSVC)
  message(FATAL_ERROR "The kernels need the vector extensions of GCC or Clang")
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(warnings -Wall -Wextra $<$<BOOL:${NWSW_WERROR}>:-Werror>)

file(GLOB route_sources CONFIGURE_DEPENDS batch/*.cpp long_pair/*.cpp short_in_long/*.cpp)
find_package(Threads REQUIRED)
add_library(aligner STATIC
    scheme.cpp traceback.cpp
    ${route_sources}
    simd/cpu_dispatch.cpp)
target_include_directories(aligner PUBLIC .)
target_compile_options(aligner PRIVATE ${warnings})
target_link_libraries(aligner PUBLIC Threads::Threads)

# Adds a SIMD build: the kernels in simd/, compiled with the flags of one instruction set.
function(add_build name)
  string(TOUPPER ${name} upper)
  add_library(build_${name} OBJECT simd/kernel_table.cpp)
  target_include_directories(build_${name} PRIVATE .)
  target_compile_definitions(build_${name} PRIVATE NWSW_BUILD=${name} NWSW_${upper})
  target_compile_options(build_${name} PRIVATE ${warnings} ${ARGN})
  target_sources(aligner PRIVATE $<TARGET_OBJECTS:build_${name}>)
  target_compile_definitions(aligner PRIVATE NWSW_HAS_${upper})
endfunction()

# Ask the compiler, not the host, so that cross builds get the right ones.
include(CheckCXXSymbolExists)
check_cxx_symbol_exists(__x86_64__ "" targets_x86_64)
check_cxx_symbol_exists(__aarch64__ "" targets_aarch64)
add_build(generic)
if(targets_x86_64)
  add_build(avx2 -mavx2)
  add_build(avx512 -mavx512bw -mavx512vl)
elseif(targets_aarch64)
  add_build(neon)
endif()

if(SKBUILD)
  find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
  find_package(nanobind CONFIG REQUIRED)
  nanobind_add_module(native NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS
    bindings.cpp rows/fields.cpp)
  target_compile_options(native PRIVATE ${warnings})
  target_link_libraries(native PRIVATE aligner)
  install(TARGETS native LIBRARY DESTINATION nwsw/_kernel)
endif()
