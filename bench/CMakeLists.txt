find_package(benchmark CONFIG REQUIRED)
find_package(hwy CONFIG REQUIRED)

add_executable(kernel_bench kernel.cc peak.cc ratios.cc)
baht_warnings(kernel_bench)
target_include_directories(kernel_bench PRIVATE "${PROJECT_SOURCE_DIR}")
target_link_libraries(kernel_bench PRIVATE baht_core benchmark::benchmark hwy::hwy)
