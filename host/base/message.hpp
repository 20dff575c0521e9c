// Helpers that format parts of error messages.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include <sufsync/error.hpp>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// Makes a user's text fit to print within one line. Control bytes are escaped, and the text is cut
/// after `most` bytes.
std::string printable(std::string_view text, std::size_t most = 4096);

/// As printable(), in quotes and cut shorter.
std::string quoted(std::string_view text);

std::string shown(const std::filesystem::path& path);

/// Returns 16 digits.
std::string hexadecimal(u64 number);

std::string fixed(double value, int decimals);

/// Formats an amount such as "1.5 GiB", rounding up.
std::string shown_bytes(u64 bytes);

/// Such as "rank 12 is out of range: it must be from 0 to 9".
std::string out_of_range(std::string_view what, std::string_view value, u64 n);

/// Makes messages name options by the command's flags. The command calls it before anything else.
void name_options_by_flags();
/// Names an option, and perhaps its value, as the user would give it. For the command that is
/// "--max-bits" or "--only isa", and otherwise it is "the option max_bits" or "only=isa".
std::string option_name(std::string_view field, std::string_view value = {});
/// The same, for an option whose flag is not named after its field.
std::string flag_or(std::string_view flag, std::string_view otherwise);

/// Returns "2^40".
std::string shown_size_limit();
/// Throws Error unless a text may have this many symbols. `name`, if there is one, starts the
/// message.
inline void check_text_size(u64 symbols, const std::string& name = {}) {
  if (symbols >> position_bits == 0) return;
  throw Error((name.empty() ? "" : name + ": ") + "the text is at or past the limit of " +
              shown_size_limit() + " symbols");
}

/// Throws Error: "`name`: cannot `action`: " and what errno says.
[[noreturn]] void throw_errno(const std::string& name, std::string_view action);

}  // namespace sufsync::detail
