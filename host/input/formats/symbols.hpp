#pragma once

#include "host/input/formats/reading.hpp"

namespace sufsync::detail {

/// Adds one record: bytes as they are, or tokens, raw or as .npy.
void read_symbols(std::unique_ptr<Source> source, const Reading& reading);

}  // namespace sufsync::detail
