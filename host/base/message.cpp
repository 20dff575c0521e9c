#include "host/base/message.hpp"

#include <array>
#include <cerrno>
#include <charconv>
#include <system_error>

#include <sufsync/index.hpp>

namespace sufsync::detail {

std::string printable(std::string_view text, std::size_t most) {
  constexpr std::string_view digits = "0123456789abcdef";
  std::string line;
  for (const char c : text.substr(0, most)) {
    const auto byte = static_cast<u8>(c);
    if (byte >= 0x20 && byte != 0x7f) {
      line += c;
    } else {
      line += {'\\', 'x', digits[byte >> 4], digits[byte & 15]};
    }
  }
  return text.size() > most ? line + "..." : line;
}

std::string quoted(std::string_view text) { return "'" + printable(text, 40) + "'"; }

std::string shown(const std::filesystem::path& path) { return printable(path.native()); }

std::string hexadecimal(u64 number) {
  std::string digits(16, '0');
  for (u64 at = digits.size(); at-- > 0; number >>= 4) digits[at] = "0123456789abcdef"[number & 15];
  return digits;
}

std::string fixed(double value, int decimals) {
  std::array<char, 400> text{};
  return {text.data(), std::to_chars(text.data(), text.data() + text.size(), value,
                                     std::chars_format::fixed, decimals)
                           .ptr};
}

std::string shown_bytes(u64 bytes) {
  constexpr std::array<const char*, 5> units{" bytes", " KiB", " MiB", " GiB", " TiB"};
  const u64 unit = min_of(floor_log2(bytes) / 10, units.size() - 1);
  if (unit == 0) return std::to_string(bytes) + units[0];
  const u64 tenths = ceil_div(ceil_div(bytes, u64{1} << (10 * unit - 10)) * 10, 1024);
  return std::to_string(tenths / 10) + "." + std::to_string(tenths % 10) + units[unit];
}

std::string out_of_range(std::string_view what, std::string_view value, u64 n) {
  return std::string(what) + " " + printable(value, 40) + " is out of range: " +
         (n == 0 ? "the text is empty" : "it must be from 0 to " + std::to_string(n - 1));
}

static_assert(max_text_size == u64{1} << position_bits);
static bool names_flags = false;

void name_options_by_flags() { names_flags = true; }

std::string option_name(std::string_view field, std::string_view value) {
  std::string name(field);
  if (!names_flags) return value.empty() ? "the option " + name : name + '=' + std::string(value);
  std::ranges::replace(name, '_', '-');
  return "--" + name + (value.empty() ? "" : " ") + std::string(value);
}

std::string flag_or(std::string_view flag, std::string_view otherwise) {
  return std::string(names_flags ? flag : otherwise);
}

std::string shown_size_limit() { return "2^" + std::to_string(position_bits); }

void throw_errno(const std::string& name, std::string_view action) {
  const std::string cause = std::generic_category().message(errno);
  throw Error(name + ": cannot " + std::string(action) + ": " + cause);
}

}  // namespace sufsync::detail
