# A program outside the project, as a user would write it.
cmake_minimum_required(VERSION 3.22)
project(outside CXX)

if(SUFSYNC_SOURCE)
  add_subdirectory(${SUFSYNC_SOURCE} sufsync)
else()
  find_package(sufsync 0.1 REQUIRED)
endif()
add_executable(outside main.cpp)
target_link_libraries(outside PRIVATE sufsync::sufsync)
