// `sufsync extract`.
#include <sys/stat.h>
#include <unistd.h>

#include <iostream>

#include "host/cli/commands.hpp"
#include "host/cli/output.hpp"
#include "host/cli/terminal.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/file_list.hpp"
#include "host/input/stream/lines.hpp"
#include "host/queries/regions.hpp"
#include "host/queries/search.hpp"

namespace sufsync::cli {
namespace {

using detail::Region;

/// Prints regions. Short ones are read many at a time, and long ones in parts.
class RegionPrinter {
 public:
  RegionPrinter(const Index& index, const QueryOptions& how, Output& output, bool as_fasta,
                bool ends_lines)
      : index_(index),
        output_(output),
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
    const auto write_all = [&](auto rest) {
      for (u64 i = 0; i < parts_.size(); rest = rest.subspan(ranges_[i++].size()))
        write(parts_[i], rest.first(ranges_[i].size()));
    };
    if (has_tokens_) {
      tokens_.resize(std::exchange(held_, 0));
      index_.extract(ranges_, tokens_, how_);
      write_all(std::span(tokens_));
    } else {
      bytes_.resize(std::exchange(held_, 0));
      index_.extract_bytes(ranges_, bytes_, how_);
      write_all(std::span(bytes_));
    }
    output_.flush();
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

  void reverse_complement(std::span<char> letters) const {
    const detail::Strands& strands = index_.data().strands();
    std::ranges::reverse(letters);
    // In a text with both T and U, a part keeps to its own.
    const auto has = [&](char capital) {
      return std::ranges::any_of(letters, [=](char letter) { return (letter & ~32) == capital; });
    };
    const bool is_rna = !strands.twins().empty() && has('U') && !has('T');
    for (char& letter : letters) {
      letter = static_cast<char>(strands.opposite(static_cast<u8>(letter)));
      if (is_rna && (letter & ~32) == 'T') letter ^= 'T' ^ 'U';
    }
  }

  void write(const Part& part, std::span<char> bytes) const {
    std::string& text = output_.text();
    if (part.is_reversed) reverse_complement(bytes);
    text += part.start;
    const u64 width = as_fasta_ ? fasta_width : most_symbols;
    for (u64 at = 0; at < bytes.size(); at += width) {
      text.append(&bytes[at], std::min(width, bytes.size() - at));
      if (as_fasta_) text += '\n';
    }
    if (part.is_last && ends_lines_ && !as_fasta_) text += '\n';
  }

  void write(const Part& part, std::span<const u32> tokens) const {
    for (const u32 token : tokens) output_.append_number(token, ' ');
    if (!part.is_last) return;
    if (!tokens.empty()) output_.text().pop_back();
    output_.text() += '\n';
  }

  const Index& index_;
  Output& output_;
  QueryOptions how_;
  bool has_tokens_, as_fasta_, ends_lines_;
  std::vector<Interval> ranges_;
  std::vector<Part> parts_;  // one for each range
  std::vector<u32> tokens_;
  std::vector<char> bytes_;
  u64 held_ = 0;
};

void print_everything(const Index& index, const QueryOptions& how, Output& output, bool as_fasta) {
  if (struct stat input{};
      fstat(STDIN_FILENO, &input) == 0 &&
      (S_ISFIFO(input.st_mode) || (S_ISREG(input.st_mode) && input.st_size != 0)))
    print_note(
        "standard input is ignored, and the whole text is printed; -i - reads regions from it");
  const detail::Content content = index.data().view.content();
  // The bytes of a whole text come back exactly as they went in.
  RegionPrinter printer(index, how, output, as_fasta, content != detail::Content::text);
  if (as_fasta || content == detail::Content::tokens) {
    for (u64 number = 0; number < index.records(); ++number) {
      const Record record = index.record(number);
      printer.add({record.positions, false, std::string(record.name)});
    }
  } else {
    printer.add({{0, index.size()}, false, ""});
  }
  printer.flush();
  output.commit();
}

/// By its name, or by having a line of BED near its start.
bool is_bed_file(detail::Source& source) {
  return detail::plain_extension(source.name()) == ".bed" ||
         std::ranges::any_of(detail::Head(source).lines(), detail::is_bed_line);
}

}  // namespace

void run_extract(const IndexArguments& from, const ExtractArguments& arguments) {
  Output output(from, arguments.inputs);
  detail::check_readable(arguments.inputs);
  const Index index = from.open();
  detail::require_cpu(from.how.backend, "extract");
  detail::check_extractable(index, {});
  if (arguments.fasta && index.data().view.content() == detail::Content::tokens)
    throw UsageError("this index is of tokens, which FASTA cannot hold");
  if (arguments.words.empty() && arguments.inputs.empty())
    return print_everything(index, from.how, output, arguments.fasta);

  detail::Notes notes(print_note);
  bool has_failed = false, in_bed = false;
  // `lines` is null for an argument.
  const auto parse = [&](std::string_view word,
                         const detail::LineReader* lines) -> std::optional<Region> {
    try {
      auto region = lines != nullptr
                        ? parse_region_line(index, word, in_bed, notes)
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
  RegionPrinter printer(index, from.how, output, arguments.fasta, true);
  for (const Region& region : given) printer.add(region);
  for (const std::filesystem::path& input : arguments.inputs) {
    constexpr u64 longest_line = u64{1} << 24;
    std::unique_ptr<detail::Source> source =
        decompressed(detail::open_source(input), {.notes = &notes});
    refuse_unmarked_utf16(*source);
    in_bed = is_bed_file(*source);
    detail::LineReader lines(std::move(source));
    while (const auto line = lines.whole_line(longest_line)) {
      in_bed = in_bed || detail::is_bed_line(*line);
      if (const auto region = parse(*line, &lines)) printer.add(*region);
    }
  }
  printer.flush();
  output.commit();
  notes.finish();
  if (has_failed) throw AlreadyReported();
}

}  // namespace sufsync::cli
