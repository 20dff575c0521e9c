// `sufsync extract`.
#include <sys/stat.h>
#include <unistd.h>
#include <iostream>

#include "host/cli/output.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

/// Prints regions. Short ones are read many at a time, and long ones in parts.
class RegionPrinter {
 public:
  RegionPrinter(const Index& index, const QueryOptions& how, Output& output, bool as_fasta,
                bool ends_lines)
      : index_(index),
        output_(output),
        how_(how),
        has_tokens_(index.content() == Content::tokens),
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

  void write(const Part& part, std::span<char> bytes) const {
    std::string& text = output_.text();
    if (part.is_reversed) index_.reverse_complement(bytes);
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
  const Content content = index.content();
  // The bytes of a whole text come back exactly as they went in.
  RegionPrinter printer(index, how, output, as_fasta, content != Content::text);
  if (as_fasta || content == Content::tokens) {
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

struct ExtractCommand : Command {
  IndexArguments from;
  std::vector<std::string> words;
  std::vector<std::filesystem::path> inputs;
  bool fasta = false, keep_going = false;

  void declare(Flags& flags) override {
    from.declare(flags);
    flags.words("REGION", "", words,
                "RECORD, NAME#K, RECORD:A:B, RECORD:FROM-TO (from 1, inclusive) or A:B (default: "
                "everything)");
    flags.paths("-i,--input", inputs, "A region a line, or BED; - is standard input");
    from.declare_output(flags);
    flags.choice("--out-format", fasta, {{"text", false}, {"fasta", true}},
                 "text is one region a line");
    flags.on("--keep-going", keep_going,
             "Report a bad region, give it an empty line, and fail at the end");
    from.declare_backend(flags);
  }

  void run() override {
    Output output(from, inputs);
    detail::check_readable(inputs);
    const Index index = from.open();
    index.check_support(Job::extract, from.how.backend);
    if (fasta && index.content() == Content::tokens)
      throw UsageError("this index is of tokens, which FASTA cannot hold");
    if (words.empty() && inputs.empty()) return print_everything(index, from.how, output, fasta);

    bool has_failed = false;
    RegionOptions options{words, print_note};
    if (keep_going) {
      options.on_bad_region = [&](std::string_view why) {
        std::cerr << "sufsync: " + std::string(why) + '\n';
        has_failed = true;
      };
    }
    RegionPrinter printer(index, from.how, output, fasta, true);
    index.read_regions(
        inputs, [&](const Region& region) { printer.add(region); }, options);
    printer.flush();
    output.commit();
    if (has_failed) throw AlreadyReported();
  }
};

const bool extract_is_listed =
    list_command<ExtractCommand>({Group::text,
                                  "extract",
                                  "Print the text, or parts of it, one a line",
                                  {"genome.sfx chrM chr1:1,001-1,060 chr1:1000:1060 0:60",
                                   "genome.sfx -i genes.bed --out-format fasta"}});

}  // namespace
}  // namespace sufsync::cli
