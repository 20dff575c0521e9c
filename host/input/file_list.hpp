// Lists of input files. include/sufsync/inputs.hpp has the rest.
#pragma once

#include <sufsync/inputs.hpp>

#include "host/base/notes.hpp"
#include "host/input/stream/source.hpp"

namespace sufsync::detail {

inline Slice slice_of(const InputPart& part) { return {{part.begin, part.before}, part.end}; }

/// Reads paths, which are one to a line or are separated by zero bytes.
std::vector<std::filesystem::path> read_path_list(std::unique_ptr<Source> source, Notes& notes);

}  // namespace sufsync::detail
