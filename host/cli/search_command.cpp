// The commands that take patterns.
#include <unistd.h>

#include "host/cli/commands.hpp"
#include "host/cli/output.hpp"
#include "host/cli/terminal.hpp"
#include "host/input/pattern_file.hpp"
#include "host/queries/regions.hpp"
#include "host/queries/search.hpp"

namespace sufsync::cli {
namespace {

using Paths = std::vector<std::filesystem::path>;

/// With no patterns given, they come from standard input.
Paths pattern_files(const SearchArguments& arguments) {
  if (!arguments.inputs.empty() || !arguments.words.empty()) return arguments.inputs;
  if (isatty(STDIN_FILENO) != 0)
    throw UsageError("no patterns: give them as arguments, or -i FILE");
  return {"-"};
}

/// Calls answer(batch, output) for each batch of patterns.
void for_batches(const IndexArguments& from, const Index& index, const SearchArguments& arguments,
                 const std::function<void(const PatternBatch&, Output&)>& answer) {
  const Paths inputs = pattern_files(arguments);
  Output output(from, inputs);
  ProgressLine line(from.output != "-" || isatty(STDOUT_FILENO) == 0);
  PatternOptions options = arguments.reading;
  options.notice = print_note;
  const detail::IndexView& view = index.data().view;
  detail::PatternReader reader(
      view.content(), view.origin.found, options, [&](const PatternBatch& batch) {
        answer(batch, output);
        output.flush();
        line.show(std::to_string(batch.first + batch.patterns.size()) + " patterns done", 0);
      });
  for (const std::string& word : arguments.words) reader.add(word);
  reader.read(inputs);
  reader.finish();
  output.commit();
}

/// A name from JSON may hold tabs and newlines.
std::string shown_name(const PatternBatch& batch, u64 pattern) {
  return detail::printable(batch.name(pattern), npos);
}

/// The record that holds a position. Hits come in order, so it is mostly the last one's.
class RecordCursor {
 public:
  RecordCursor(const Index& index, bool for_bed) : index_(index), for_bed_(for_bed) {}

  /// Returns the position's offset in its record.
  u64 move_to(u64 position) {
    if (position < positions_.begin || position >= positions_.end) {
      const u64 number = index_.record_at(position);
      const Record record = index_.record(number);
      positions_ = record.positions;
      name_ = for_bed_ ? detail::bed_name(index_, number) : detail::printable(record.name, npos);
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

/// Calls visit(position, '+' or '-') for the hits of both strands, in order.
template <class Visit>
void for_hits(std::span<const u64> forward, std::span<const u64> reverse, const Visit& visit) {
  for (u64 i = 0, k = 0; i < forward.size() || k < reverse.size();) {
    const bool is_forward = k == reverse.size() || (i < forward.size() && forward[i] <= reverse[k]);
    visit(is_forward ? forward[i++] : reverse[k++], is_forward ? '+' : '-');
  }
}

}  // namespace

void run_count(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
  detail::require_search_kernel(index.data(), from.how.backend);
  for_batches(from, index, arguments, [&](const PatternBatch& batch, Output& output) {
    std::vector<u64> counts(batch.patterns.size());
    index.count(batch.patterns, counts, from.how);
    for (u64 i = 0; i < counts.size(); ++i) {
      if (arguments.names) output.column(shown_name(batch, i));
      output.column(counts[i]).end_row();
    }
  });
}

void run_locate(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
  detail::require_search_kernel(index.data(), from.how.backend);
  RecordCursor record(index, arguments.bed);
  for_batches(from, index, arguments, [&](const PatternBatch& batch, Output& output) {
    const auto add_hits = [&](const HitPart& part) {
      const u64 pattern = part.pattern;
      const std::string name =
          arguments.bed ? shown_name(batch, pattern) : std::to_string(batch.first + pattern);
      for_hits(part.forward, part.reverse, [&](u64 position, char strand) {
        const u64 offset = record.move_to(position);
        if (!arguments.bed) output.column(name);
        output.column(record.name()).column(offset);
        if (arguments.bed)
          output.column(offset + batch.patterns[pattern].size()).column(name).column("0");
        if (arguments.bed || from.how.strand == Strand::both) output.column({&strand, 1});
        output.end_row();
      });
    };
    index.locate_in_parts(batch.patterns, add_hits, arguments.limit, from.how);
  });
}

void run_mems(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
  if (arguments.positions != 0)
    check_answerable(index.data().view.only, detail::Query::sa, "give positions");
  const detail::Origin& origin = index.data().view.origin;
  if (from.how.strand == Strand::automatic && origin.found == Format::automatic &&
      !origin.is_sequence && index.data().strands().exist())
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
      for_hits(forward, reverse, [&](u64 position, char strand) {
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

void run_next(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
  for_batches(from, index, arguments, [&](const PatternBatch& batch, Output& output) {
    const auto add_followers = [&](u64 pattern, u64 length, std::span<const Follower> followers) {
      for (const auto [symbol, count] : followers) {
        output.column(batch.first + pattern).column(symbol).column(count);
        if (arguments.next.backoff) output.column(length);
        output.end_row();
      }
    };
    index.next(batch.patterns, add_followers, arguments.next, from.how);
  });
}

}  // namespace sufsync::cli
