#pragma once

#include "host/input/stream/source.hpp"

namespace sufsync::detail {

bool starts_as_gzip(Source& source);

/// Any number of members may follow each other, as in bgzip's files. One that is cut short or
/// damaged is an error.
std::unique_ptr<Source> open_gzip(std::unique_ptr<Source> source);

}  // namespace sufsync::detail
