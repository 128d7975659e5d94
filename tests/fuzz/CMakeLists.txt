# The sanitize preset builds these, and tools/fuzz runs them.
if(NOT BAHT_BUILD_FUZZERS)
  return()
endif()

# Makes `fuzz_<name>` of <name>.cc, to start from the files in seeds/<name>.
# The remaining arguments are libraries to link.
function(baht_fuzzer name)
  add_executable(fuzz_${name} ${name}.cc)
  baht_warnings(fuzz_${name})
  target_include_directories(fuzz_${name} PRIVATE "${PROJECT_SOURCE_DIR}")
  target_compile_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
endfunction()

baht_fuzzer(notation baht_core)
baht_fuzzer(request baht_server)
baht_fuzzer(sequence_file baht_core)
baht_fuzzer(system_file baht_core)
baht_fuzzer(units baht_units)

target_sources(fuzz_request PRIVATE mutation.cc)
set_target_properties(fuzz_request PROPERTIES UNITY_BUILD ON)

# The tests and the fuzzers share one build of the libraries.
get_property(layers GLOBAL PROPERTY BAHT_LAYERS)
list(TRANSFORM layers PREPEND baht_)
foreach(library IN LISTS layers ITEMS baht_server baht_units)
  target_compile_options(
    ${library} PRIVATE -fsanitize=fuzzer-no-link
                       "-fsanitize-coverage-ignorelist=${CMAKE_CURRENT_SOURCE_DIR}/unguided.txt")
endforeach()

# Only the core runs long enough to repay optimising.
target_compile_options(baht_layer_options INTERFACE -O1)
target_compile_options(baht_proto PRIVATE -fno-sanitize=undefined)
