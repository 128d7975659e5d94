# find_package(baht [COMPONENTS client core]) defines baht::client and baht::core.
# With no components named, it finds all that are installed.
include(CMakeFindDependencyMacro)

# A dependency's own search changes the current list folder.
set(_baht_folder "${CMAKE_CURRENT_LIST_DIR}")
foreach(_baht_part IN ITEMS client core)
  if(EXISTS "${_baht_folder}/baht-${_baht_part}.cmake"
     AND (NOT baht_FIND_COMPONENTS OR _baht_part IN_LIST baht_FIND_COMPONENTS))
    set(baht_${_baht_part}_FOUND TRUE)
  endif()
endforeach()

if(baht_client_FOUND)
  find_dependency(Protobuf)
  find_dependency(gRPC CONFIG)
  include("${_baht_folder}/baht-client.cmake")
endif()
if(baht_core_FOUND)
  foreach(_baht_library IN ITEMS Eigen3 fmt hwy NLopt TBB yaml-cpp)
    find_dependency(${_baht_library} CONFIG)
  endforeach()
  include("${_baht_folder}/baht-core.cmake")
endif()

foreach(_baht_part IN LISTS baht_FIND_COMPONENTS)
  if(baht_FIND_REQUIRED_${_baht_part} AND NOT baht_${_baht_part}_FOUND)
    set(baht_FOUND FALSE)
    set(baht_NOT_FOUND_MESSAGE "baht has no component ${_baht_part} here; it may have client and core")
  endif()
endforeach()
