// The table of compressions. A new one is a file in this folder and a row in table.cpp.
#pragma once

#include "host/base/memory.hpp"
#include "host/base/notes.hpp"
#include "host/input/compression/decoder.hpp"

namespace sufsync::detail {

std::span<const Compression* const> compressions();

/// Returns the compression that a file's last extension stands for, or null.
const Compression* compression_named(std::string_view name);

/// A file's extension in lower case, with its dot, and before those of any compressions.
std::string plain_extension(std::string_view name);
/// Whether it is in a list whose every entry is followed by a space.
bool is_listed(const std::string& extension, std::string_view list);

struct Unpacking {
  MemoryBudget* memory = nullptr;  // is told of large windows
  std::string way_out = {};        // ends the error about data that cannot be decompressed
  bool as_version_1 = false;       // one layer of gzip, and anything else as it is
  Notes* notes = nullptr;          // hears of data that may have been cut between two members
  const Compression** outermost = nullptr;  // is set if there is any
};

/// Takes off every layer of compression. Throws for a container that cannot be read.
std::unique_ptr<Source> decompressed(std::unique_ptr<Source> source, const Unpacking& how = {});

}  // namespace sufsync::detail
