# routines.cpp once for each instruction set. No other file is compiled beyond the baseline.
function(sufsync_instruction_set name)
  add_library(sufsync_${name} OBJECT routines.cpp)
  sufsync_source(sufsync_${name})
  target_compile_definitions(sufsync_${name} PRIVATE SUFSYNC_INSTRUCTION_SET=${name})
  target_compile_options(sufsync_${name} PRIVATE ${ARGN})
  if(SUFSYNC_SANITIZE MATCHES address)
    # Over inlined vectors, these checks and the inline form of the rest take minutes to compile.
    target_compile_options(sufsync_${name} PRIVATE -fno-sanitize-address-use-after-scope
      -fno-sanitize=null,alignment,object-size,pointer-overflow,vptr
      $<$<CXX_COMPILER_ID:GNU>:--param=asan-instrumentation-with-call-threshold=0>)
  endif()
  if(NOT name MATCHES "^scalar")
    target_compile_definitions(sufsync_${name} PRIVATE SUFSYNC_WIDE)
    target_link_libraries(sufsync_${name} PRIVATE xsimd)
    # GCC 12 warns of the undefined registers inside its own intrinsics (bug 105593).
    target_compile_options(sufsync_${name} PRIVATE
      $<$<CXX_COMPILER_ID:GNU>:-Wno-uninitialized -Wno-maybe-uninitialized>)
  endif()
  target_sources(sufsync PRIVATE $<TARGET_OBJECTS:sufsync_${name}>)
endfunction()

target_sources(sufsync PRIVATE dispatch.cpp)
sufsync_instruction_set(scalar)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(avx2 -mavx2 -mfma -mbmi -mbmi2 -mpopcnt)
  sufsync_instruction_set(scalar_popcnt -mpopcnt)
  sufsync_instruction_set(avx2 ${avx2})
  sufsync_instruction_set(avx512 ${avx2} -mavx512f -mavx512bw -mavx512cd -mavx512dq -mavx512vl)
elseif(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
  sufsync_instruction_set(neon)
endif()
