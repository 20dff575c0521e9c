# A project that uses sufsync. After `./run install`: cmake -S examples -B build/examples
cmake_minimum_required(VERSION 3.22)
project(sufsync_examples CXX)

if(SUFSYNC_SOURCE) # a checkout, in place of an installed copy
  add_subdirectory(${SUFSYNC_SOURCE} sufsync)
else()
  find_package(sufsync 0.1 REQUIRED)
endif()
foreach(name arrays search)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE sufsync::sufsync)
endforeach()
