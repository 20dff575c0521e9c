// The commands that take patterns.
#include <unistd.h>

#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"
#include "host/input/pattern_file.hpp"
#include "host/queries/hits.hpp"
#include "host/queries/regions.hpp"
#include "host/queries/search.hpp"

namespace sufsync::cli {
namespace {

/// Calls answer(batch, text) for each batch of patterns, and prints what that adds to the text.
void for_batches(const Index& index, const SearchArguments& arguments,
                 const std::function<void(const PatternBatch&, std::string&)>& answer) {
  const std::filesystem::path input =
      arguments.input.empty() && arguments.words.empty() ? "-" : arguments.input;
  if (arguments.input.empty() && input == "-" && isatty(STDIN_FILENO) != 0)
    throw UsageError("no patterns: give them as arguments, or -i FILE");
  const detail::Content content = index.data().view.content();
  PatternBatch given;
  for (const std::string& word : arguments.words) add_pattern(word, content, given.patterns);
  if (std::error_code unknown; arguments.words.size() == 1 && input.empty() &&
                               std::filesystem::is_regular_file(arguments.words[0], unknown))
    print_note(detail::quoted(arguments.words[0]) +
               " is taken as a pattern; -i reads the patterns of the file of that name");
  ProgressLine line(isatty(STDOUT_FILENO) == 0);
  const auto receive = [&](const PatternBatch& batch) {
    std::string text;
    answer(batch, text);
    print(text);
    line.show(std::to_string(batch.first + batch.patterns.size()) + " patterns done", 0);
  };
  if (input.empty()) return receive(given);
  detail::Notes notes(print_note);
  read_patterns(detail::open_source(input), arguments.format, content, notes, std::move(given),
                receive);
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

/// Up to `most` hits of each of the first matches: as many matches as are best held at once.
class MemHits {
 public:
  MemHits(const IndexArguments& from, const Index& index, std::span<const Mem> mems, u64 most) {
    std::vector<Interval> ranges;
    while (size() < mems.size() && starts_.back() < u64{1} << 19) {
      const Mem& mem = mems[size()];
      const u64 forward = std::min(most, mem.forward.size());
      ranges.insert(ranges.end(), {mem.forward, mem.reverse});
      starts_.push_back(starts_.back() + forward);
      starts_.push_back(starts_.back() + std::min(most - forward, mem.reverse.size()));
    }
    positions_.resize(starts_.back());
    if (most == 0) return;
    detail::with_threads(from.how.threads, [&] {
      find_hits(index.data(), from.how.backend, ranges, starts_, positions_);
    });
  }

  [[nodiscard]] u64 size() const { return starts_.size() / 2; }
  [[nodiscard]] std::span<const u64> of(u64 mem, u64 strand) const {
    return std::span(positions_)
        .first(starts_[2 * mem + strand + 1])
        .subspan(starts_[2 * mem + strand]);
  }

 private:
  std::vector<u64> starts_{0}, positions_;
};

}  // namespace

void run_count(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
  detail::require_search_kernel(index.data(), from.how.backend);
  for_batches(index, arguments, [&](const PatternBatch& batch, std::string& text) {
    std::vector<u64> counts(batch.patterns.size());
    index.count(batch.patterns, counts, from.how);
    for (u64 i = 0; i < counts.size(); ++i) {
      if (arguments.names) (text += batch.name(i)) += '\t';
      add_column(text, counts[i], '\n');
      print_when_full(text);
    }
  });
}

void run_locate(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
  detail::require_search_kernel(index.data(), from.how.backend);
  RecordCursor record(index, arguments.bed);
  for_batches(index, arguments, [&](const PatternBatch& batch, std::string& text) {
    const auto add_hits = [&](u64 pattern, std::span<const u64> forward,
                              std::span<const u64> reverse) {
      const std::string name =
          arguments.bed ? batch.name(pattern) : std::to_string(batch.first + pattern);
      for_hits(forward, reverse, [&](u64 position, char strand) {
        const u64 offset = record.move_to(position);
        if (!arguments.bed) (text += name) += '\t';
        (text += record.name()) += '\t';
        add_column(text, offset, '\t');
        if (arguments.bed) {
          add_column(text, offset + batch.patterns[pattern].size(), '\t');
          (text += name) += "\t0\t";
        }
        if (arguments.bed || from.how.strand == Strand::both) text += {strand, '\t'};
        text.back() = '\n';
        print_when_full(text);
      });
    };
    index.locate_by_strand(batch.patterns, add_hits, arguments.limit, from.how);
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
  for_batches(index, arguments, [&](const PatternBatch& batch, std::string& text) {
    const std::vector<Mem> mems = index.mems(batch.patterns, arguments.min_length, from.how);
    for (std::span<const Mem> rest = mems; !rest.empty();) {
      const MemHits hits(from, index, rest, arguments.positions);
      for (u64 i = 0; i < hits.size(); ++i) {
        (text += batch.name(rest[i].pattern)) += '\t';
        for (const u64 number : {rest[i].begin, rest[i].end, rest[i].count})
          add_column(text, number, '\t');
        for_hits(hits.of(i, 0), hits.of(i, 1), [&](u64 position, char strand) {
          const u64 offset = record.move_to(position);
          (text += record.name()) += {':', strand, ':'};
          add_column(text, offset, '\t');
        });
        text.back() = '\n';
        print_when_full(text);
      }
      rest = rest.subspan(hits.size());
    }
  });
}

void run_next(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
  for_batches(index, arguments, [&](const PatternBatch& batch, std::string& text) {
    const auto add_followers = [&](u64 pattern, u64 length, std::span<const Follower> followers) {
      for (const auto [symbol, count] : followers) {
        for (const u64 number : {batch.first + pattern, u64{symbol}, count})
          add_column(text, number, '\t');
        if (arguments.next.backoff) add_column(text, length, '\t');
        text.back() = '\n';
        print_when_full(text);
      }
    };
    index.next(batch.patterns, add_followers, arguments.next, from.how);
  });
}

}  // namespace sufsync::cli
