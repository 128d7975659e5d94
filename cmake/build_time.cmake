# What keeps a build from nothing short.

baht_compile_by_folder(baht_server baht_client baht_cli baht_cli_text)

# These folders of the command line need the same large headers, so they share one unit.
foreach(target IN ITEMS baht_cli baht_cli_text)
  if(TARGET ${target})
    get_target_property(sources ${target} SOURCES)
    list(FILTER sources INCLUDE REGEX "^(commands|options|output)/")
    list(TRANSFORM sources PREPEND "${PROJECT_SOURCE_DIR}/client/cli/")
    set_source_files_properties(${sources} TARGET_DIRECTORY ${target} PROPERTIES UNITY_GROUP cli)
  endif()
endforeach()

# Every generated source has two private arrays of the same names, which the macros tell apart.
set_target_properties(
  baht_proto
  PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 UNITY_BUILD_UNIQUE_ID BAHT_SOURCE
             UNITY_BUILD_CODE_BEFORE_INCLUDE [[
#include <google/protobuf/generated_message_reflection.h>
#define BAHT_PASTE(a, b) a##b
#define BAHT_JOIN(a, b) BAHT_PASTE(a, b)
#define schemas BAHT_JOIN(schemas_, BAHT_SOURCE)
#define file_default_instances BAHT_JOIN(instances_, BAHT_SOURCE)]])
set_source_files_properties("${PROJECT_BINARY_DIR}/proto/baht/v1/service.grpc.pb.cc"
                            TARGET_DIRECTORY baht_proto PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# These only pass messages on.
target_compile_options(baht_proto PRIVATE $<$<CONFIG:Release>:-O1>)
if(TARGET baht_cli)
  target_compile_options(baht_cli PRIVATE $<$<CONFIG:Release>:-O1>)
endif()
