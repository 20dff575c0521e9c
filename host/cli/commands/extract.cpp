// `sufsync extract`.
#include <sys/stat.h>
#include <unistd.h>
#include <iostream>

#include "host/cli/region_printer.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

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
  bool fasta = false, keep_going = false, line_buffered = false;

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
    declare_line_buffered(flags, line_buffered);
    from.declare_backend(flags);
  }

  void run() override {
    Output output(from, inputs);
    detail::check_readable(inputs);
    const Index index = from.open();
    index.check_support(Job::extract, from.how.backend);
    if (fasta) check_fasta(index);
    if (words.empty() && inputs.empty()) return print_everything(index, from.how, output, fasta);

    bool has_failed = false;
    RegionOptions options{words, print_note, {}, line_buffered};
    if (keep_going) {
      options.on_bad_region = [&](std::string_view why) {
        std::cerr << "sufsync: " + std::string(why) + '\n';
        has_failed = true;
      };
    }
    RegionPrinter printer(index, from.how, output, fasta, true);
    index.read_regions(
        inputs,
        [&](const Region& region) {
          printer.add(region);
          if (line_buffered) printer.flush();
        },
        options);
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
