find_package(absl CONFIG REQUIRED)
find_package(Boost 1.74 CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(Protobuf REQUIRED)
find_package(gRPC CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(spdlog CONFIG REQUIRED)
# Its CMake package would also ask for libcurl, which only pushing needs.
find_package(PkgConfig REQUIRED)
pkg_check_modules(prometheus REQUIRED IMPORTED_TARGET prometheus-cpp-pull prometheus-cpp-core)

# Each is a file in requests/analyses, and is served over gRPC and HTTP.
list(TRANSFORM baht_analyses REPLACE ".+" "requests/analyses/\\0.cc" OUTPUT_VARIABLE analyses)

add_library(baht_server STATIC
    address.cc call_gate.cc engine.cc flags.cc server.cc settings_file.cc status.cc
    admission/admission.cc admission/capacity.cc admission/process_resources.cc
    auth/access.cc auth/pem.cc auth/tls.cc
    grpc/health_check.cc grpc/reflection.cc grpc/service.cc
    http/answer.cc http/exchange.cc http/gateway.cc http/json_reader.cc http/json_writer.cc
    http/tls_context.cc http/upload.cc
    http/beast/handler_threads.cc http/beast/listener.cc http/beast/request_parser.cc
    http/beast/socket_connection.cc
    requests/analysis_rpc.cc requests/decode.cc requests/decode_sequence.cc
    requests/decode_system.cc requests/encode.cc requests/info.cc requests/reading.cc
    requests/unknown_fields.cc requests/wire.cc
    telemetry/log.cc telemetry/metrics.cc
    ${analyses})

# Most folders here are too small to repay reading the headers of gRPC and protobuf once each. So
# there are three translation units: Boost.Beast's, the requests' and the rest. This is deferred
# until after baht_compile_by_folder, whose groups it replaces.
function(baht_group_server_sources)
  get_target_property(sources baht_server SOURCES)
  get_target_property(base baht_server SOURCE_DIR)
  list(FILTER sources INCLUDE REGEX "^[a-z][a-z_/]*\\.cc$")
  foreach(source IN LISTS sources)
    set(group server)
    if(source MATCHES "(beast|requests)/")
      set(group ${CMAKE_MATCH_1})
    endif()
    set_source_files_properties("${base}/${source}" TARGET_DIRECTORY baht_server
                                PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()
cmake_language(DEFER DIRECTORY "${PROJECT_SOURCE_DIR}" CALL baht_group_server_sources)

# gRPC serves health itself, but keeps the messages from reflection and from clients.
find_path(GRPC_PROTO_DIR grpc/health/v1/health.proto PATH_SUFFIXES share/grpc-proto REQUIRED)
set(health "${CMAKE_CURRENT_BINARY_DIR}/grpc/health/v1/health.pb")
add_custom_command(OUTPUT "${health}.h" "${health}.cc"
                   COMMAND protobuf::protoc -I "${GRPC_PROTO_DIR}" --cpp_out . grpc/health/v1/health.proto
                   DEPENDS "${GRPC_PROTO_DIR}/grpc/health/v1/health.proto")
target_sources(baht_server PRIVATE "${health}.h" "${health}.cc")
target_include_directories(baht_server SYSTEM PRIVATE "${CMAKE_CURRENT_BINARY_DIR}")
# The web page is part of the program.
find_file(BAHT_CHART_JS chart.min.js PATH_SUFFIXES share/javascript/chart.js REQUIRED)
set(page
    api.js csv.js dom.js figures.js files.js icon.svg index.html main.js panels.js plot.js
    refusal.js scheduler.js settings.js style.css sweeps.js timeline.js units.js)
list(TRANSFORM page PREPEND "${CMAKE_CURRENT_SOURCE_DIR}/web/")
list(APPEND page "${BAHT_CHART_JS}")
add_custom_command(OUTPUT page.cc
                   COMMAND "${CMAKE_COMMAND}" "-DFILES=${page}" -DOUTPUT=page.cc
                           -P "${CMAKE_CURRENT_SOURCE_DIR}/http/embed.cmake"
                   DEPENDS ${page} http/embed.cmake VERBATIM)
target_sources(baht_server PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/page.cc")
set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/page.cc" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
baht_headers(baht_server server)
baht_list_analyses(baht_server)
baht_warnings(baht_server)
target_link_libraries(baht_server PUBLIC baht_core baht_proto
                      PRIVATE absl::strings absl::synchronization CLI11::CLI11 gRPC::grpc++_reflection
                              nlohmann_json::nlohmann_json OpenSSL::SSL Boost::headers
                              OpenSSL::Crypto PkgConfig::prometheus spdlog::spdlog)
target_compile_definitions(baht_server PRIVATE "BAHT_VERSION=\"${PROJECT_VERSION}\"")
# Boost.DateTime does not compile with Clang 19, and ThreadSanitizer rejects fences, which an event
# loop on one thread does not need.
target_compile_definitions(baht_server PRIVATE BOOST_ASIO_DISABLE_BOOST_DATE_TIME
                                               BOOST_ASIO_DISABLE_FENCED_BLOCK BOOST_ASIO_NO_DEPRECATED)
# CLI11 runs once, and takes far longer to optimise than that could save.
set_source_files_properties(flags.cc PROPERTIES COMPILE_OPTIONS -O0)

add_executable(baht_server_main main.cc)
set_target_properties(baht_server_main PROPERTIES OUTPUT_NAME baht-server)
baht_warnings(baht_server_main)

# Every command starts a private server, and a third of that time would go on loading some fifty
# shared libraries of gRPC, protobuf and Abseil. Their archives come first, which leaves those unused.
option(BAHT_STATIC_GRPC "Link gRPC into baht-server, where its archives are installed" ON)
get_target_property(grpc_library gRPC::grpc LOCATION)
cmake_path(GET grpc_library PARENT_PATH folder)
set(archives grpc++_reflection grpc++ grpc gpr upb address_sorting protobuf absl_base)
list(TRANSFORM archives REPLACE ".+" "${folder}/lib\\0.a")
file(GLOB installed ${archives})
list(REMOVE_ITEM archives ${installed})
if(BAHT_STATIC_GRPC AND NOT archives)
  file(GLOB abseil "${folder}/libabsl_*.a")
  pkg_check_modules(grpc_needs REQUIRED IMPORTED_TARGET libcares openssl re2 zlib)
  target_link_options(baht_server_main PRIVATE LINKER:--as-needed)
  target_link_libraries(baht_server_main PRIVATE -Wl,--start-group baht_server baht_proto ${installed}
                                                 ${abseil} -Wl,--end-group PkgConfig::grpc_needs)
else()
  target_link_libraries(baht_server_main PRIVATE baht_server)
endif()
