# The routines, once for each instruction set. No other file is compiled beyond the baseline.
function(sufsync_routines target name)
  add_library(${target} OBJECT EXCLUDE_FROM_ALL search_routines.cpp)
  if(NOT target MATCHES "^sanitized")
    target_sources(${target} PRIVATE routines.cpp)
  endif()
  if(NOT SUFSYNC_LINT) # The linter is faster on one unit, and the compiler on two.
    set_target_properties(${target} PROPERTIES UNITY_BUILD OFF)
  endif()
  sufsync_source(${target})
  target_compile_definitions(${target} PRIVATE SUFSYNC_INSTRUCTION_SET=${name})
  target_compile_options(${target} PRIVATE ${ARGN})
  if(SUFSYNC_SANITIZE MATCHES address)
    # Over inlined vectors, these checks and the inline form of the rest take minutes to compile.
    target_compile_options(${target} PRIVATE -fno-sanitize-address-use-after-scope
      -fno-sanitize=null,alignment,object-size,pointer-overflow,vptr
      $<$<CXX_COMPILER_ID:GNU>:--param=asan-instrumentation-with-call-threshold=0>)
  endif()
  if(NOT name MATCHES "^scalar")
    target_compile_definitions(${target} PRIVATE SUFSYNC_WIDE)
    target_link_libraries(${target} PRIVATE xsimd)
    # GCC 12 warns of the undefined registers inside its own intrinsics (bug 105593).
    target_compile_options(${target} PRIVATE
      $<$<CXX_COMPILER_ID:GNU>:-Wno-uninitialized -Wno-maybe-uninitialized>)
  endif()
endfunction()

function(sufsync_instruction_set name)
  sufsync_routines(sufsync_${name} ${name} ${ARGN})
  target_sources(sufsync PRIVATE $<TARGET_OBJECTS:sufsync_${name}>)
  if(SUFSYNC_TESTS) # for tests/CMakeLists.txt
    sufsync_routines(sanitized_${name} ${name} ${ARGN})
    set_property(GLOBAL APPEND PROPERTY sanitized_routines sanitized_${name})
  endif()
endfunction()

target_sources(sufsync PRIVATE dispatch.cpp)
sufsync_instruction_set(scalar)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(avx2 -mavx2 -mfma -mbmi -mbmi2 -mpopcnt)
  sufsync_instruction_set(scalar_popcnt -mpopcnt)
  sufsync_instruction_set(avx2 ${avx2})
  set(avx512 ${avx2} -mavx512f -mavx512bw -mavx512cd -mavx512dq -mavx512vl)
  sufsync_instruction_set(avx512 ${avx512})
  if(SUFSYNC_TESTS AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    # Bochs 2.7 takes a gather for an illegal instruction if its indexes are in a register above 15.
    # So the tests that run there get a copy of the routines that leaves those registers alone.
    foreach(register RANGE 16 31)
      list(APPEND avx512 -ffixed-xmm${register})
    endforeach()
    sufsync_routines(sufsync_guest_routines avx512 ${avx512})
    set_target_properties(sufsync_guest_routines PROPERTIES EXPORT_COMPILE_COMMANDS OFF) # clang-tidy lacks -ffixed.
  endif()
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  sufsync_instruction_set(neon)
endif()
