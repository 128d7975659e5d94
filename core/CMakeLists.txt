find_package(Eigen3 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)
find_package(NLopt CONFIG REQUIRED)
find_package(TBB CONFIG REQUIRED)
find_package(yaml-cpp CONFIG REQUIRED)
include("${PROJECT_SOURCE_DIR}/cmake/layers.cmake")

set(BAHT_LOOP_OPTIMISATION -O3)
# The kernels keep vectors in arrays and structs, which Highway allows only if their size is fixed.
set(skipped_simd HWY_SVE HWY_SVE2 HWY_SVE_256 HWY_SVE2_128 HWY_RVV)
if(BAHT_BUILD_FUZZERS)
  # Under the sanitizers two vector widths stand for the rest, and compiling takes longest.
  list(APPEND skipped_simd HWY_SSSE3 HWY_SSE4 HWY_AVX3 HWY_AVX3_DL)
  set(BAHT_LOOP_OPTIMISATION -O1)
endif()
list(JOIN skipped_simd "|" skipped_simd)

# What every layer but `base` is compiled with.
add_library(baht_layer_options INTERFACE)
# No contraction, so that a point's bits do not depend on which copy of a loop computes it.
# Complex products skip the C library's rescue of infinities: overflow is checked on the results.
target_compile_options(
  baht_layer_options INTERFACE -ffp-contract=off -fno-math-errno
                               "$<$<CXX_COMPILER_ID:GNU>:-fcx-fortran-rules;-Wno-psabi>")
target_compile_definitions(baht_layer_options INTERFACE BAHT_INSIDE_CORE
                                                        "HWY_DISABLED_TARGETS=(${skipped_simd})")

# Each may use only those before it.
foreach(layer IN ITEMS base numerics model formats compile run operators backends averaging analysis
                       design compat)
  add_subdirectory(${layer})
endforeach()

# All the layers as one library. Tests and benchmarks that look inside a backend link
# baht_backend_headers too.
add_library(baht_core STATIC)
add_library(baht::core ALIAS baht_core)
add_library(baht_backend_headers INTERFACE)
get_property(layers GLOBAL PROPERTY BAHT_LAYERS)
foreach(layer IN LISTS layers)
  target_sources(baht_core PRIVATE $<TARGET_OBJECTS:baht_${layer}>)
  get_target_property(folder baht_${layer} SOURCE_DIR)
  set(root "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include/layers/${layer}>")
  if(folder MATCHES "/backends/[^/]+$")
    target_include_directories(baht_backend_headers INTERFACE "${root}")
  else()
    target_include_directories(baht_core INTERFACE "${root}")
  endif()
endforeach()
target_link_libraries(baht_core PUBLIC baht_units PRIVATE Eigen3::Eigen hwy::hwy NLopt::nlopt TBB::tbb yaml-cpp)
target_link_libraries(baht_backend_headers INTERFACE baht_core Eigen3::Eigen hwy::hwy)
target_compile_definitions(baht_core INTERFACE "$<BUILD_INTERFACE:HWY_DISABLED_TARGETS=(${skipped_simd})>")
