// `sufsync tally`.
#include "host/cli/holder_names.hpp"
#include "host/cli/pattern_batches.hpp"

namespace sufsync::cli {
namespace {

struct TallyFlags {
  Holder by = Holder::record;
  bool summary = false, matrix = false, all = false;
};

class TallyPrinter {
 public:
  TallyPrinter(const Index& index, const TallyFlags& arguments)
      : arguments_(arguments), names_(index, arguments.by) {}

  /// Leaves out every other holder. These are in order.
  void keep_only(std::vector<u64> holders) { kept_ = std::move(holders); }

  void add_header(Output& output) const {
    output.column("pattern");
    for (u64 holder = 0; holder < names_.count(); ++holder) {
      if (is_kept(holder)) output.column(names_[holder]);
    }
    output.end_row();
  }

  void add(Output& output, const std::string& pattern, std::span<const Holding> holdings,
           std::span<const u32> fewest) const {
    if (arguments_.summary) {
      u64 hits = 0, holders = 0;
      for (const auto [holder, count] : holdings) {
        hits += is_kept(holder) ? count : 0;
        holders += u64{is_kept(holder)};
      }
      output.column(pattern).column(hits).column(holders).end_row();
    } else if (arguments_.matrix) {
      output.column(pattern);
      for (u64 holder = 0, next = 0; holder < names_.count(); ++holder) {
        const u64 count =
            next < holdings.size() && holdings[next].holder == holder ? holdings[next++].count : 0;
        if (is_kept(holder)) output.column(count);
      }
      output.end_row();
    } else {
      for (u64 i = 0; i < holdings.size(); ++i) {
        if (!is_kept(holdings[i].holder)) continue;
        output.column(pattern).column(names_[holdings[i].holder]).column(holdings[i].count);
        if (!fewest.empty()) output.column(fewest[i]);
        output.end_row();
      }
    }
  }

 private:
  [[nodiscard]] bool is_kept(u64 holder) const {
    return !kept_ || std::ranges::binary_search(*kept_, holder);
  }

  const TallyFlags& arguments_;
  HolderNames names_;
  std::optional<std::vector<u64>> kept_;
};

struct TallyCommand : PatternCommand {
  TallyFlags arguments;

  void declare(Flags& flags) override {
    PatternCommand::declare(flags);
    declare_holder(flags, arguments.by);
    flags.on("--all", arguments.all, "Take only the holders that have every pattern");
    flags.on("--summary", arguments.summary,
             "Print one row for each pattern: name, hits and holders");
    flags.choice("--out-format", arguments.matrix, {{"text", false}, {"matrix", true}},
                 "matrix has a column for each holder, and a row for each pattern");
    from.declare_matching(flags);
  }

  void run() override {
    if (arguments.summary && arguments.matrix)
      throw UsageError("--summary and --out-format matrix are two different tables; choose one");
    if (arguments.all && reading.line_buffered)
      throw UsageError("--all needs every pattern first, so it does not go with --line-buffered");
    const Index index = from.open();
    TallyPrinter printer(index, arguments);
    // This refuses bad options before a header is printed.
    index.tally({}, {}, arguments.by, from.how);
    MatchingHints hint(index, from.how);
    const auto answer = [&](const PatternBatch& batch, Output& output) {
      if (arguments.matrix && batch.first == 0) printer.add_header(output);
      const auto add = [&](u64 pattern, std::span<const Holding> holdings,
                           std::span<const u32> fewest = {}) {
        printer.add(output, shown_name(batch, pattern), holdings, fewest);
      };
      from.how.has_edits() ? index.tally_with_edits(batch.patterns, add, arguments.by, from.how)
                           : index.tally(batch.patterns, add, arguments.by, from.how);
      hint.look_at(index, batch);
    };
    if (!arguments.all) return for_batches(index, answer);
    PatternBatch every;
    const auto gather = [&](const PatternBatch& batch, Output& /*output*/) {
      for (u64 i = 0; i < batch.patterns.size(); ++i) {
        every.patterns.add(batch.patterns[i]);
        every.headers.push_back(batch.name(i));
      }
    };
    for_batches(index, gather, [&](Output& output) {
      printer.keep_only(index.holders_of_all(every.patterns, arguments.by, from.how));
      answer(every, output);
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
