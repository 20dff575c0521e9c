// The commands that take patterns.
#include <unistd.h>

#include "host/cli/commands.hpp"
#include "host/cli/terminal.hpp"
#include "host/input/pattern_file.hpp"
#include "host/queries/regions.hpp"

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

}  // namespace

void run_count(const IndexArguments& from, const SearchArguments& arguments) {
  const Index index = from.open();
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
  RecordCursor record(index, arguments.bed);
  for_batches(index, arguments, [&](const PatternBatch& batch, std::string& text) {
    const auto add_hits = [&](u64 pattern, std::span<const u64> positions) {
      const std::string name =
          arguments.bed ? batch.name(pattern) : std::to_string(batch.first + pattern);
      for (const u64 position : positions) {
        const u64 offset = record.move_to(position);
        if (arguments.bed) {
          (text += record.name()) += '\t';
          add_column(text, offset, '\t');
          add_column(text, offset + batch.patterns[pattern].size(), '\t');
          (text += name) += "\t0\t+\n";
        } else {
          (((text += name) += '\t') += record.name()) += '\t';
          add_column(text, offset, '\n');
        }
        print_when_full(text);
      }
    };
    index.locate(batch.patterns, add_hits, arguments.limit, from.how);
  });
}

}  // namespace sufsync::cli
