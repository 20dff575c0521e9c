// `sufsync score`.
#include "host/cli/pattern_batches.hpp"

namespace sufsync::cli {
namespace {

struct ScoreCommand : PatternCommand {
  void declare(Flags& flags) override {
    PatternCommand::declare(flags);
    from.declare_strand(flags);
  }

  void run() override {
    const Index index = from.open();
    for_batches(index, [&](const PatternBatch& batch, Output& output) {
      std::vector<Score> scores(batch.patterns.total_symbols());
      index.score(batch.patterns, scores, from.how);
      const Score* next = scores.data();
      for (u64 i = 0; i < batch.patterns.size(); ++i) {
        const std::string name = shown_name(batch, i);
        const std::span<const u32> pattern = batch.patterns[i];
        const bool is_empty = is_empty_read(pattern, index.content());
        for (u64 at = 0; at < pattern.size(); ++at, ++next) {
          if (!is_empty)
            output.column(name)
                .column(at)
                .column(next->length)
                .column(next->context)
                .column(next->count)
                .end_row();
        }
      }
    });
  }
};

const bool score_is_listed = list_command<ScoreCommand>(
    {Group::corpora,
     "score",
     "For each symbol of each pattern, print its longest context in the text: name, "
     "position, length, the context's count, and the count with the symbol",
     {"genome.sfx GATTACA TATA", "genome.sfx -i reads.fastq.gz"}});

}  // namespace
}  // namespace sufsync::cli
