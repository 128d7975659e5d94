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

# Compiles each folder of these targets, where configured, as one translation unit, since most of a
# small file's time goes on its headers. Private names must therefore differ within a folder, or the
# compiler reports a redefinition. A source with compile options of its own stays apart.
function(baht_compile_by_folder)
  foreach(target IN LISTS ARGN)
    if(NOT TARGET ${target})
      continue()
    endif()
    set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
    # GCC takes an included source for a header, whose classes should hold no private types.
    target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
    get_target_property(sources ${target} SOURCES)
    get_target_property(base ${target} SOURCE_DIR)
    list(FILTER sources INCLUDE REGEX "\\.cc$")
    list(FILTER sources EXCLUDE REGEX "\\.pb\\.cc$")
    foreach(source IN LISTS sources)
      cmake_path(ABSOLUTE_PATH source BASE_DIRECTORY "${base}" NORMALIZE)
      # One that is generated later stays apart.
      if(NOT EXISTS "${source}")
        continue()
      endif()
      cmake_path(GET source PARENT_PATH folder)
      cmake_path(GET folder FILENAME group)
      set_source_files_properties("${source}" TARGET_DIRECTORY ${target}
                                  PROPERTIES UNITY_GROUP ${group})
    endforeach()
  endforeach()
endfunction()
