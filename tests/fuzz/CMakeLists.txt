# tools/fuzz builds and runs these; they need Clang.
if(NOT BAHT_BUILD_FUZZERS)
  return()
endif()

# Makes `fuzz_<name>` of <name>.cc, to start from the files in seeds/<name>.
# The remaining arguments are libraries to link.
function(baht_fuzzer name)
  add_executable(fuzz_${name} ${name}.cc)
  baht_warnings(fuzz_${name})
  target_include_directories(fuzz_${name} PRIVATE "${PROJECT_SOURCE_DIR}")
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  target_link_libraries(fuzz_${name} PRIVATE ${ARGN})
endfunction()

baht_fuzzer(notation baht_core)
baht_fuzzer(request baht_requests)
baht_fuzzer(sequence_file baht_core)
baht_fuzzer(system_file baht_core)
baht_fuzzer(units baht_units)

# The server's validation without its gRPC, which is slow to compile.
set(validation decode.cc decode_sequence.cc decode_system.cc plan.cc plan_sensing.cc
               unknown_fields.cc)
list(TRANSFORM validation PREPEND "${PROJECT_SOURCE_DIR}/server/")
add_library(baht_requests STATIC mutation.cc ${validation})
target_include_directories(
  baht_requests PUBLIC "${PROJECT_SOURCE_DIR}" "${PROJECT_BINARY_DIR}/include/server")
target_link_libraries(baht_requests PUBLIC baht_core baht_proto)
set_target_properties(baht_requests PROPERTIES UNITY_BUILD ON)

# The rest keeps the build short. Generated code is not under test, and no call is made.
target_compile_options(baht_proto PRIVATE -O0 -fno-sanitize=all)
set_source_files_properties("${PROJECT_BINARY_DIR}/proto/baht/v1/service.grpc.pb.cc"
                            TARGET_DIRECTORY baht_proto PROPERTIES HEADER_FILE_ONLY ON)
target_precompile_headers(baht_core PRIVATE <algorithm> <chrono> <cmath> <complex> <functional>
                          <optional> <stop_token> <string> <variant> <vector> <fmt/format.h>)
target_compile_options(baht_core PRIVATE "SHELL:-Xclang -fno-pch-timestamp"
                                         -Wno-deprecated-declarations)
# An -O3 would only slow the compiler.
set_source_files_properties(
  "${PROJECT_SOURCE_DIR}/core/model/grid.cc" "${PROJECT_SOURCE_DIR}/core/model/setup.cc"
  TARGET_DIRECTORY baht_core PROPERTIES COMPILE_OPTIONS "")
