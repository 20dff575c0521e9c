// From the paths that a user gives to the files that are read.
#pragma once

#include <vector>

#include "host/base/notes.hpp"
#include "host/input/stream/source.hpp"

namespace sufsync::detail {

struct Input {
  std::filesystem::path path;  // "-" is standard input
  std::string name;            // what its records are named after
  Slice slice = {};
};

/// A folder gives its regular files at any depth, in byte order of their paths.
std::vector<Input> list_inputs(std::span<const std::filesystem::path> paths, Notes& notes);

/// For files that are read in turn: throws now if one is missing, or two are standard input.
void check_readable(std::span<const std::filesystem::path> paths);

/// One path a line, or apart by zero bytes.
std::vector<std::filesystem::path> read_path_list(std::unique_ptr<Source> source, Notes& notes);

}  // namespace sufsync::detail
