// Reads patterns: one a line, FASTA, FASTQ, or the rows of a .npy.
#pragma once

#include <sufsync/patterns.hpp>

#include "host/input/formats/table.hpp"

namespace sufsync::detail {

inline constexpr u64 longest_pattern = u64{1} << 26;  // in bytes, as written

/// Adds a pattern as an index of this content takes it. Tokens are ids apart by white space or
/// commas. A sequence's white space is dropped.
void add_pattern(std::string_view text, Content content, Patterns& patterns);

/// Adds the file's patterns to `batch`, and calls `receive` whenever that is full, and at the end.
void read_patterns(std::unique_ptr<Source> source, PatternFormat format, Content content,
                   Notes& notes, PatternBatch batch,
                   const std::function<void(const PatternBatch&)>& receive);

}  // namespace sufsync::detail
