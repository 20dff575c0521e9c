// Pieces of error messages.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// A user's text as part of one line: control bytes are escaped, and past `most` bytes it is cut.
std::string printable(std::string_view text, std::size_t most = 4096);

/// The same in quotes, and cut short.
std::string quoted(std::string_view text);

std::string shown(const std::filesystem::path& path);

std::string fixed(double value, int decimals);

/// Such as "1.5 GiB", never less than the amount.
std::string shown_bytes(u64 bytes);

/// Such as "rank 12 is out of range: it must be from 0 to 9".
std::string out_of_range(std::string_view what, std::string_view value, u64 n);

/// Throws Error: "`name`: cannot `action`: " and what errno says.
[[noreturn]] void throw_errno(const std::string& name, std::string_view action);

}  // namespace sufsync::detail
