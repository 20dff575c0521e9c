// `sufsync cover`.
#include "host/cli/holder_names.hpp"
#include "host/cli/pattern_batches.hpp"

namespace sufsync::cli {
namespace {

struct CoverCommand : PatternCommand {
  CoverOptions options;
  bool summary = false, spans = false;

  void declare(Flags& flags) override {
    PatternCommand::declare(flags);
    flags
        .number("--min-length", options.min_length, 1, max_text_size,
                "A symbol is covered if it lies in so many in a row that the text has")
        .required();
    flags.number("--max-count", options.max_count, 0, npos - 1,
                 "Leave out the stretches that occur more often than this");
    flags.share("--min-share", options.min_share,
                "Keep the rows of which at least this share is covered");
    declare_holder(flags, options.by, "the whole text");
    flags.on("--best", options.best, "Keep the holders that cover most");
    flags.on(
        "--summary", summary,
        "Print for each holder the patterns that it alone covers most, and those where it ties");
    flags.on("--spans", spans, "Print the covered stretches, as BED");
    flags.on("--invert", options.invert, "With --spans, print those that are not covered");
    from.declare_strands_as_in_mems(flags);
  }

  void run() override {
    if (summary && spans)
      throw UsageError("--summary and --spans are two different tables; choose one");
    if (summary && reading.line_buffered)
      throw UsageError(
          "--summary needs every pattern first, so it does not go with --line-buffered");
    const Index index = from.open();
    const HolderNames holders(index, options.by.value_or(Holder::record));
    std::vector<Votes> votes;
    const auto answer = [&](const PatternBatch& batch, Output& output) {
      if (summary) return index.cover_summary(batch.patterns, votes, options, from.how);
      const auto add_spans = [&](u64 pattern, std::span<const Interval> all) {
        const std::string name = shown_name(batch, pattern);
        for (const auto [begin, end] : all) output.column(name).column(begin).column(end).end_row();
      };
      if (spans) return index.cover_spans(batch.patterns, add_spans, options, from.how);
      const auto add_rows = [&](u64 pattern, std::span<const Holding> holdings) {
        const std::string name = shown_name(batch, pattern);
        for (const auto [holder, covered] : holdings) {
          output.column(name).column(pattern_length(batch.patterns[pattern], index.content()));
          if (options.by) output.column(holders[holder]);
          output.column(covered).end_row();
        }
      };
      index.cover(batch.patterns, add_rows, options, from.how);
    };
    for_batches(index, answer, [&](Output& output) {
      for (u64 holder = 0; holder < votes.size(); ++holder)
        output.column(holders[holder])
            .column(votes[holder].alone)
            .column(votes[holder].tied)
            .end_row();
    });
  }
};

const bool cover_is_listed = list_command<CoverCommand>(
    {Group::sharing,
     "cover",
     "Print how much of each pattern the text, or each holder, has: name, length and symbols "
     "covered",
     {"strains.sfx -i reads.fq.gz --min-length 31 --by file --summary",
      "corpus.sfx -i test.jsonl --min-length 50 --by record --min-share 0.5"}});

}  // namespace
}  // namespace sufsync::cli
