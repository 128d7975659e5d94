find_package(absl CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(Protobuf REQUIRED)
find_package(gRPC CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(spdlog CONFIG REQUIRED)
# Its CMake package would also ask for libcurl, which only pushing needs.
find_package(PkgConfig REQUIRED)
pkg_check_modules(prometheus REQUIRED IMPORTED_TARGET prometheus-cpp-pull prometheus-cpp-core)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)

file(GLOB sources CONFIGURE_DEPENDS *.cc http/*.cc)
list(FILTER sources EXCLUDE REGEX "/main\\.cc$")
add_library(baht_server STATIC ${sources})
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
file(GLOB page CONFIGURE_DEPENDS web/*.html web/*.js web/*.css web/*.svg)
list(APPEND page "${BAHT_CHART_JS}")
add_custom_command(OUTPUT page.cc
                   COMMAND "${CMAKE_COMMAND}" "-DFILES=${page}" -DOUTPUT=page.cc
                           -P "${CMAKE_CURRENT_SOURCE_DIR}/http/embed.cmake"
                   DEPENDS ${page} http/embed.cmake VERBATIM)
target_sources(baht_server PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/page.cc")
set_source_files_properties("${CMAKE_CURRENT_BINARY_DIR}/page.cc" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
baht_headers(baht_server server)
baht_warnings(baht_server)
target_link_libraries(baht_server PUBLIC baht_core baht_proto
                      PRIVATE absl::strings absl::synchronization CLI11::CLI11 gRPC::grpc++_reflection
                              nlohmann_json::nlohmann_json OpenSSL::SSL PkgConfig::httplib
                              OpenSSL::Crypto PkgConfig::prometheus spdlog::spdlog)
target_compile_definitions(baht_server PRIVATE "BAHT_VERSION=\"${PROJECT_VERSION}\"")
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
