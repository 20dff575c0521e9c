# The wheel holds the module and the command. `./run wheel` adds the libraries that they load.
find_package(pybind11 CONFIG REQUIRED)
pybind11_add_module(_core NO_EXTRAS module.cpp builds.cpp cluster.cpp patterns.cpp searches.cpp
                    sharing.cpp corpora.cpp)
sufsync_source(_core)
target_compile_options(_core PRIVATE -O1)
target_compile_definitions(_core PRIVATE SUFSYNC_VERSION="${PROJECT_VERSION}")
target_link_libraries(_core PRIVATE sufsync)
set_target_properties(_core sufsync_cli PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS _core sufsync_cli DESTINATION sufsync COMPONENT python EXCLUDE_FROM_ALL)
