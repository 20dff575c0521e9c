cmake_minimum_required(VERSION 3.22)
project(sufsync VERSION 0.4.0 LANGUAGES CXX)

if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux)
  message(FATAL_ERROR "sufsync runs on Linux only, and this is ${CMAKE_SYSTEM_NAME}. On Windows, use "
                      "WSL (wsl --install). On macOS, use a container (docker run -it debian).")
endif()

option(SUFSYNC_CLI "Build the sufsync command" ${PROJECT_IS_TOP_LEVEL})
option(SUFSYNC_CUDA "Build the GPU path if a CUDA toolkit is found" ON)
option(SUFSYNC_PYTHON "Build the Python module; pip sets this" OFF)
option(SUFSYNC_TESTS "Build the tests" OFF)
option(SUFSYNC_ASSERTIONS "Check what each stage of a build leaves true" ${SUFSYNC_TESTS})
option(SUFSYNC_BENCH "Build the benchmarks" OFF)
option(SUFSYNC_WERROR "Treat warnings as errors" OFF)
option(SUFSYNC_LINT "Give all files of a target the same options, so that it is linted as one unit" OFF)
set(SUFSYNC_SANITIZE "" CACHE STRING "What to pass to -fsanitize=, such as address,undefined")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(SUFSYNC_ASSERTIONS)
  add_compile_definitions(SUFSYNC_ASSERTIONS)
endif()
if(SUFSYNC_SANITIZE)
  add_compile_options(-fsanitize=${SUFSYNC_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(SUFSYNC_SANITIZED _GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${SUFSYNC_SANITIZE})
  if(SUFSYNC_SANITIZE MATCHES thread)
    add_compile_definitions(SUFSYNC_PLAIN_THREADS)
  endif()
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)

# What our own code needs to see the private headers.
function(sufsync_internal target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)
endfunction()

# The same, with the warnings that the source is held to.
function(sufsync_source target)
  sufsync_internal(${target})
  set(flags -Wall -Wextra -Wconversion -Wsign-conversion -Wnon-virtual-dtor)
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # GCC 12 sees overlaps and overflows in "literal" + std::string (bug 105329).
    list(APPEND flags -Wno-restrict -Wno-stringop-overflow -Wno-array-bounds)
  endif()
  if(SUFSYNC_WERROR)
    list(APPEND flags -Werror)
  endif()
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    list(APPEND flags -O3) # A parent project that sets no build type still gets a fast library.
  endif()
  target_compile_options(${target} PRIVATE "$<$<COMPILE_LANGUAGE:CXX>:${flags}>")
endfunction()

add_library(sufsync STATIC)
add_library(sufsync::sufsync ALIAS sufsync)
sufsync_source(sufsync)
target_include_directories(sufsync INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_include_directories(sufsync SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR} ${ISAL_INCLUDE_DIR}
                                                  ${EDLIB_INCLUDE_DIR} ${UTF8PROC_INCLUDE_DIR})
target_link_libraries(sufsync PRIVATE TBB::tbb ZLIB::ZLIB ${ISAL_LIBRARY} LibLZMA::LibLZMA BZip2::BZip2
                                      zstd::libzstd_shared simdjson::simdjson ${EDLIB_LIBRARY}
                                      ${UTF8PROC_LIBRARY})

# Most of a file's compile time is these.
set(common_headers <algorithm> <array> <atomic> <filesystem> <functional> <map> <memory> <mutex>
                   <numeric> <span> <string> <vector>)
target_precompile_headers(sufsync PRIVATE ${common_headers})

add_subdirectory(host/device/thrust)
add_subdirectory(simd)
add_subdirectory(host)
include(cmake/install.cmake)

if(SUFSYNC_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(SUFSYNC_BENCH)
  add_subdirectory(bench)
endif()
