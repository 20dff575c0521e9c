// `sufsync tally`.
#include "host/cli/holder_names.hpp"
#include "host/cli/pattern_batches.hpp"

namespace sufsync::cli {
namespace {

struct TallyFlags {
  Holder by = Holder::record;
  bool summary = false, matrix = false;
};

class TallyPrinter {
 public:
  TallyPrinter(const Index& index, const TallyFlags& arguments)
      : arguments_(arguments), names_(index, arguments.by) {}

  void add_header(Output& output) const {
    output.column("pattern");
    for (u64 holder = 0; holder < names_.count(); ++holder) output.column(names_[holder]);
    output.end_row();
  }

  void add(Output& output, const std::string& pattern, std::span<const Holding> holdings,
           std::span<const u32> fewest) const {
    if (arguments_.summary) {
      u64 hits = 0;
      for (const Holding holding : holdings) hits += holding.count;
      output.column(pattern).column(hits).column(holdings.size()).end_row();
    } else if (arguments_.matrix) {
      output.column(pattern);
      for (u64 holder = 0, next = 0; holder < names_.count(); ++holder)
        output.column(
            next < holdings.size() && holdings[next].holder == holder ? holdings[next++].count : 0);
      output.end_row();
    } else {
      for (u64 i = 0; i < holdings.size(); ++i) {
        output.column(pattern).column(names_[holdings[i].holder]).column(holdings[i].count);
        if (!fewest.empty()) output.column(fewest[i]);
        output.end_row();
      }
    }
  }

 private:
  const TallyFlags& arguments_;
  HolderNames names_;
};

struct TallyCommand : PatternCommand {
  TallyFlags arguments;

  void declare(Flags& flags) override {
    PatternCommand::declare(flags);
    declare_holder(flags, arguments.by);
    flags.on("--summary", arguments.summary,
             "Print one row for each pattern: name, hits and holders");
    flags.choice("--out-format", arguments.matrix, {{"text", false}, {"matrix", true}},
                 "matrix has a column for each holder, and a row for each pattern");
    from.declare_matching(flags);
  }

  void run() override {
    if (arguments.summary && arguments.matrix)
      throw UsageError("--summary and --out-format matrix are two different tables; choose one");
    const Index index = from.open();
    const TallyPrinter printer(index, arguments);
    // This refuses bad options before a header is printed.
    index.tally({}, {}, arguments.by, from.how);
    MatchingHints hint(index, from.how);
    for_batches(index, [&](const PatternBatch& batch, Output& output) {
      if (arguments.matrix && batch.first == 0) printer.add_header(output);
      const auto add = [&](u64 pattern, std::span<const Holding> holdings,
                           std::span<const u32> fewest = {}) {
        printer.add(output, shown_name(batch, pattern), holdings, fewest);
      };
      from.has_edits() ? index.tally_with_edits(batch.patterns, add, arguments.by, from.how)
                       : index.tally(batch.patterns, add, arguments.by, from.how);
      hint.look_at(index, batch);
    });
  }
};

const bool tally_is_listed = list_command<TallyCommand>(
    {Group::patterns,
     "tally",
     "Print which records, files or samples hold each pattern, and how often",
     {"genome.sfx GATTACA --by sample", "genome.sfx -i reads.fastq.gz"}});

}  // namespace
}  // namespace sufsync::cli
