// `sufsync locate`.
#include "host/cli/hits.hpp"
#include "host/cli/json_line.hpp"
#include "host/cli/pattern_batches.hpp"

namespace sufsync::cli {
namespace {

enum class HitFormat { text, bed, paf };

class HitPrinter {
 public:
  HitPrinter(const Index& index, const QueryOptions& how, HitFormat format)
      : index_(index), how_(how), format_(format), record_(index, format != HitFormat::text) {}

  void add(Output& output, const std::string& name, std::span<const u32> pattern,
           const HitPart& part) {
    std::array<std::vector<std::string>, 2> cigars;
    for (const bool is_reversed : {false, true}) {
      if (format_ != HitFormat::paf) break;
      std::vector<Interval> hits((is_reversed ? part.reverse : part.forward).size());
      for (u64 i = 0; i < hits.size(); ++i)
        hits[i] = part.positions(is_reversed, i, pattern.size());
      if (!hits.empty()) cigars[u64{is_reversed}] = index_.cigars(pattern, hits, is_reversed, how_);
    }
    for_hits(part.forward, part.reverse, [&](u64 position, char strand, u64 number) {
      const u64 differences = part.differences(strand == '-', number);
      const u64 offset = record_.move_to(position),
                length = part.positions(strand == '-', number, pattern.size()).size();
      if (format_ == HitFormat::text) {
        output.column(name).column(record_.name()).column(offset);
        if (how_.strand == Strand::both) output.column({&strand, 1});
        if (how_.mismatches) output.column(differences);
        if (how_.has_edits()) output.column(differences).column(length);
      } else if (format_ == HitFormat::bed) {
        output.column(record_.name()).column(offset).column(offset + length);
        output.column(name).column(differences).column({&strand, 1});
      } else {
        const std::string& cigar = cigars[u64{strand == '-'}][number];
        const u64 columns = columns_of(cigar);
        output.column(name)
            .column(pattern.size())
            .column(u64{0})
            .column(pattern.size())
            .column({&strand, 1});
        output.column(record_.name())
            .column(record_.length())
            .column(offset)
            .column(offset + length);
        output.column(columns - differences).column(columns).column(255);
        output.column("NM:i:" + std::to_string(differences)).column("cg:Z:" + cigar);
      }
      output.end_row();
    });
  }

 private:
  static u64 columns_of(std::string_view cigar) {
    u64 columns = 0;
    for (const char *at = cigar.data(), *end = at + cigar.size(); at < end; ++at) {
      u64 run = 0;
      at = std::from_chars(at, end, run).ptr;
      columns += run;
    }
    return columns;
  }

  const Index& index_;
  const QueryOptions& how_;
  HitFormat format_;
  RecordCursor record_;
};

struct LocateCommand : PatternCommand {
  u64 limit = npos;
  std::optional<u64> context;
  bool names = false;
  HitFormat format = HitFormat::text;

  void declare(Flags& flags) override {
    PatternCommand::declare(flags);
    flags.number("--limit", limit, 0, max_text_size, "Take at most so many hits of each pattern");
    flags.number("--context", context, 0, max_text_size,
                 "Print JSON lines, with up to so many symbols on each side of a hit");
    flags.on("--names", names, "Print each pattern's name in place of its number");
    flags.choice("--out-format", format,
                 {{"text", HitFormat::text}, {"bed", HitFormat::bed}, {"paf", HitFormat::paf}},
                 "bed is record, begin, end, pattern's name, differences and strand; paf has each "
                 "hit's alignment");
    from.declare_matching(flags);
  }

  void add_in_context(const Index& index, const PatternBatch& batch, const HitInContext& hit,
                      Output& output) const {
    JsonLine line(output);
    names ? line.text("pattern", batch.name(hit.pattern))
          : line.number("pattern", batch.first + hit.pattern);
    line.text("record", index.record(hit.record).name).number("offset", hit.offset);
    if (from.how.strand == Strand::both) line.text("strand", hit.is_reversed ? "-" : "+");
    if (from.how.mismatches || from.how.has_edits())
      line.number(from.how.has_edits() ? "edits" : "mismatches", hit.differences);
    line.symbols("before", hit.before, index.content())
        .symbols("match", hit.match, index.content());
    line.symbols("after", hit.after, index.content()).end();
  }

  void run() override {
    if (context && format != HitFormat::text)
      throw UsageError("--context prints JSON lines, so it does not go with --out-format");
    const Index index = from.open();
    index.check_support(Job::search, from.how.backend);
    HitPrinter printer(index, from.how, format);
    MatchingHints hint(index, from.how);
    for_batches(index, [&](const PatternBatch& batch, Output& output) {
      const auto add_hits = [&](const HitPart& part) {
        if (part.forward.empty() && part.reverse.empty()) return;
        const std::string name = names || format != HitFormat::text
                                     ? shown_name(batch, part.pattern)
                                     : std::to_string(batch.first + part.pattern);
        printer.add(output, name, batch.patterns[part.pattern], part);
      };
      const auto add_hit = [&](const HitInContext& hit) {
        add_in_context(index, batch, hit, output);
      };
      context ? index.locate_with_context(batch.patterns, *context, add_hit, limit, from.how)
              : index.locate_in_parts(batch.patterns, add_hits, limit, from.how);
      hint.look_at(index, batch);
    });
  }
};

const bool locate_is_listed = list_command<LocateCommand>(
    {Group::patterns,
     "locate",
     "Print each hit: pattern number, record, and offset in it",
     {"genome.sfx GATTACA TATA", "corpus.sfx 'free lunch' --context 80 --limit 10",
      "genome.sfx -i genes.fa --edits 5% --strand both --out-format paf"}});

}  // namespace
}  // namespace sufsync::cli
