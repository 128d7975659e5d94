cmake_minimum_required(VERSION 3.25)
project(baht VERSION 1.0.0 LANGUAGES C CXX
        DESCRIPTION "What a pulse sequence really does, beyond average Hamiltonian theory")

option(BAHT_BUILD_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(BAHT_BUILD_BENCHMARKS "Build the benchmarks" ${PROJECT_IS_TOP_LEVEL})

include(cmake/targets.cmake)

add_subdirectory(proto)
add_subdirectory(core)
add_subdirectory(server)
add_subdirectory(client/cpp)
add_subdirectory(client/cli)
add_subdirectory(examples)
if(BAHT_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(BAHT_BUILD_BENCHMARKS)
  add_subdirectory(bench)
endif()
