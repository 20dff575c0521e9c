// `sufsync count`, `locate` and `mems`.
#include "host/cli/pattern_batches.hpp"
#include "host/cli/terminal.hpp"

namespace sufsync::cli {
namespace {

/// Finds the record that holds a position. Hits come in order, so that is mostly the record of the
/// hit before.
class RecordCursor {
 public:
  RecordCursor(const Index& index, bool for_bed) : index_(index), for_bed_(for_bed) {}

  /// Returns the position's offset in its record.
  u64 move_to(u64 position) {
    if (position < positions_.begin || position >= positions_.end) {
      const u64 number = index_.record_at(position);
      const Record record = index_.record(number);
      positions_ = record.positions;
      name_ = for_bed_ ? index_.record_label(number) : detail::printable(record.name, npos);
    }
    return position - positions_.begin;
  }
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  const Index& index_;
  bool for_bed_;
  Interval positions_;
  std::string name_;
};

/// Calls visit(position, '+' or '-', its number on that strand) for the hits of both, in order.
template <class Visit>
void for_hits(std::span<const u64> forward, std::span<const u64> reverse, const Visit& visit) {
  for (u64 i = 0, k = 0; i < forward.size() || k < reverse.size();) {
    const bool is_forward = k == reverse.size() || (i < forward.size() && forward[i] <= reverse[k]);
    const u64 number = is_forward ? i++ : k++;
    visit((is_forward ? forward : reverse)[number], is_forward ? '+' : '-', number);
  }
}

}  // namespace

void run_count(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
  index.check_support(Job::search, from.how.backend);
  MatchingHints hint(index, from.how);
  for_batches(from, index, arguments, [&](const PatternBatch& batch, Output& output) {
    std::vector<u64> counts(batch.patterns.size());
    index.count(batch.patterns, counts, from.how);
    hint.look_at(index, batch);
    for (u64 i = 0; i < counts.size(); ++i) {
      if (arguments.names) output.column(shown_name(batch, i));
      output.column(counts[i]).end_row();
    }
  });
}

void run_locate(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
  index.check_support(Job::search, from.how.backend);
  RecordCursor record(index, arguments.bed);
  MatchingHints hint(index, from.how);
  for_batches(from, index, arguments, [&](const PatternBatch& batch, Output& output) {
    const auto add_hits = [&](const HitPart& part) {
      const u64 pattern = part.pattern;
      const std::string name =
          arguments.bed ? shown_name(batch, pattern) : std::to_string(batch.first + pattern);
      for_hits(part.forward, part.reverse, [&](u64 position, char strand, u64 number) {
        const auto known = strand == '+' ? part.forward_mismatches : part.reverse_mismatches;
        const u64 mismatches = known.empty() ? 0 : known[number];
        const u64 offset = record.move_to(position);
        if (!arguments.bed) output.column(name);
        output.column(record.name()).column(offset);
        if (arguments.bed)
          output.column(offset + batch.patterns[pattern].size()).column(name).column(mismatches);
        if (arguments.bed || from.how.strand == Strand::both) output.column({&strand, 1});
        if (!arguments.bed && from.how.mismatches) output.column(mismatches);
        output.end_row();
      });
    };
    index.locate_in_parts(batch.patterns, add_hits, arguments.limit, from.how);
    hint.look_at(index, batch);
  });
}

void run_mems(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
  if (arguments.positions != 0) index.locate_mems({}, {}, {});  // It refuses an index without SA.
  if (from.how.strand == Strand::automatic && index.content() != Content::sequences &&
      index.has_strands() && index.info().input_format == Format::automatic)
    print_note(
        "this index is not of FASTA or FASTQ alone, so one strand is searched; see --strand");
  RecordCursor record(index, false);
  for_batches(from, index, arguments, [&](const PatternBatch& batch, Output& output) {
    const std::vector<Mem> mems = index.mems(batch.patterns, arguments.min_length, from.how);
    const auto add_row = [&](u64 i, std::span<const u64> forward, std::span<const u64> reverse) {
      const Mem& mem = mems[i];
      output.column(shown_name(batch, mem.pattern))
          .column(mem.begin)
          .column(mem.end)
          .column(mem.count);
      for_hits(forward, reverse, [&](u64 position, char strand, u64 /*number*/) {
        const u64 offset = record.move_to(position);
        (output.text() += record.name()) += {':', strand, ':'};
        output.column(offset);
      });
      output.end_row();
    };
    if (arguments.positions != 0)
      return index.locate_mems(batch.patterns, mems, add_row, arguments.positions, from.how);
    for (u64 i = 0; i < mems.size(); ++i) add_row(i, {}, {});
  });
}

}  // namespace sufsync::cli
