// `sufsync dedup`.
#include <iostream>

#include "host/cli/output.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

struct DedupCommand : Command {
  IndexArguments from;
  InputArguments inputs;
  DedupOptions options;
  bool quiet = false;

  void declare(Flags& flags) override {
    from.declare(flags);
    inputs.declare(flags, "The files that the index was built from, in the same order");
    flags
        .path("-o,--output", from.output,
              "The file to write, or a folder if there are several inputs")
        .required();
    flags
        .number("--min-length", options.min_length, 1, max_text_size,
                "The shortest string that counts as a repeat")
        .required();
    flags.share("--drop-over", options.drop_over,
                "Drop the records of which more than this share repeats, and leave the rest whole");
    flags.on("-q,--quiet", quiet, "Print errors only");
    from.declare_backend(flags);
  }

  void run() override {
    inputs.require();
    check_spares(from, {&inputs.list, 1});
    ProgressLine line(!quiet);
    options.how = from.how;
    options.progress = line.callback();
    if (!quiet) options.notice = line.notice();
    const auto is_folder = [](const std::filesystem::path& path) {
      std::error_code unknown;
      return is_directory(path, unknown);
    };
    const bool has_folder = from.output != "-" && std::ranges::any_of(inputs.paths, is_folder);
    const Index index = from.open();
    const DedupSummary done = dedup_files(index, inputs.files(from.path, options.notice),
                                          has_folder ? from.output / "" : from.output, options);
    line.erase();
    if (quiet) return;
    std::cerr << "removed " << done.removed_symbols << " of " << done.symbols
              << (index.content() == Content::tokens ? " tokens: " : " bytes of text: ")
              << done.dropped_records << " of " << done.records << " records are dropped, and "
              << done.shortened_records << " more are shortened\n";
  }
};

const bool dedup_is_listed = list_command<DedupCommand>(
    {Group::corpora,
     "dedup",
     "Write a corpus of JSONL or lines without its repeats; it needs build --lcp",
     {"corpus.sfx corpus.jsonl.gz --min-length 100 -o clean.jsonl.gz",
      "corpus.sfx parts/ --min-length 100 --drop-over 0.5 -o clean/"}});

}  // namespace
}  // namespace sufsync::cli
