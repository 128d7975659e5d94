find_package(nlohmann_json CONFIG REQUIRED)

baht_test(server baht_server nlohmann_json::nlohmann_json)
target_sources(server_test PRIVATE ../end_to_end/process.cc)
add_dependencies(server_test baht_server_main)
target_compile_definitions(server_test PRIVATE BAHT_BUILT_PROGRAM="$<TARGET_FILE:baht_cli>"
                                               BAHT_BUILT_SERVER="$<TARGET_FILE:baht_server_main>")
target_compile_definitions(server_test PRIVATE BAHT_CHART_JS="${BAHT_CHART_JS}")
