# The service's streaming calls are the one list of analyses. The server and the command line need a
# file named after each, and the C++ client gets its methods' bodies.

set(baht_service "${PROJECT_SOURCE_DIR}/proto/baht/v1/service.proto")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${baht_service}")
file(STRINGS "${baht_service}" baht_rpcs REGEX "^  rpc .* returns \\(stream ")
list(TRANSFORM baht_rpcs REPLACE "^  rpc ([A-Za-z]+).*" "\\1")
list(SORT baht_rpcs)
list(TRANSFORM baht_rpcs TOLOWER OUTPUT_VARIABLE baht_analyses)

# Lets `target` include "analyses.inc", which has a line BAHT_ANALYSIS(coupling, Coupling) for each.
function(baht_list_analyses target)
  set(lines "")
  foreach(name rpc IN ZIP_LISTS baht_analyses baht_rpcs)
    string(APPEND lines "BAHT_ANALYSIS(${name}, ${rpc})\n")
  endforeach()
  file(CONFIGURE OUTPUT "${PROJECT_BINARY_DIR}/include/analyses/analyses.inc" CONTENT "${lines}")
  target_include_directories(${target} SYSTEM PRIVATE "${PROJECT_BINARY_DIR}/include/analyses")
endfunction()
