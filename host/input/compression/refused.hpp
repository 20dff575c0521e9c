#pragma once

#include "host/input/stream/source.hpp"

namespace sufsync::detail {

inline constexpr std::string_view parquet_name = "a Parquet file";

/// What the source is, such as "a zip archive", if it is a container that cannot be read. Otherwise
/// empty. It only peeks.
std::string_view refused_container(Source& source);

}  // namespace sufsync::detail
