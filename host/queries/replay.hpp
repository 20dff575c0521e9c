// An index as the input of a build: it stands for its records.
#pragma once

#include "host/input/input.hpp"

namespace sufsync::detail {

/// A ReplayIndex. An index that does not know its records' files gives them its own name.
ReplayedIndex replay_index(const InputPart& input, RecordSink& sink, MemoryBudget& memory);

}  // namespace sufsync::detail
