// `sufsync extract`.
#include <sys/stat.h>
#include <unistd.h>

#include <iostream>

#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/stream/lines.hpp"
#include "host/queries/regions.hpp"
#include "host/queries/search.hpp"

namespace sufsync::cli {
namespace {

using detail::Region;

/// Prints regions. Short ones are read many at a time, and long ones in parts.
class RegionPrinter {
 public:
  RegionPrinter(const Index& index, const QueryOptions& how, bool as_fasta, bool ends_lines)
      : index_(index),
        how_(how),
        has_tokens_(index.data().view.content() == detail::Content::tokens),
        as_fasta_(as_fasta),
        ends_lines_(ends_lines) {}

  void add(const Region& region) {
    Interval left = region.positions;
    std::string start = as_fasta_ ? '>' + detail::printable(region.title, npos) + '\n' : "";
    do {
      const u64 size = std::min(left.size(), most_symbols);
      const u64 begin = region.is_reversed ? left.end - size : left.begin;
      ranges_.push_back({begin, begin + size});
      left = region.is_reversed ? Interval{left.begin, begin} : Interval{begin + size, left.end};
      parts_.push_back({std::exchange(start, {}), region.is_reversed, left.size() == 0});
      held_ += size;
      if (held_ >= most_symbols || parts_.size() >= most_parts) flush();
    } while (left.size() != 0);
  }

  void flush() {
    symbols_.resize(std::exchange(held_, 0));
    index_.extract(ranges_, symbols_, how_);
    std::string text;
    std::span<u32> rest = symbols_;
    for (u64 i = 0; i < parts_.size(); rest = rest.subspan(ranges_[i++].size()))
      write(parts_[i], rest.first(ranges_[i].size()), text);
    print(text);
    ranges_.clear();
    parts_.clear();
  }

 private:
  static constexpr u64 fasta_width = 60;
  static constexpr u64 most_symbols = fasta_width << 14, most_parts = u64{1} << 14;

  struct Part {
    std::string start;
    bool is_reversed, is_last;
  };

  void write(const Part& part, std::span<u32> symbols, std::string& text) const {
    if (part.is_reversed) {
      const detail::Strands& strands = index_.data().strands();
      std::ranges::reverse(symbols);
      for (u32& symbol : symbols) symbol = strands.opposite(symbol);
    }
    text += part.start;
    const u64 width = as_fasta_ ? fasta_width : most_symbols;
    for (u64 at = 0; at < symbols.size(); at += width) {
      const auto line = symbols.subspan(at, std::min(width, symbols.size() - at));
      if (has_tokens_) {
        for (const u32 token : line) add_column(text, token, ' ');
        if (part.is_last) text.pop_back();
      } else {
        text.resize(text.size() + line.size());
        std::ranges::transform(line, &text[text.size() - line.size()],
                               [](u32 byte) { return static_cast<char>(byte); });
      }
      if (as_fasta_) text += '\n';
    }
    if (part.is_last && ends_lines_ && !as_fasta_) text += '\n';
  }

  const Index& index_;
  QueryOptions how_;
  bool has_tokens_, as_fasta_, ends_lines_;
  std::vector<Interval> ranges_;
  std::vector<Part> parts_;  // one for each range
  std::vector<u32> symbols_;
  u64 held_ = 0;
};

void print_everything(const Index& index, const QueryOptions& how, bool as_fasta) {
  if (struct stat input{};
      fstat(STDIN_FILENO, &input) == 0 &&
      (S_ISFIFO(input.st_mode) || (S_ISREG(input.st_mode) && input.st_size != 0)))
    print_note(
        "standard input is ignored, and the whole text is printed; -i - reads regions from it");
  const detail::Content content = index.data().view.content();
  // The bytes of a whole text come back exactly as they went in.
  RegionPrinter printer(index, how, as_fasta, content != detail::Content::text);
  if (as_fasta || content == detail::Content::tokens) {
    for (u64 number = 0; number < index.records(); ++number) {
      const Record record = index.record(number);
      printer.add({record.positions, false, std::string(record.name)});
    }
  } else {
    printer.add({{0, index.size()}, false, ""});
  }
  printer.flush();
}

}  // namespace

void run_extract(const IndexArguments& from, const ExtractArguments& arguments) {
  const Index index = from.open();
  detail::require_cpu(from.how.backend, "extract");
  detail::check_extractable(index, {});
  if (arguments.fasta && index.data().view.content() == detail::Content::tokens)
    throw UsageError("this index is of tokens, which FASTA cannot hold");
  if (arguments.words.empty() && arguments.input.empty())
    return print_everything(index, from.how, arguments.fasta);

  detail::Notes notes(print_note);
  bool has_failed = false;
  // `lines` is null for an argument.
  const auto parse = [&](std::string_view word,
                         const detail::LineReader* lines) -> std::optional<Region> {
    try {
      auto region = lines != nullptr
                        ? parse_region_line(index, word, notes)
                        : Region{parse_region(index, word, notes), false, std::string(word)};
      if (region) detail::check_extractable(index, region->positions);
      return region;
    } catch (const Error& error) {
      if (!arguments.keep_going && lines == nullptr) throw;
      if (!arguments.keep_going) lines->refuse(error.what());
      std::cerr << "sufsync: " + (lines != nullptr ? lines->place() + ": " : "") + error.what() +
                       '\n';
      has_failed = true;
      return Region{{}, false, std::string(word)};
    }
  };
  std::vector<Region> given;  // all checked before any is printed
  given.reserve(arguments.words.size());
  for (const std::string& word : arguments.words)
    given.push_back(parse(word, nullptr).value_or(Region{}));
  RegionPrinter printer(index, from.how, arguments.fasta, true);
  for (const Region& region : given) printer.add(region);
  if (!arguments.input.empty()) {
    constexpr u64 longest_line = u64{1} << 24;
    std::unique_ptr<detail::Source> source = decompressed(detail::open_source(arguments.input));
    refuse_unmarked_utf16(*source);
    detail::LineReader lines(std::move(source));
    while (const auto line = lines.whole_line(longest_line)) {
      if (const auto region = parse(*line, &lines)) printer.add(*region);
    }
  }
  printer.flush();
  notes.finish();
  if (has_failed) throw AlreadyReported();
}

}  // namespace sufsync::cli
