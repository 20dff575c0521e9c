# It is static, so that it starts on any Linux, and can then choose a C library for the others.
add_executable(gpu_check main.cpp kit.cpp tests.cpp)
sufsync_source(gpu_check)
target_compile_options(gpu_check PRIVATE -O1)
target_link_options(gpu_check PRIVATE -static -pthread)
