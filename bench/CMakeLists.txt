# The programs that bench/run times.
find_package(absl CONFIG REQUIRED)
find_package(benchmark CONFIG REQUIRED)
find_package(Eigen3 CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)

add_executable(kernel_bench kernel.cc peak.cc)
baht_warnings(kernel_bench)
target_include_directories(kernel_bench PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(kernel_bench PRIVATE baht_backend_headers benchmark::benchmark)

add_executable(engine_bench engine.cc)
baht_warnings(engine_bench)
target_link_libraries(engine_bench PRIVATE baht_core nlohmann_json::nlohmann_json)

add_executable(latency_bench latency.cc)
baht_warnings(latency_bench)
target_link_libraries(latency_bench PRIVATE baht_client absl::synchronization)
add_dependencies(latency_bench baht_server_main)
