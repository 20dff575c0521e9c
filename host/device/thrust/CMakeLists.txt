# queries.cpp and sorts.cpp are compiled for Thrust's TBB system and, if there is an nvcc, by it too.
# Each copy has its own namespaces, ours and Thrust's, so the two can share a binary.
function(sufsync_thrust_on_tbb target)
  sufsync_source(${target})
  target_include_directories(${target} SYSTEM PRIVATE ${THRUST_INCLUDE_DIR})
  target_link_libraries(${target} PRIVATE TBB::tbb)
  target_compile_definitions(${target} PRIVATE SUFSYNC_SYSTEM=on_tbb
    THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_TBB THRUST_WRAPPED_NAMESPACE=sufsync_thrust_tbb)
endfunction()

add_library(sufsync_thrust OBJECT queries.cpp sorts.cpp tbb_device.cpp)
sufsync_thrust_on_tbb(sufsync_thrust)
target_sources(sufsync PRIVATE $<TARGET_OBJECTS:sufsync_thrust>)
if(SUFSYNC_SANITIZE MATCHES undefined)
  # Thrust picks overloads by references to null, which it never reads.
  target_compile_options(sufsync_thrust PRIVATE -fno-sanitize=null)
endif()

if(NOT SUFSYNC_CUDA OR NOT CUDAToolkit_FOUND OR NOT CUDAToolkit_NVCC_EXECUTABLE)
  message(STATUS "sufsync: building without CUDA")
  return()
endif()

set(host_compiler ${CMAKE_CXX_COMPILER})
if(CMAKE_CUDA_HOST_COMPILER)
  set(host_compiler ${CMAKE_CUDA_HOST_COMPILER})
elseif(NOT "$ENV{CUDAHOSTCXX}" STREQUAL "")
  set(host_compiler $ENV{CUDAHOSTCXX})
  set(CMAKE_CUDA_HOST_COMPILER ${host_compiler} CACHE FILEPATH "The C++ compiler that nvcc calls")
endif()
# A toolkit refuses compilers that are newer than it is.
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/trial.cu "#include <cmath>\n#include <memory>\n__global__ void kernel() {}\n")
execute_process(COMMAND ${CUDAToolkit_NVCC_EXECUTABLE} -ccbin ${host_compiler} -std=c++17 -c trial.cu
  WORKING_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR} RESULT_VARIABLE refused OUTPUT_QUIET ERROR_VARIABLE why)
if(refused)
  string(SUBSTRING "${why}" 0 600 why)
  message(WARNING "sufsync: building without CUDA, since nvcc does not work with ${host_compiler}. "
                  "CUDAHOSTCXX names another compiler for it. It said:\n${why}")
  return()
endif()

execute_process(COMMAND ${CUDAToolkit_NVCC_EXECUTABLE} --list-gpu-code OUTPUT_VARIABLE known)
string(REGEX MATCHALL "[0-9]+" known "${known}")
list(SORT known COMPARE NATURAL)
string(REGEX MATCHALL "[0-9]+" wanted "${CMAKE_CUDA_ARCHITECTURES}")
if(NOT wanted)
  set(wanted ${known})
  list(FILTER wanted EXCLUDE REGEX "^([1-6][0-9]|7[0-4])$")
endif()
# A GPU that the toolkit does not know gets the newest architecture below its own. The driver
# compiles that one's PTX for it.
set(architectures)
foreach(gpu IN LISTS wanted)
  set(nearest)
  foreach(architecture IN LISTS known)
    if(architecture LESS_EQUAL gpu)
      set(nearest ${architecture})
    endif()
  endforeach()
  if(NOT nearest)
    message(WARNING "sufsync: the CUDA toolkit cannot compile for sm_${gpu}, which is left out.")
  elseif(NOT nearest EQUAL gpu)
    message(WARNING "sufsync: the CUDA toolkit does not know sm_${gpu}, so sm_${nearest} stands in for it.")
  endif()
  list(APPEND architectures ${nearest})
endforeach()
if(NOT architectures)
  message(WARNING "sufsync: building without CUDA, since no architecture is left.")
  return()
endif()
list(REMOVE_DUPLICATES architectures)
list(SORT architectures COMPARE NATURAL)
message(STATUS "sufsync: building for CUDA architectures ${architectures}")
list(GET architectures -1 newest)
list(TRANSFORM architectures REPLACE ".+" "-gencode=arch=compute_\\0,code=sm_\\0" OUTPUT_VARIABLE flags)
list(APPEND flags -gencode=arch=compute_${newest},code=compute_${newest} -x cu -std=c++17 -O3 --threads 0
  -ccbin ${host_compiler} -Xcompiler=-fPIC,-Wall,-Wextra -I${PROJECT_SOURCE_DIR}
  -I${PROJECT_SOURCE_DIR}/include -DSUFSYNC_SYSTEM=on_cuda -DTHRUST_WRAPPED_NAMESPACE=sufsync_thrust_cuda
  -DCUB_WRAPPED_NAMESPACE=sufsync_thrust_cuda)
# Left to itself, ptxas spills a few registers to fit more blocks on a multiprocessor.
set(queries_flags -Xptxas=--warn-on-spills,--minnctapersm=1)
if(SUFSYNC_WERROR)
  list(APPEND flags -Werror=all-warnings -Xcompiler=-Werror)
  list(APPEND queries_flags -Xptxas=--warning-as-error)
endif()

# nvcc is called directly, so that a project that adds or links ours need not enable the CUDA language.
set_property(GLOBAL PROPERTY sufsync_nvcc ${CUDAToolkit_NVCC_EXECUTABLE} ${flags})
# sufsync_thrust_on_cuda(LIST NAME [FLAG...]) compiles NAME.cpp, and adds its object to the list.
function(sufsync_thrust_on_cuda list name)
  get_property(nvcc GLOBAL PROPERTY sufsync_nvcc)
  set(object ${CMAKE_CURRENT_BINARY_DIR}/${name}.cuda.o)
  add_custom_command(OUTPUT ${object} DEPENDS ${name}.cpp DEPFILE ${object}.d VERBATIM
    COMMAND ${nvcc} ${ARGN} -MD -MF ${object}.d -c ${CMAKE_CURRENT_SOURCE_DIR}/${name}.cpp -o ${object})
  set(${list} ${${list}} ${object} PARENT_SCOPE)
endfunction()
set(objects)
sufsync_thrust_on_cuda(objects queries ${queries_flags})
sufsync_thrust_on_cuda(objects sorts)
add_custom_target(sufsync_nvcc DEPENDS ${objects})
set_source_files_properties(${objects} TARGET_DIRECTORY sufsync PROPERTIES GENERATED ON EXTERNAL_OBJECT ON)

add_library(sufsync_cuda OBJECT cuda_device.cpp)
sufsync_source(sufsync_cuda)
target_compile_definitions(sufsync_cuda PRIVATE SUFSYNC_SYSTEM=on_cuda)
target_link_libraries(sufsync_cuda PRIVATE CUDA::cudart_static)
add_dependencies(sufsync_cuda sufsync_nvcc)
target_sources(sufsync PRIVATE ${objects} $<TARGET_OBJECTS:sufsync_cuda>)
target_compile_definitions(sufsync PRIVATE SUFSYNC_HAS_CUDA)
# The static runtime loads the driver only when asked to, so the binary starts without one.
get_target_property(runtime CUDA::cudart_static IMPORTED_LOCATION)
target_link_libraries(sufsync PRIVATE ${runtime} ${CMAKE_DL_LIBS} rt pthread)
