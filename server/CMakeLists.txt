find_package(absl CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(Protobuf REQUIRED)
find_package(gRPC CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(spdlog CONFIG REQUIRED)
# Its CMake package would also ask for libcurl, which only pushing needs.
find_package(PkgConfig REQUIRED)
pkg_check_modules(prometheus REQUIRED IMPORTED_TARGET prometheus-cpp-pull prometheus-cpp-core)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "/main\\.cc$")
add_library(baht_server STATIC ${sources})
baht_headers(baht_server server)
baht_warnings(baht_server)
target_link_libraries(baht_server PUBLIC baht_core baht_proto
                      PRIVATE absl::strings absl::synchronization CLI11::CLI11 gRPC::grpc++_reflection
                              OpenSSL::Crypto PkgConfig::prometheus spdlog::spdlog)
set_source_files_properties(flags.cc service.cc PROPERTIES
                            COMPILE_DEFINITIONS "BAHT_VERSION=\"${PROJECT_VERSION}\"")
# CLI11 runs once, and takes far longer to optimise than that could save.
set_source_files_properties(flags.cc PROPERTIES COMPILE_OPTIONS -O0)

add_executable(baht_server_main main.cc)
set_target_properties(baht_server_main PROPERTIES OUTPUT_NAME baht-server)
baht_warnings(baht_server_main)
target_link_libraries(baht_server_main PRIVATE baht_server)
