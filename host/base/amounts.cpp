#include "host/base/amounts.hpp"

#include <charconv>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"

namespace sufsync::detail {
namespace {

/// Parses a positive number, which may have a fraction, and puts what follows it in `rest`.
double leading_number(const std::string& given, std::string_view& rest) {
  double value = 0;
  const char* end = given.data() + given.size();
  rest = {std::from_chars(given.data(), end, value, std::chars_format::fixed).ptr, end};
  return value > 0 && value < 1e18 ? value : 0;
}

u64 parse_amount(const std::string& given, std::string_view option) {
  std::string_view rest;
  double bytes = leading_number(given, rest);
  if (rest.starts_with(' ')) rest.remove_prefix(1);
  if (const auto unit =
          rest.empty() ? std::string::npos : std::string_view("KkMmGgTt").find(rest[0]);
      unit != std::string::npos) {
    bytes *= static_cast<double>(u64{1024} << (unit / 2 * 10));
    rest.remove_prefix(rest.substr(1) == "iB" ? 2 : 1);
  }
  if (bytes < 1 || bytes > 1e18 || !(rest.empty() || rest == "B" || rest == "b")) {
    throw UsageError(option_name(option) + " is " + detail::quoted(given) +
                     ", and must be a size such as 500M or 8G");
  }
  return static_cast<u64>(bytes);
}

}  // namespace

double parse_bits(const std::string& given) {
  std::string_view rest;
  const double bits = leading_number(given, rest);
  if (bits == 0 || !rest.empty())
    throw UsageError(option_name("max_bits") + " is " + detail::quoted(given) +
                     ", and must be a positive number");
  return bits;
}

u64 parse_size(const std::string& given) { return parse_amount(given, "memory"); }

u64 parse_shard_size(const std::string& given) { return parse_amount(given, "shard_size"); }

void parse_edits(const std::string& given, QueryOptions& how) {
  const bool is_percent = given.ends_with('%');
  const char* const end = given.data() + given.size() - u64{is_percent};
  how.edits.reset();
  how.edit_percent.reset();
  const auto [stop, failure] = is_percent
                                   ? std::from_chars(given.data(), end, how.edit_percent.emplace())
                                   : std::from_chars(given.data(), end, how.edits.emplace());
  if (failure != std::errc() || stop != end)
    throw UsageError(option_name("edits") + " is " + detail::quoted(given) +
                     ", and must be a whole number, or a percentage such as 5%");
}

}  // namespace sufsync::detail
