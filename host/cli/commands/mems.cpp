// `sufsync mems`.
#include "host/cli/hits.hpp"
#include "host/cli/pattern_batches.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

struct MemsCommand : PatternCommand {
  u64 min_length = 19, positions = 0;

  void declare(Flags& flags) override {
    PatternCommand::declare(flags);
    flags.number("--min-length", min_length, 1, max_text_size,
                 "Leave out shorter ones (default: 19)");
    flags.number("--positions", positions, 0, max_text_size,
                 "Add up to this many hits, as record:strand:offset");
    from.declare_strands_as_in_mems(flags);
  }

  void run() override {
    const Index index = from.open();
    if (positions != 0) index.locate_mems({}, {}, {});  // It refuses an index without SA.
    if (from.how.strand == Strand::automatic && index.content() != Content::sequences &&
        index.has_strands() && index.info().input_format == Format::automatic)
      print_note(
          "this index is not of FASTA or FASTQ alone, so one strand is searched; see --strand");
    RecordCursor record(index, false);
    for_batches(index, [&](const PatternBatch& batch, Output& output) {
      u64 named = npos;
      std::string name;
      const auto add_rows = [&](std::span<const Mem> mems) {
        const auto add_row = [&](u64 i, std::span<const u64> forward,
                                 std::span<const u64> reverse) {
          const Mem& mem = mems[i];
          if (mem.pattern != named) name = shown_name(batch, named = mem.pattern);
          output.column(name).column(mem.begin).column(mem.end).column(mem.count);
          for_hits(forward, reverse, [&](u64 position, char strand, u64 /*number*/) {
            const u64 offset = record.move_to(position);
            (output.text() += record.name()) += {':', strand, ':'};
            output.column(offset);
          });
          output.end_row();
        };
        if (positions != 0)
          return index.locate_mems(batch.patterns, mems, add_row, positions, from.how);
        for (u64 i = 0; i < mems.size(); ++i) add_row(i, {}, {});
      };
      index.mems_in_parts(batch.patterns, add_rows, min_length, from.how);
    });
  }
};

const bool mems_is_listed = list_command<MemsCommand>(
    {Group::matches,
     "mems",
     "Print each pattern's maximal exact matches (SMEMs): name, begin, end and count",
     {"genome.sfx GATTACAGGT --min-length 5", "genome.sfx -i reads.fastq.gz"}});

}  // namespace
}  // namespace sufsync::cli
