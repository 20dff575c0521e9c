// The index file: a header, a table of named parts and numbers, and the parts. See docs/format.md.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

#include <sufsync/options.hpp>

#include "host/base/buffer.hpp"
#include "host/file/files.hpp"
#include "kernels/base/packed.hpp"

namespace sufsync::detail {

/// The format version that a build writes. Every earlier one can be read, and is saved again in its
/// own version.
inline constexpr u32 newest_version = 4;

struct Contents {
  u32 version = newest_version;
  u64 n = 0;
  std::map<std::string, u64> numbers;
  std::map<std::string, Bytes> parts;
  u64 id = 0;  // Of a file that was read: the checksum of its header, which depends on every byte.
};

/// Returns the bytes that a part of this size takes in the file, with its padding.
u64 stored_size(u64 size);
/// Returns the bytes that the header and the table take.
u64 table_size(const Contents& contents);

/// Returns the file's Contents::id.
u64 write_container(const Contents& contents, OutputFile& file);

/// The parts point into `memory`. Only those whose names start with `checked` have their checksums
/// compared.
Contents read_container(const std::filesystem::path& path, const OpenOptions& options,
                        Buffer& memory, std::string_view checked = {});

/// What an index starts with.
inline constexpr std::string_view index_signature = "\x89SUFSYNC";

/// Whether a regular file starts as an index does, even a damaged or newer one.
bool looks_like_index(const std::filesystem::path& path);

/// Throws if the path has a file that is not an index, unless `force`. Even that spares a file
/// that describes the tokens beside it.
void check_replaceable(const std::filesystem::path& path, bool force);

}  // namespace sufsync::detail
