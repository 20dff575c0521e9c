// NumPy's .npy files of integers.
#pragma once

#include "host/base/memory.hpp"
#include "host/input/stream/integers.hpp"

namespace sufsync::detail {

/// Whether it starts with the signature and a known version. It only peeks.
bool is_npy(Source& source);
bool is_npy(std::string_view start);

struct NpyArray {
  std::vector<u64> shape;
  u64 count;
  IntegerReader values;  // row by row, whatever the file's order
};

/// An array in Fortran's order is held in memory; any other streams. `noun` is as in IntegerReader.
NpyArray open_npy(std::unique_ptr<Source> source, const char* noun, MemoryBudget& memory);

}  // namespace sufsync::detail
