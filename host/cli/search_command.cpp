// `sufsync count`, `locate` and `extract`.
#include <unistd.h>

#include <sufsync/error.hpp>

#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"
#include "host/input/formats/table.hpp"
#include "host/input/pattern_file.hpp"

namespace sufsync::cli {
namespace {

using detail::PatternSyntax;

/// What is held at once.
constexpr u64 most_patterns = u64{1} << 20;
constexpr u64 most_symbols = u64{1} << 24;

bool has_tokens(const Index& index) { return index.data().view.text.symbol_bytes != 1; }

void print_when_full(std::string& text) {
  if (text.size() < u64{1} << 18) return;
  print(text);
  text.clear();
}

/// Calls answer(patterns, the first one's number) for each batch.
template <class Answer>
void for_batches(const Index& index, const SearchArguments& arguments, const Answer& answer) {
  const std::filesystem::path input =
      arguments.input.empty() && arguments.words.empty() ? "-" : arguments.input;
  if (arguments.input.empty() && input == "-" && isatty(STDIN_FILENO) != 0)
    throw UsageError("no patterns: give them as arguments, or -i FILE");
  const bool is_fasta = detail::input_format(index.data().view.format).is_sequence;
  const PatternSyntax syntax = has_tokens(index)
                                   ? PatternSyntax::tokens
                                   : (is_fasta ? PatternSyntax::sequence : PatternSyntax::bytes);
  Patterns patterns;
  for (const std::string& word : arguments.words) add_pattern(word, syntax, patterns);
  u64 done = 0;
  if (!input.empty()) {
    ProgressLine line(isatty(STDOUT_FILENO) == 0);
    for (detail::PatternReader reader(detail::open_source(input), syntax); reader.read(patterns);) {
      if (patterns.size() < most_patterns && patterns.total_symbols() < most_symbols) continue;
      answer(patterns, done);
      done += std::exchange(patterns, {}).size();
      line.show(std::to_string(done) + " patterns done", 0);
    }
  }
  answer(patterns, done);
}

/// A name may hold colons, so a whole name is tried before a name and a range.
Interval parse_region(const Index& index, const std::string& word) {
  if (is_range(word)) return parse_range(word, index.size());
  if (const u64 whole = index.find_record(word); whole != npos)
    return index.record(whole).positions;
  const u64 colon = word.substr(0, word.rfind(':')).rfind(':');
  const bool has_range = colon != std::string::npos && is_range(word.substr(colon + 1));
  const std::string name = has_range ? word.substr(0, colon) : word;
  const u64 number = index.find_record(name);
  if (number == npos) throw Error("there is no record named " + detail::quoted(name));
  const Interval record = index.record(number).positions;
  const Interval range = parse_range(word.substr(colon + 1), record.size());
  return {record.begin + range.begin, record.begin + range.end};
}

}  // namespace

void run_count(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
  for_batches(index, arguments, [&](const Patterns& patterns, u64 /*first*/) {
    std::vector<u64> counts(patterns.size());
    index.count(patterns, counts, from.how);
    std::string text;
    for (const u64 count : counts) (text += std::to_string(count)) += '\n';
    print(text);
  });
}

void run_locate(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
  for_batches(index, arguments, [&](const Patterns& patterns, u64 first) {
    std::string text;
    const auto add_hits = [&](u64 pattern, std::span<const u64> positions) {
      Record record;
      std::string start;
      for (const u64 position : positions) {
        if (position >= record.positions.end) {
          record = index.record(index.record_at(position));
          start = std::to_string(first + pattern) + '\t' + detail::printable(record.name) + '\t';
        }
        ((text += start) += std::to_string(position - record.positions.begin)) += '\n';
        print_when_full(text);
      }
    };
    index.locate(patterns, add_hits, arguments.limit, from.how);
    print(text);
  });
}

void run_extract(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
  const bool tokens = has_tokens(index);
  std::vector<Interval> regions;
  for (const std::string& word : arguments.words) regions.push_back(parse_region(index, word));
  if (regions.empty() && !tokens) regions.push_back({0, index.size()});
  for (u64 i = 0; arguments.words.empty() && tokens && i < index.records(); ++i)
    regions.push_back(index.record(i).positions);
  for (const Interval region : regions) detail::check_extractable(index, region);

  // The bytes of a whole text come back exactly as they went in.
  const bool is_fasta = detail::input_format(index.data().view.format).is_sequence;
  const bool ends_lines = tokens || is_fasta || !arguments.words.empty();
  std::string text;
  std::vector<u32> symbols;
  for (const Interval region : regions) {
    for (Interval part{region.begin, region.begin}; part.end < region.end;) {
      part = {part.end, std::min(region.end, part.end + most_patterns)};
      symbols.resize(part.size());
      index.extract({&part, 1}, symbols, from.how);
      for (const u32 symbol : symbols) {
        if (tokens) {
          (text += std::to_string(symbol)) += ' ';
        } else {
          text += static_cast<char>(symbol);
        }
      }
      if (tokens && part.end == region.end) text.pop_back();
      print_when_full(text);
    }
    if (ends_lines) text += '\n';
  }
  print(text);
}

}  // namespace sufsync::cli
