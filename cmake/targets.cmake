# Settings shared by every target of this project.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

option(BAHT_WARNINGS_AS_ERRORS "Stop the build at a compiler warning" OFF)

# Turns on the project's warnings for `target`.
function(baht_warnings target)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wno-missing-field-initializers
                                           $<$<BOOL:${BAHT_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# Lets `target`, and whatever links it, include the current folder as "baht/<name>/...".
# Each folder has its own include root, so a layer cannot include one that it does not link.
function(baht_headers target name)
  set(root "${PROJECT_BINARY_DIR}/include/${name}")
  file(MAKE_DIRECTORY "${root}/baht")
  file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}" "${root}/baht/${name}" SYMBOLIC)
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${root}>")
  target_compile_features(${target} PUBLIC cxx_std_20)
endfunction()
