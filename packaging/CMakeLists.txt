# What `cmake --install` and `cpack` deliver: the programs, and the libraries as a CMake package.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(config_folder "${CMAKE_INSTALL_LIBDIR}/cmake/baht")

# Exports targets as baht::NAME, in a file of their own so that a user needs only that part's libraries.
function(baht_export part)
  foreach(name IN LISTS ARGN)
    set_target_properties(baht_${name} PROPERTIES EXPORT_NAME ${name})
    install(TARGETS baht_${name} EXPORT baht-${part} COMPONENT dev
            INCLUDES DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")
  endforeach()
  install(EXPORT baht-${part} NAMESPACE baht:: DESTINATION "${config_folder}" COMPONENT dev)
endfunction()

baht_export(client client proto)
foreach(name IN ITEMS client error options table)
  install(FILES "${PROJECT_SOURCE_DIR}/client/cpp/${name}.h"
          DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/baht/client" COMPONENT dev)
endforeach()
install(DIRECTORY "${PROJECT_BINARY_DIR}/proto/baht" "${PROJECT_SOURCE_DIR}/proto/baht"
        DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}" COMPONENT dev
        FILES_MATCHING PATTERN "*.h" PATTERN "*.proto")
if(BAHT_BUILD_CORE)
  baht_export(core core units)
  include(core-headers.cmake)
endif()
write_basic_package_version_file(baht-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES baht-config.cmake "${CMAKE_CURRENT_BINARY_DIR}/baht-config-version.cmake"
        DESTINATION "${config_folder}" COMPONENT dev)

if(NOT BAHT_BUILD_PROGRAMS)
  return()
endif()

install(TARGETS baht_cli baht_server_main COMPONENT programs)
install(FILES baht-server.service DESTINATION lib/systemd/system COMPONENT programs)
install(FILES completion.bash RENAME baht
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" COMPONENT programs)
install(FILES completion.bash RENAME baht-server
        DESTINATION "${CMAKE_INSTALL_DATADIR}/bash-completion/completions" COMPONENT programs)
install(DIRECTORY "${PROJECT_SOURCE_DIR}/docs" "${PROJECT_SOURCE_DIR}/examples" TYPE DOC
        COMPONENT programs PATTERN CMakeLists.txt EXCLUDE PATTERN __pycache__ EXCLUDE)
install(FILES "${PROJECT_SOURCE_DIR}/README.md" TYPE DOC COMPONENT programs)

# These are built into the programs.
foreach(library IN ITEMS libabsl-dev libboost1.74-dev libcli11-dev libeigen3-dev libgrpc++-dev
                         libjs-chart.js libprotobuf-dev libutfcpp-dev nlohmann-json3-dev)
  file(REAL_PATH "/usr/share/doc/${library}/copyright" notice)
  install(FILES "${notice}" RENAME ${library} DESTINATION "${CMAKE_INSTALL_DOCDIR}/licences"
          COMPONENT programs OPTIONAL)
endforeach()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The baht project")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_NAME baht)
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_SHLIBDEPS ON)
# OpenBLAS is loaded on first use, so the binaries do not name it.
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_DEPENDS libopenblas0-pthread)
set(CPACK_DEBIAN_PROGRAMS_PACKAGE_RECOMMENDS "bash-completion, fonts-dejavu-core, gnuplot-nox")
set(CPACK_DEBIAN_DEV_PACKAGE_NAME baht-dev)
set(CPACK_DEBIAN_DEV_PACKAGE_DEPENDS
    "libeigen3-dev, libfmt-dev, libgrpc++-dev, libhwy-dev, libopenblas0-pthread, libprotobuf-dev, \
libtbb-dev, libyaml-cpp-dev, libnlopt-dev, protobuf-compiler-grpc")
set(CPACK_DEBIAN_DEV_PACKAGE_RECOMMENDS baht)
set(CPACK_OUTPUT_CONFIG_FILE "${PROJECT_BINARY_DIR}/CPackConfig.cmake")
set(CPACK_PACKAGE_DIRECTORY "${PROJECT_BINARY_DIR}/packages")
include(CPack)
