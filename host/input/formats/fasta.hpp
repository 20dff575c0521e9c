#pragma once

#include "host/input/formats/reading.hpp"

namespace sufsync::detail {

inline constexpr u64 longest_name = 4096;

/// Adds each record, named by its header's first word. Letters are upper-cased, and white space
/// dropped.
void read_fasta(std::unique_ptr<Source> source, const Reading& reading);

}  // namespace sufsync::detail
