// `sufsync filter`.
#include <unistd.h>
#include <iostream>

#include "host/cli/pattern_batches.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

struct FilterCommand : Command {
  IndexArguments from;
  std::vector<std::filesystem::path> given_inputs, outputs;
  FilterOptions options;
  bool quiet = false;

  void declare(Flags& flags) override {
    from.declare(flags);
    flags.paths("-i,--input", given_inputs,
                "FASTA, FASTQ, JSONL or lines, or a folder of them; - is standard input");
    flags.paths(
        "-o,--output", outputs,
        "A file or a folder; .gz, .zst, .xz and .bz2 are compressed (default: standard output)");
    flags
        .number("--min-length", options.min_length, 1, max_text_size,
                "How many symbols in a row make a match")
        .required();
    flags.share("--min-share", options.min_share,
                "Match only if such stretches cover at least this share of a record");
    flags.on("--invert", options.invert, "Write those that do not match");
    flags.on("--paired", options.paired,
             "Take two -i and two -o; a pair matches if either read does");
    flags.on("--interleaved", options.interleaved,
             "Take pairs whose mates follow each other in one file");
    flags.sets("--ignore-names", options.check_names, false, "Take mates whose names do not agree");
    flags.on("--skip-bad-lines", options.reading.skip_bad_lines,
             "Leave out the lines of JSONL that cannot be read");
    declare_keep_folders(flags, options.keep_folders);
    flags.on("-q,--quiet", quiet, "Print errors only");
    declare_pattern_format(flags, options.reading);
    from.declare_strands_as_in_mems(flags);
    from.declare_backend(flags);
  }

  void run() override {
    const auto inputs = pattern_files(given_inputs, false);
    if (outputs.empty()) outputs.emplace_back("-");
    for (const std::filesystem::path& output : outputs)
      check_spares({from.path, false, {}, output}, inputs);
    ProgressLine line(!quiet && (outputs[0] != "-" || isatty(STDOUT_FILENO) == 0));
    options.how = from.how;
    if (!quiet) options.reading.notice = line.notice();
    u64 read = 0;
    options.progress = [&](u64 records) {
      line.show(std::to_string(read = records) + " records done", 0);
    };
    const u64 kept = filter_files(from.open(), inputs, outputs, options);
    line.erase();
    if (quiet) return;
    std::cerr << "kept " << kept << " of " << (options.interleaved ? read / 2 : read)
              << (options.paired || options.interleaved ? " pairs\n" : " items\n");
  }
};

const bool filter_is_listed = list_command<FilterCommand>(
    {Group::matches,
     "filter",
     "Keep or drop the reads or lines that share a stretch with the text",
     {"host.sfx -i reads.fq.gz --min-length 31 --invert -o rest.fq.gz",
      "host.sfx --paired -i R1.fq -i R2.fq --min-length 31 -o A1.fq -o A2.fq"}});

}  // namespace
}  // namespace sufsync::cli
