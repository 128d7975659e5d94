find_package(benchmark CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)

add_executable(kernel_bench kernel.cc peak.cc ratios.cc)
baht_warnings(kernel_bench)
target_include_directories(kernel_bench PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(kernel_bench PRIVATE baht_core benchmark::benchmark hwy::hwy)

find_package(absl CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
add_executable(latency_bench latency.cc)
baht_warnings(latency_bench)
target_link_libraries(latency_bench PRIVATE baht_client absl::synchronization fmt::fmt)
add_dependencies(latency_bench baht_server_main)

add_executable(scaling_bench scaling.cc ratios.cc)
baht_warnings(scaling_bench)
target_include_directories(scaling_bench PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(scaling_bench PRIVATE baht_core benchmark::benchmark)
