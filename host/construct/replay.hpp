// An index as the input of a build: it stands for its records.
#pragma once

#include "host/input/input.hpp"

namespace sufsync::detail {

/// An index that does not know its records' files gives them its own name.
extern const IndexReading index_reading;

}  // namespace sufsync::detail
