// Reads the input files of a build.
#pragma once

#include "host/base/progress.hpp"
#include "host/input/file_list.hpp"
#include "host/input/formats/table.hpp"
#include "host/text/packed_text.hpp"

namespace sufsync::detail {

struct OpenInput {
  std::unique_ptr<Source> source;  // decompressed
  const InputFormat& format;
};

OpenInput open_input(const Input& input, const InputRules& rules, Notes& notes,
                     MemoryBudget& memory);

PackedText read_inputs(std::span<const Input> inputs, const InputRules& rules, Notes& notes,
                       Reporter& reporter, MemoryBudget& memory);

}  // namespace sufsync::detail
