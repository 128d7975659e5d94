find_package(Eigen3 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)
find_package(NLopt CONFIG REQUIRED)
find_package(TBB CONFIG REQUIRED)
find_package(yaml-cpp CONFIG REQUIRED)

# The part that the command line shares: numbers with units, a file's bytes as text, and the
# wording of refusals.
add_library(baht_units STATIC formats/text.cc formats/units.cc model/error.cc model/stop.cc)
baht_headers(baht_units core)
baht_warnings(baht_units)
target_link_libraries(baht_units PUBLIC fmt::fmt)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "/(formats/text|formats/units|model/error|model/stop)\\.cc$")
add_library(baht_core STATIC ${sources})
add_library(baht::core ALIAS baht_core)
baht_warnings(baht_core)
# The folders under formats/ are small, so they share one translation unit. This is deferred until
# baht_compile_by_folder has given each a group of its own.
set(baht_format_sources ${sources})
list(FILTER baht_format_sources INCLUDE REGEX "/core/formats/")
set(baht_format_sources ${baht_format_sources} PARENT_SCOPE)
cmake_language(DEFER DIRECTORY "${PROJECT_SOURCE_DIR}" CALL set_source_files_properties
               ${baht_format_sources} TARGET_DIRECTORY baht_core PROPERTIES UNITY_GROUP formats)
# No contraction, so that a point's bits do not depend on which copy of a loop computes it.
# Complex products skip the C library's rescue of infinities: overflow is checked on the results.
target_compile_options(baht_core PRIVATE -ffp-contract=off -fno-math-errno
                                         "$<$<CXX_COMPILER_ID:GNU>:-fcx-fortran-rules;-Wno-psabi>")
target_link_libraries(baht_core PUBLIC baht_units PRIVATE Eigen3::Eigen hwy::hwy NLopt::nlopt TBB::tbb yaml-cpp)
# The kernels keep vectors in arrays and structs, which Highway allows only if their size is fixed.
set_property(TARGET baht_core PROPERTY SKIPPED_SIMD HWY_SVE HWY_SVE2 HWY_SVE_256 HWY_SVE2_128 HWY_RVV)
set(skipped "$<JOIN:$<TARGET_PROPERTY:baht_core,SKIPPED_SIMD>,|>")
target_compile_definitions(baht_core PUBLIC "$<BUILD_INTERFACE:HWY_DISABLED_TARGETS=(${skipped})>")
# These fill whole batches in plain loops, which -O2 leaves scalar.
set_source_files_properties(model/grid.cc model/setup.cc PROPERTIES COMPILE_OPTIONS -O3)
