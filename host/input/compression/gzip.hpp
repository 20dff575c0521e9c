#pragma once

#include "host/input/source.hpp"

namespace sufsync::detail {

/// Inflates the source if it starts as gzip does. Any number of members may follow each other, as
/// in bgzip's files. One that is cut short or damaged is an error.
std::unique_ptr<Source> unzipped(std::unique_ptr<Source> source);

}  // namespace sufsync::detail
