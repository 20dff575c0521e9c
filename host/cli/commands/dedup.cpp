// `sufsync dedup`.
#include <iostream>

#include "host/cli/output.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

struct DedupCommand : Command {
  IndexArguments from;
  InputArguments inputs;
  DedupOptions options{npos};
  bool quiet = false;

  void declare(Flags& flags) override {
    from.declare(flags);
    inputs.declare(flags, "The files that the index was built from, in the same order");
    flags
        .path("-o,--output", from.output,
              "The file to write, or a folder if there are several inputs")
        .required();
    flags.number("--min-length", options.min_length, 1, max_text_size,
                 "The shortest string that counts as a repeat");
    flags.share("--drop-over", options.drop_over,
                "Drop the records of which more than this share repeats, and leave the rest whole");
    flags.choice("--cut-at", options.cut_at,
                 {{"symbol", CutAt::symbol}, {"word", CutAt::word}, {"line", CutAt::line}},
                 "Shrink each cut to whole words or lines");
    flags.number("--min-left", options.min_left, 0, max_text_size,
                 "Drop a record that cutting leaves with fewer symbols");
    flags.on("--drop-equal", options.drop_equal,
             "Drop a record, however short, that equals an earlier one");
    declare_keep_folders(flags, options.keep_folders);
    flags.on("-q,--quiet", quiet, "Print errors only");
    from.declare_backend(flags);
  }

  void run() override {
    inputs.require();
    if (options.min_length == npos && (!options.drop_equal || options.drop_over))
      throw UsageError("--min-length is required (see --help)");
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
     {"corpus.sfx corpus.jsonl.gz --min-length 100 --cut-at line --drop-equal -o clean.jsonl.gz",
      "corpus.sfx parts/ --min-length 100 --drop-over 0.5 -o clean/"}});

}  // namespace
}  // namespace sufsync::cli
