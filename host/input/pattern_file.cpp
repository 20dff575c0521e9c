#include "host/input/pattern_file.hpp"

#include "host/input/compression/table.hpp"
#include "host/input/numbers.hpp"

namespace sufsync::detail {
namespace {

bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

/// Sets `kind` from the file's start. A line may start with '@' by chance, so FASTQ needs its '+'
/// too.
std::unique_ptr<Source> sniff(std::unique_ptr<Source> source, PatternSyntax syntax, char& kind) {
  source = as_utf8(decompressed(std::move(source)));
  const std::span<const u8> bytes = source->peek(u64{1} << 22);
  std::string_view start(reinterpret_cast<const char*>(bytes.data()), bytes.size());
  const u64 pairs = min_of(start.size(), 64) / 2;
  for (const u64 side : {0U, 1U}) {
    u64 alike = 0;
    for (u64 i = 0; i < pairs; ++i)
      alike += start[2 * i + side] == 0 && start[2 * i + 1 - side] != 0 ? 1U : 0U;
    if (pairs > 1 && alike == pairs)
      throw Error(source->name() +
                  ": the file looks like UTF-16 without a byte-order mark; save it as UTF-8");
  }
  start.remove_prefix(min_of(start.find_first_not_of("\r\n"), start.size()));
  const bool has_plus =
      start.find("\n+") != std::string_view::npos || start.find("\r+") != std::string_view::npos;
  if (syntax != PatternSyntax::tokens &&
      (start.starts_with('>') || (start.starts_with('@') && has_plus)))
    kind = start.front();
  return source;
}

}  // namespace

void add_pattern(std::string_view text, PatternSyntax syntax, Patterns& patterns) {
  if (syntax == PatternSyntax::bytes) return patterns.add(text);
  std::vector<u32> symbols;
  if (syntax == PatternSyntax::tokens) {
    for (const u64 token : parse_numbers(text, {"token", u64{1} << 32}))
      symbols.push_back(static_cast<u32>(token));
  } else {
    symbols.reserve(text.size());
    for (const char c : text) {
      if (!is_blank(c)) symbols.push_back(static_cast<u8>(c));
    }
  }
  patterns.add(symbols);
}

PatternReader::PatternReader(std::unique_ptr<Source> source, PatternSyntax syntax)
    : lines_(sniff(std::move(source), syntax, kind_)), syntax_(syntax) {
  next_filled_line();
}

bool PatternReader::next_line() {
  line_.clear();
  while (const auto piece = lines_.next()) {
    line_ += piece->text;
    if (line_.size() > longest_pattern)
      lines_.refuse("the line is past the limit of " + std::to_string(longest_pattern) + " bytes");
    if (piece->ends_line) return has_line_ = true;
  }
  return has_line_ = false;
}

bool PatternReader::next_filled_line() {
  // Spaces are a pattern only where they can be symbols.
  const bool spaces_count = syntax_ == PatternSyntax::bytes && kind_ == 0;
  while (next_line() && (spaces_count ? line_.empty() : std::ranges::all_of(line_, is_blank))) {
  }
  return has_line_;
}

std::string PatternReader::join_until(char stop) {
  std::string joined;
  while (next_filled_line() && line_.front() != stop) {
    std::erase_if(line_, is_blank);
    joined += line_;
    if (joined.size() > longest_pattern)
      lines_.refuse("the pattern is past the limit of " + std::to_string(longest_pattern) +
                    " bytes");
  }
  return joined;
}

bool PatternReader::read(Patterns& patterns) {
  if (!has_line_) return false;
  if (kind_ == 0) {
    try {
      add_pattern(line_, syntax_, patterns);
    } catch (const Error& error) {
      lines_.refuse(error.what());
    }
    next_filled_line();
    return true;
  }
  if (line_.front() != kind_) lines_.refuse("a FASTQ record must start with '@'");
  const std::string sequence = join_until(kind_ == '>' ? '>' : '+');
  if (kind_ == '@') {
    const bool has_plus = has_line_;
    u64 qualities = 0;
    while (qualities < sequence.size() && next_filled_line())
      qualities += line_.size() - static_cast<u64>(std::ranges::count_if(line_, is_blank));
    if (!has_plus || qualities != sequence.size())
      lines_.refuse(
          "the FASTQ record's qualities do not match its sequence; is the file cut short?");
    next_filled_line();
  }
  patterns.add(sequence);
  return true;
}

}  // namespace sufsync::detail
