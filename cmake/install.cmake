include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/sufsync)
install(TARGETS sufsync EXPORT sufsync)
install(DIRECTORY include/sufsync TYPE INCLUDE)
install(EXPORT sufsync NAMESPACE sufsync:: FILE sufsync-targets.cmake DESTINATION ${package_dir})
configure_file(cmake/sufsync-config.cmake.in sufsync-config.cmake @ONLY)
# Every release keeps the programs of the earlier ones working.
write_basic_package_version_file(sufsync-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/sufsync-config.cmake
              ${PROJECT_BINARY_DIR}/sufsync-config-version.cmake DESTINATION ${package_dir})
if(SUFSYNC_CLI)
  install(TARGETS sufsync_cli)
endif()
