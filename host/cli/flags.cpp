#include "host/cli/flags.hpp"

#include <charconv>

namespace sufsync::cli {
namespace {

const std::string& file_name(const std::string& flag, const std::string& given) {
  if (given.empty()) throw UsageError(flag + " is empty, and must name a file");
  return given;
}

}  // namespace

/// CLI11's own conversion would take -1 for a huge number, and 010 for 8.
u64 parse_between(const std::string& flag, const std::string& given, u64 least, u64 most) {
  const char* end = given.data() + given.size();
  u64 number = 0;
  const auto [stop, failure] = std::from_chars(given.data(), end, number);
  if (failure == std::errc() && stop == end && number >= least && number <= most) return number;
  throw UsageError(flag + " is " + detail::quoted(given) + ", and must be a whole number from " +
                   std::to_string(least) + " to " + std::to_string(most));
}

double parse_share(const std::string& flag, const std::string& given) {
  const char* end = given.data() + given.size();
  double share = 0;
  const auto [stop, failure] = std::from_chars(given.data(), end, share);
  if (failure == std::errc() && stop == end && share >= 0 && share <= 1) return share;
  throw UsageError(flag + " is " + detail::quoted(given) + ", and must be a number from 0 to 1");
}

Flags& Flags::path(const std::string& flag, std::filesystem::path& value, const std::string& help) {
  return parsed(flag, "FILE", help,
                [=, &value](const std::string& given) { value = file_name(flag, given); });
}

void Flags::paths(const std::string& flag, std::vector<std::filesystem::path>& values,
                  const std::string& help) {
  repeated(flag, "FILE", help,
           [=, &values](const std::string& given) { values.emplace_back(file_name(flag, given)); });
}

}  // namespace sufsync::cli
