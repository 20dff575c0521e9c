file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/host/(cli|cli/commands|python|device/thrust)/[^/]*$")
target_sources(sufsync PRIVATE ${sources})

if(SUFSYNC_CLI)
  file(GLOB sources CONFIGURE_DEPENDS cli/*.cpp cli/commands/*.cpp)
  add_executable(sufsync_cli ${sources})
  sufsync_source(sufsync_cli)
  target_precompile_headers(sufsync_cli PRIVATE ${common_headers})
  set_target_properties(sufsync_cli PROPERTIES OUTPUT_NAME sufsync)
  target_compile_definitions(sufsync_cli PRIVATE SUFSYNC_VERSION="${PROJECT_VERSION}")
  target_link_libraries(sufsync_cli PRIVATE sufsync CLI11::CLI11 nlohmann_json::nlohmann_json)
  # These do no heavy work, and their libraries are slow to optimize. The linter takes them with
  # the rest.
  if(NOT SUFSYNC_LINT)
    set_source_files_properties(cli/command_line.cpp cli/commands/info.cpp cli/commands/bench.cpp
                                PROPERTIES COMPILE_OPTIONS -O0 SKIP_PRECOMPILE_HEADERS ON)
  endif()
endif()

if(SUFSYNC_PYTHON)
  add_subdirectory(python)
endif()
