find_package(CLI11 CONFIG REQUIRED)
find_package(spdlog CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "/main\\.cc$")
add_library(baht_server STATIC ${sources})
baht_headers(baht_server server)
baht_warnings(baht_server)
target_link_libraries(baht_server PUBLIC baht_core baht_proto PRIVATE spdlog::spdlog)

add_executable(baht_server_main main.cc)
set_target_properties(baht_server_main PROPERTIES OUTPUT_NAME baht-server)
baht_warnings(baht_server_main)
target_compile_definitions(baht_server_main PRIVATE "BAHT_VERSION=\"${PROJECT_VERSION}\"")
# CLI11 runs once, and takes far longer to optimise than that could save.
target_compile_options(baht_server_main PRIVATE -O0)
target_link_libraries(baht_server_main PRIVATE baht_server CLI11::CLI11)
