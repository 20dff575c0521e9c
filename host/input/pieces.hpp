// Cuts an input between records, so that a corpus can be indexed in shards.
#pragma once

#include "host/input/input.hpp"

namespace sufsync::detail {

struct InputPiece {
  Slice slice;
  u64 symbols;  // with one for each record
};

struct CutInput {
  const InputFormat& format;
  std::vector<InputPiece> pieces;  // none if the file has no record
};

/// A piece ends at the first record's end after `size` symbols.
CutInput cut_input(const Input& input, const InputRules& rules, u64 size);

}  // namespace sufsync::detail
