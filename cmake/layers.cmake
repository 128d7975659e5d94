# Makes the target baht_NAME of one layer of the core.
#
#   baht_layer(NAME [USES layer...] [LINKS PUBLIC|PRIVATE library...] [INCLUDED_AS folder]
#              SOURCES file...)
#
# The layer gets an include root of its own, with a link to each listed file under
# baht/core/<its folder>. So a header that is not listed, or is in a layer that this one does not
# use, is not found. A layer can only use those that were made before it.
function(baht_layer name)
  cmake_parse_arguments(PARSE_ARGV 1 layer "" INCLUDED_AS "USES;LINKS;SOURCES")
  if(name STREQUAL base)
    # A library of its own, which is installed as baht::units.
    set(target baht_units)
    add_library(${target} STATIC ${layer_SOURCES})
    add_library(baht_base ALIAS ${target})
  else()
    set(target baht_${name})
    add_library(${target} OBJECT ${layer_SOURCES})
    target_link_libraries(${target} PRIVATE baht_layer_options)
    set_property(GLOBAL APPEND PROPERTY BAHT_LAYERS ${name})
  endif()
  baht_warnings(${target})
  target_compile_features(${target} PUBLIC cxx_std_20)
  foreach(used IN LISTS layer_USES)
    if(NOT TARGET baht_${used})
      message(FATAL_ERROR "The layer ${name} uses ${used}, which does not come before it.")
    endif()
    target_link_libraries(${target} PUBLIC baht_${used})
  endforeach()
  if(layer_LINKS)
    target_link_libraries(${target} ${layer_LINKS})
  endif()

  if(NOT layer_INCLUDED_AS)
    file(RELATIVE_PATH layer_INCLUDED_AS "${PROJECT_SOURCE_DIR}/core" "${CMAKE_CURRENT_SOURCE_DIR}")
  endif()
  set(root "${PROJECT_BINARY_DIR}/include/layers/${name}")
  file(REMOVE_RECURSE "${root}")
  target_include_directories(${target} PUBLIC "$<BUILD_INTERFACE:${root}>")
  foreach(source IN LISTS layer_SOURCES)
    cmake_path(SET link NORMALIZE "${root}/baht/core/${layer_INCLUDED_AS}/${source}")
    cmake_path(GET link PARENT_PATH folder)
    file(MAKE_DIRECTORY "${folder}")
    file(CREATE_LINK "${CMAKE_CURRENT_SOURCE_DIR}/${source}" "${link}" SYMBOLIC)
    # A Highway kernel includes itself once for each instruction set, so it stays apart.
    file(STRINGS "${source}" kernel REGEX "HWY_TARGET_INCLUDE" LIMIT_COUNT 1)
    if(kernel)
      set_source_files_properties("${source}" PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
    endif()
  endforeach()

  # One translation unit, since most of a small file's time goes on its headers. Private names must
  # therefore differ within a layer. GCC takes an included source for a header, whose classes should
  # hold no private types.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()
