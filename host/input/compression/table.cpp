#include "host/input/compression/table.hpp"

#include <array>

#include "host/input/compression/gzip.hpp"

namespace sufsync::detail {

std::span<const Compression> compressions() {
  static constexpr std::array rows{
      Compression{"gzip", ".gz", starts_as_gzip, open_gzip},
  };
  return rows;
}

std::unique_ptr<Source> decompressed(std::unique_ptr<Source> source) {
  for (const Compression& row : compressions()) {
    if (row.starts(*source)) return row.open(std::move(source));
  }
  return source;
}

}  // namespace sufsync::detail
