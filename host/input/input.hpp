// Reads the input files of a build.
#pragma once

#include "host/base/progress.hpp"
#include "host/input/file_list.hpp"
#include "host/input/formats/table.hpp"
#include "host/text/packed_text.hpp"

namespace sufsync::detail {

struct OpenInput {
  std::unique_ptr<Source> source;  // decompressed
  const InputFormat* format;       // null for an index
};

OpenInput open_input(const Input& input, const InputRules& rules, Notes& notes,
                     MemoryBudget& memory);

/// What is known of an index that has been read as an input.
struct ReplayedIndex {
  Origin origin;
  bool has_lcp;
};
/// Gives the sink an index's files and records.
using ReplayIndex = ReplayedIndex (*)(const Input& input, RecordSink& sink, MemoryBudget& memory);

/// `keeps_lcp` is false if an input's LCP array is worth a note, since it is lost.
PackedText read_inputs(std::span<const Input> inputs, const InputRules& rules, Notes& notes,
                       Reporter& reporter, MemoryBudget& memory, ReplayIndex replay,
                       bool keeps_lcp = true);

}  // namespace sufsync::detail
