// `sufsync count`.
#include "host/cli/pattern_batches.hpp"

namespace sufsync::cli {
namespace {

struct CountCommand : PatternCommand {
  bool names = false;

  void declare(Flags& flags) override {
    PatternCommand::declare(flags);
    flags.on("--names", names, "Print each pattern's name before its count");
    from.declare_matching(flags);
  }

  void run() override {
    const Index index = from.open();
    index.check_support(Job::search, from.how.backend);
    MatchingHints hint(index, from.how);
    for_batches(index, [&](const PatternBatch& batch, Output& output) {
      std::vector<u64> counts(batch.patterns.size());
      index.count(batch.patterns, counts, from.how);
      hint.look_at(index, batch);
      for (u64 i = 0; i < counts.size(); ++i) {
        if (names) output.column(shown_name(batch, i));
        output.column(counts[i]).end_row();
      }
    });
  }
};

const bool count_is_listed =
    list_command<CountCommand>({Group::patterns,
                                "count",
                                "Print how often each pattern occurs",
                                {"genome.sfx GATTACA TATA", "genome.sfx -i reads.fastq.gz"}});

}  // namespace
}  // namespace sufsync::cli
