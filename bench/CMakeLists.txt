option(SUFSYNC_SDSL "Race sdsl-lite too" OFF)

find_library(DIVSUFSORT divsufsort REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(race ${sources})
sufsync_source(race)
target_link_libraries(race PRIVATE sufsync ${DIVSUFSORT})
if(NOT SUFSYNC_LINT) # A file with options of its own would be linted apart.
  set_source_files_properties(sdsl_peer.cpp dna_peer.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
  set_source_files_properties(race.cpp build_race.cpp prefix_race.cpp query_race.cpp PROPERTIES COMPILE_OPTIONS -O1)
endif()

add_subdirectory(gpu)

if(SUFSYNC_SDSL)
  set_source_files_properties(dna_peer.cpp PROPERTIES COMPILE_OPTIONS "-O3;-march=native")
  find_library(SDSL sdsl REQUIRED)
  find_library(DIVSUFSORT64 divsufsort64 REQUIRED)
  target_link_libraries(race PRIVATE ${SDSL} ${DIVSUFSORT64})
  set_source_files_properties(sdsl_peer.cpp PROPERTIES
    COMPILE_OPTIONS "-O3;-march=native" COMPILE_DEFINITIONS "SUFSYNC_WITH_SDSL;NDEBUG")
endif()
