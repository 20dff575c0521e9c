// `sufsync repeats`.
#include "host/cli/output.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

struct RepeatsCommand : Command {
  IndexArguments from;
  u64 min_length = 0;
  bool keep_first = false;

  void declare(Flags& flags) override {
    from.declare(flags);
    flags
        .number("--min-length", min_length, 1, max_text_size,
                "The shortest string that counts as a repeat")
        .required();
    flags.on("--keep-first", keep_first,
             "Leave out each string's first occurrence, and those that overlap it");
    from.declare_strand(flags);
    from.declare_output(flags);
    from.declare_backend(flags);
  }

  void run() override {
    const bool takes_both = from.how.strand == Strand::both;
    if (takes_both && keep_first) throw UsageError("--keep-first does not go with --strand both");
    Output output(from);
    const Index index = from.open();
    const auto add = [&](const Repeat& repeat) {
      output.column(index.record_label(repeat.record)).column(repeat.begin).column(repeat.end);
      output.end_row();
    };
    ProgressLine line(from.leaves_terminal_free());
    takes_both ? index.repeats_on_both_strands(min_length, add, from.how, line.callback())
               : index.repeats(min_length, add, keep_first, from.how);
    output.commit();
  }
};

const bool repeats_is_listed = list_command<RepeatsCommand>(
    {Group::corpora,
     "repeats",
     "Print the spans that repeats cover: record, begin and end",
     {"corpus.sfx --min-length 100 --keep-first", "genome.sfx --min-length 50 --strand both"}});

}  // namespace
}  // namespace sufsync::cli
