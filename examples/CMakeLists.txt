add_executable(example_coupling coupling.cc)
baht_warnings(example_coupling)
target_link_libraries(example_coupling PRIVATE baht::client)

add_executable(example_engine engine.cc)
baht_warnings(example_engine)
target_link_libraries(example_engine PRIVATE baht::core)
