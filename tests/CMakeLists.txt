find_package(GTest QUIET)
if(NOT TARGET GTest::gmock) # A cross build has only Debian's sources.
  set(INSTALL_GTEST OFF)
  add_subdirectory(/usr/src/googletest googletest EXCLUDE_FROM_ALL)
endif()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS support/*.cpp kernels/*.cpp simd/*.cpp host/*.cpp fuzz/*.cpp)
list(FILTER sources EXCLUDE REGEX "/libfuzzer/main.cpp$")
add_library(test_objects OBJECT ${sources})
sufsync_internal(test_objects)
target_compile_options(test_objects PRIVATE -O1)
target_precompile_headers(test_objects PRIVATE ${common_headers} <gmock/gmock.h> <random>)
target_link_libraries(test_objects PUBLIC sufsync ZLIB::ZLIB GTest::gmock GTest::gtest_main)
option(SUFSYNC_DIVSUFSORT "Test against libdivsufsort too" ON)
if(SUFSYNC_DIVSUFSORT AND NOT CMAKE_CROSSCOMPILING)
  find_library(DIVSUFSORT divsufsort REQUIRED)
  target_link_libraries(test_objects PUBLIC ${DIVSUFSORT})
  target_compile_definitions(test_objects PRIVATE SUFSYNC_WITH_DIVSUFSORT)
endif()

target_include_directories(test_objects SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
target_compile_definitions(test_objects PRIVATE SUFSYNC_SAVED="${CMAKE_CURRENT_SOURCE_DIR}/saved")

add_executable(sufsync_tests)
target_link_libraries(sufsync_tests PRIVATE test_objects)

# For avx512_guest.sh. These routines come first, so the linker leaves out the library's own.
if(TARGET sufsync_guest_routines)
  add_executable(sufsync_guest_tests EXCLUDE_FROM_ALL $<TARGET_OBJECTS:sufsync_guest_routines>)
  target_link_libraries(sufsync_guest_tests PRIVATE test_objects)
endif()

# The short sanitizer run: only the search is compiled again. Its objects come first, so the linker
# takes them for the library's own.
file(GLOB_RECURSE search CONFIGURE_DEPENDS ../host/access/*.cpp ../host/search/*.cpp ../host/jobs/*.cpp)
add_executable(sanitized_search EXCLUDE_FROM_ALL ${search} ../host/base/buffer.cpp)
sufsync_internal(sanitized_search)
set_target_properties(sanitized_search PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 20)
target_compile_definitions(sanitized_search PRIVATE SUFSYNC_SANITIZED _GLIBCXX_ASSERTIONS)
target_compile_options(sanitized_search PRIVATE -O0) # which compiles three times as fast
target_link_libraries(sanitized_search PRIVATE test_objects)
target_link_options(sanitized_search PRIVATE -fsanitize=address,undefined LINKER:--allow-multiple-definition)
get_property(routines GLOBAL PROPERTY sanitized_routines)
foreach(target sanitized_search ${routines})
  target_compile_options(${target} PRIVATE -g1 -fsanitize=address,undefined -fno-sanitize-recover=all)
  set_target_properties(${target} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endforeach()
foreach(target ${routines})
  target_compile_options(${target} PRIVATE -O1 -fno-sanitize-address-use-after-scope
                                           -fno-sanitize=null,alignment,object-size,pointer-overflow,vptr)
  target_sources(sanitized_search PRIVATE $<TARGET_OBJECTS:${target}>)
endforeach()

add_library(faults MODULE cli/faults.cpp)
target_compile_features(faults PRIVATE cxx_std_20)

if(SUFSYNC_SANITIZE MATCHES fuzzer)
  list(FILTER sources INCLUDE REGEX "/(support|fuzz)/[^/]*$")
  list(FILTER sources EXCLUDE REGEX "_test.cpp$")
  add_executable(fuzzer fuzz/libfuzzer/main.cpp ${sources})
  sufsync_internal(fuzzer)
  target_include_directories(fuzzer SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})
  target_compile_definitions(fuzzer PRIVATE SUFSYNC_SAVED="${CMAKE_CURRENT_SOURCE_DIR}/saved")
  target_link_libraries(fuzzer PRIVATE sufsync GTest::gtest -fsanitize=fuzzer)
endif()

include(GoogleTest)
gtest_discover_tests(sufsync_tests DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES)
