add_executable(example_coupling coupling.cc)
baht_warnings(example_coupling)
target_link_libraries(example_coupling PRIVATE baht::client)
