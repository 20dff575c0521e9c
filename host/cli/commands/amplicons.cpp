// `sufsync amplicons`.
#include "host/cli/holder_names.hpp"
#include "host/cli/region_printer.hpp"

namespace sufsync::cli {
namespace {

struct AmpliconsCommand : Command {
  IndexArguments from;
  std::vector<std::string> typed;
  std::vector<std::filesystem::path> tables;
  u64 longest = 5000;
  bool fasta = false;

  void declare(Flags& flags) override {
    from.declare(flags);
    flags.words("PRIMER", "", typed, "The forward primer and the reverse one, each from 5' to 3'");
    flags.paths("-i,--input", tables, "A table of name, forward and reverse; - is standard input");
    from.declare_output(flags);
    flags.number("--max-length", longest, 1, max_text_size,
                 "Leave out longer products, primers included (default: 5000)");
    from.declare_mismatches(flags);
    flags.choice("--out-format", fasta, {{"bed", false}, {"fasta", true}},
                 "fasta gives each product's letters, from the forward primer on");
    from.declare_backend(flags);
  }

  void run() override {
    if (typed.size() != 2 && (tables.empty() || !typed.empty()))
      throw UsageError("give two primers, the forward and the reverse, or -i TABLE");
    std::vector<PrimerPairs> all;
    if (!typed.empty()) all.emplace_back().add("0", typed[0], typed[1]);
    for (const std::filesystem::path& table : tables) all.push_back(read_primers(table));
    Output output(from, tables);
    const Index index = from.open();
    const HolderNames labels(index, Holder::record);
    RegionPrinter printer(index, from.how, output, true, true);
    for (const PrimerPairs& pairs : all) {
      const auto add = [&](const Amplicon& one) {
        const std::string& record = labels[one.record];
        const std::string name = detail::printable(pairs.names[one.pair], npos);
        const std::string strand = one.is_reversed ? "-" : "+";
        if (!fasta) {
          output.column(record).column(one.begin).column(one.end).column(name);
          return output.column(one.mismatches).column(strand).end_row();
        }
        const u64 start = index.record(one.record).positions.begin;
        printer.add({{start + one.begin, start + one.end},
                     one.is_reversed,
                     stretch_title(record, one.begin, one.end) +
                         (one.is_reversed ? "(-) " : "(+) ") + name});
      };
      index.amplicons(pairs.forward, pairs.reverse, add, longest, from.how);
    }
    if (fasta) printer.flush();
    output.commit();
  }
};

const bool amplicons_is_listed = list_command<AmpliconsCommand>(
    {Group::patterns,
     "amplicons",
     "Print the products of a PCR as BED: record, begin, end, name, mismatches and strand",
     {"strains.sfx AGAGTTTGATCMTGGCTCAG TACGGYTACCTTGTTACGACTT --out-format fasta",
      "strains.sfx -i primers.tsv --mismatches 2 --fixed-end 3"}});

}  // namespace
}  // namespace sufsync::cli
