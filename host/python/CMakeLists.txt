# The wheel holds the module, the command, and the oneTBB that both load.
find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(pybind11 CONFIG REQUIRED)
pybind11_add_module(_core NO_EXTRAS module.cpp builds.cpp searches.cpp)
sufsync_source(_core)
target_compile_options(_core PRIVATE -O1)
target_link_libraries(_core PRIVATE sufsync)
set_target_properties(_core sufsync_cli PROPERTIES INSTALL_RPATH $ORIGIN)
install(TARGETS _core sufsync_cli DESTINATION sufsync COMPONENT python EXCLUDE_FROM_ALL)
install(FILES $<TARGET_FILE:TBB::tbb> RENAME libtbb.so.12 DESTINATION sufsync COMPONENT python
        EXCLUDE_FROM_ALL)
