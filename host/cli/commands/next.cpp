// `sufsync next`.
#include "host/cli/pattern_batches.hpp"

namespace sufsync::cli {
namespace {

struct NextCommand : PatternCommand {
  NextOptions options;
  bool with_ends = false;

  void declare(Flags& flags) override {
    PatternCommand::declare(flags);
    flags.number("--top", options.top, 0, max_text_size, "Only so many of the most common symbols");
    flags.on("--backoff", options.backoff,
             "Use the longest suffix that has a next symbol, and add its length");
    flags.on("--ends", with_ends, "Add a row for the records that end after the pattern");
  }

  void run() override {
    const Index index = from.open();
    for_batches(index, [&](const PatternBatch& batch, Output& output) {
      const auto add_followers = [&](u64 pattern, u64 length, std::span<const Follower> followers,
                                     u64 ends) {
        const auto add_row = [&](auto symbol, u64 count) {
          output.column(batch.first + pattern).column(symbol).column(count);
          if (options.backoff) output.column(length);
          output.end_row();
        };
        for (const auto [symbol, count] : followers) add_row(u64{symbol}, count);
        if (with_ends && ends != 0) add_row("end", ends);
      };
      index.next_with_ends(batch.patterns, add_followers, options, from.how);
    });
  }
};

const bool next_is_listed = list_command<NextCommand>(
    {Group::corpora,
     "next",
     "Print what follows each pattern: pattern number, symbol as a number, and count",
     {"genome.sfx GATTACA TATA", "genome.sfx -i reads.fastq.gz"}});

}  // namespace
}  // namespace sufsync::cli
