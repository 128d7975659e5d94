find_package(nlohmann_json CONFIG REQUIRED)

baht_test(end_to_end nlohmann_json::nlohmann_json)
add_dependencies(end_to_end_test baht_cli baht_server_main example_coupling)
target_compile_definitions(
  end_to_end_test
  PRIVATE BAHT_BUILT_PROGRAM="$<TARGET_FILE:baht_cli>"
          BAHT_BUILT_SERVER="$<TARGET_FILE:baht_server_main>"
          BAHT_BUILT_EXAMPLE="$<TARGET_FILE:example_coupling>"
          BAHT_CASES_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}/cases")
