// `sufsync windows`.
#include "host/cli/holder_names.hpp"
#include "host/cli/pattern_batches.hpp"
#include "host/cli/region_printer.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

struct WindowsCommand : PatternCommand {
  WindowOptions options;
  bool histogram = false, fasta = false;

  void declare(Flags& flags) override {
    PatternCommand::declare(flags);
    flags.number("--length", options.length, 1, max_text_size, "The length of a window", "K")
        .required();
    declare_holder(flags, options.by);
    flags.parsed("--of", "HOLDER", "Go along its records (default: the patterns, or every record)",
                 [this](const std::string& given) { options.of = given; });
    flags.on("--holders", options.holders, "Count a window's holders, and not its occurrences");
    flags.on("--unique", options.unique, "Print the stretches whose windows occur once");
    flags.words("--in", "A,B", options.in, "Or whose windows occur in each of these holders");
    flags.words("--not-in", "A,B", options.not_in, "Or in none of these");
    flags.words("--only-in", "A,B", options.only_in, "Or in each of these, and in no other");
    flags.on("--in-all", options.in_all, "Or in every holder. All the conditions must hold");
    flags.choice("--out-format", fasta, {{"bed", false}, {"fasta", true}},
                 "fasta gives the letters of those stretches");
    flags.on("--histogram", histogram,
             "Print each count, and how many distinct windows of the text have it");
    from.declare_strands_as_in_mems(flags);
  }

  /// A name that has a comma is taken whole, if there is such a holder.
  void split_names(const Index& index, std::vector<std::string>& names) const {
    for (const std::string& given : std::exchange(names, {})) {
      const bool is_whole = index.find_holder(given, options.by) != npos;
      for (u64 begin = 0, end = 0; begin <= given.size(); begin = end + 1) {
        end = std::min(is_whole ? npos : given.find(',', begin), given.size());
        names.push_back(given.substr(begin, end - begin));
      }
    }
  }

  void add_row(Output& output, const std::string& name, const WindowRow& row) const {
    output.column(name).column(row.begin).column(row.end);
    if (!options.has_conditions()) output.column(row.count);
    output.end_row();
  }

  void along_patterns(const Index& index) const {
    for_batches(index, [&](const PatternBatch& batch, Output& output) {
      u64 named = npos;
      std::string name;
      const auto add = [&](const WindowRow& row) {
        if (row.sequence != named) name = shown_name(batch, named = row.sequence);
        if (!fasta) return add_row(output, name, row);
        output.column('>' + stretch_title(name, row.begin, row.end)).end_row();
        for (u64 at = row.begin; at < row.end; at += fasta_width) {
          const auto line =
              batch.patterns[row.sequence].subspan(at, std::min(fasta_width, row.end - at));
          output.column(std::string(line.begin(), line.end())).end_row();
        }
      };
      index.windows(batch.patterns, add, options, from.how);
    });
  }

  void along_text(const Index& index) {
    Output output(from);
    ProgressLine line(from.leaves_terminal_free());
    options.progress = line.callback();
    const HolderNames labels(index, Holder::record);
    RegionPrinter printer(index, from.how, output, true, true);
    const auto add = [&](const WindowRow& row) {
      if (!fasta) return add_row(output, labels[row.sequence], row);
      const u64 start = index.record(row.sequence).positions.begin;
      printer.add({{start + row.begin, start + row.end},
                   false,
                   stretch_title(labels[row.sequence], row.begin, row.end)});
    };
    if (histogram) {
      for (const auto& [count, windows] :
           index.window_histogram(options.length, from.how, options.progress))
        output.column(count).column(windows).end_row();
    } else {
      index.text_windows(add, options, from.how);
    }
    if (fasta) printer.flush();
    output.commit();
  }

  void run() override {
    const bool has_patterns = !reading.typed.empty() || !inputs.empty();
    if (histogram && (has_patterns || options.of || options.holders || options.has_conditions()))
      throw UsageError(
          "--histogram is of the whole text, so it takes no patterns, --of, --holders or "
          "conditions");
    if (fasta && !options.has_conditions())
      throw UsageError("--out-format fasta needs a condition, such as --unique or --in-all");
    const Index index = from.open();
    if (fasta) check_fasta(index);
    for (auto* names : {&options.in, &options.not_in, &options.only_in}) split_names(index, *names);
    has_patterns ? along_patterns(index) : along_text(index);
  }
};

const bool windows_is_listed = list_command<WindowsCommand>(
    {Group::sharing,
     "windows",
     "Print how often each window of K symbols occurs, or the stretches that are unique or shared",
     {"genome.sfx --length 36 -o mappability.bedgraph", "genome.sfx --length 21 --histogram",
      "strains.sfx --length 31 --by file --of a.fa --only-in a.fa --out-format fasta"}});

}  // namespace
}  // namespace sufsync::cli
