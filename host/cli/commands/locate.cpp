// `sufsync locate`.
#include "host/cli/hits.hpp"
#include "host/cli/pattern_batches.hpp"

namespace sufsync::cli {
namespace {

struct LocateCommand : PatternCommand {
  u64 limit = npos;
  bool bed = false;

  void declare(Flags& flags) override {
    PatternCommand::declare(flags);
    flags.number("--limit", limit, 0, max_text_size,
                 "Take only each pattern's hits of lowest rank");
    flags.choice("--out-format", bed, {{"text", false}, {"bed", true}},
                 "bed is record, begin, end, pattern's name, mismatches and strand");
    from.declare_matching(flags);
  }

  void run() override {
    const Index index = from.open();
    index.check_support(Job::search, from.how.backend);
    RecordCursor record(index, bed);
    MatchingHints hint(index, from.how);
    for_batches(index, [&](const PatternBatch& batch, Output& output) {
      const auto add_hits = [&](const HitPart& part) {
        const u64 pattern = part.pattern;
        const std::string name =
            bed ? shown_name(batch, pattern) : std::to_string(batch.first + pattern);
        for_hits(part.forward, part.reverse, [&](u64 position, char strand, u64 number) {
          const auto known = strand == '+' ? part.forward_mismatches : part.reverse_mismatches;
          const u64 mismatches = known.empty() ? 0 : known[number];
          const u64 offset = record.move_to(position);
          if (!bed) output.column(name);
          output.column(record.name()).column(offset);
          if (bed)
            output.column(offset + batch.patterns[pattern].size()).column(name).column(mismatches);
          if (bed || from.how.strand == Strand::both) output.column({&strand, 1});
          if (!bed && from.how.mismatches) output.column(mismatches);
          output.end_row();
        });
      };
      index.locate_in_parts(batch.patterns, add_hits, limit, from.how);
      hint.look_at(index, batch);
    });
  }
};

const bool locate_is_listed =
    list_command<LocateCommand>({Group::patterns,
                                 "locate",
                                 "Print each hit: pattern number, record, and offset in it",
                                 {"genome.sfx GATTACA TATA", "genome.sfx -i reads.fastq.gz"}});

}  // namespace
}  // namespace sufsync::cli
