#include "host/input/formats/sequence_table.hpp"

#include <algorithm>
#include <array>
#include <functional>

#include "host/base/message.hpp"
#include "host/input/formats/cells.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 longest_row = u64{1} << 26;

bool heads_sequences(const std::string& cell) {
  return !heads_names(cell) && capitals(cell).find("SEQ") != std::string::npos;
}

/// Returns the columns in which most cells are sequences. The first row may be a header, so it
/// never counts against a column.
std::vector<u64> sequence_columns(std::span<const Cells> rows, bool of_bases) {
  std::vector<u64> columns;
  for (u64 column = 0; column < rows[0].size(); ++column) {
    std::ptrdiff_t lead = 0;
    for (const Cells& row : rows) {
      if (is_sequence(cell_in(row, column), of_bases)) {
        ++lead;
      } else if (&row != rows.data() && !cell_in(row, column).empty()) {
        --lead;
      }
    }
    if (lead > 0) columns.push_back(column);
  }
  return columns;
}

class TableReader {
 public:
  TableReader(std::unique_ptr<Source> source, const Reading& reading, bool of_bases)
      : lines_(std::move(source), {}, false, reading.copy),
        reading_(reading),
        of_bases_(of_bases) {}

  void run() {
    std::vector<Line> first;
    for (u64 bytes = 0; first.size() < 100 && bytes < 1 << 20; bytes += first.back().text.size()) {
      std::optional<Line> line = next_line();
      if (!line) break;
      first.push_back(std::move(*line));
    }
    const auto count = [&](char delimiter) {
      return std::ranges::count_if(first, [&](const Line& line) {
        return cells_of(line.text, delimiter).value_or(Cells()).size() > 1;
      });
    };
    delimiter_ = std::ranges::max(delimiters, {}, count);
    std::vector<Cells> rows;
    rows.reserve(first.size());
    for (const Line& line : first) rows.push_back(split(line));
    for (u64 i = find_columns(rows); i < first.size(); ++i) add(first[i]);
    while (const std::optional<Line> line = next_line()) add(*line);
  }

 private:
  struct Line {
    std::string text;
    Bookmark start;
  };

  /// Passes over remarks, and rows with nothing in their cells.
  std::optional<Line> next_line() {
    while (const auto text = lines_.whole_line(longest_row)) {
      if (!is_remark(*text) && text->find_first_not_of(" \t,;\"") != std::string_view::npos)
        return Line{std::string(*text), lines_.bookmark()};
      const std::string_view last = text->substr(text->find_last_of(delimiters) + 1);
      if (is_long_sequence(std::string(trimmed(last))))
        note("line " + std::to_string(lines_.line_number()) +
             " starts with #, and is not searched");
    }
    return std::nullopt;
  }

  [[noreturn]] void refuse(const Line& line, const std::string& why) const {
    throw Error(lines_.name() + ", line " + std::to_string(line.start.count + 1) + ": " + why);
  }

  [[nodiscard]] Cells split(const Line& line) const {
    std::optional<Cells> cells = cells_of(line.text, delimiter_);
    if (!cells) refuse(line, "a quote is not closed");
    return std::move(*cells);
  }

  /// Returns how many rows come before the first sequence: those of a title, and a header.
  u64 find_columns(std::span<const Cells> rows) {
    const auto is_title = [](const Cells& row) {
      return filled(row) == 1 && std::ranges::none_of(row, [](const std::string& cell) {
               return is_sequence(cell, true);
             });
    };
    const auto titles = static_cast<u64>(std::ranges::find_if_not(rows, is_title) - rows.begin());
    if (titles == rows.size() && titles != 0) refuse_columns("no column");
    if (titles != 0) note("what comes before its columns is taken as a title");
    rows = rows.subspan(titles);
    if (rows.empty()) return 0;
    const Cells& top = rows[0];
    const bool has_names = std::ranges::any_of(top, heads_names);
    // A row's name may be seq1, but then a sequence stands beside it.
    const bool is_headed = std::ranges::count_if(top, heads_sequences) == 1 &&
                           (has_names || std::ranges::none_of(top, [&](const std::string& cell) {
                              return is_sequence(cell, of_bases_);
                            }));
    if (is_headed)
      sequence_ = static_cast<u64>(std::ranges::find_if(top, heads_sequences) - top.begin());
    const bool has_header = is_headed || choose_column(rows);
    for (u64 column = 0; has_header && column < top.size(); ++column) {
      if (column != sequence_ && is_long_sequence(cell_in(rows.back(), column)))
        note("its column " + detail::quoted(top[column]) + " is not searched");
    }
    width_ = top.size();
    name_ = has_header && has_names
                ? static_cast<u64>(std::ranges::find_if(top, heads_names) - top.begin())
                : 0;
    while (name_ == sequence_ ||
           (name_ < top.size() && std::ranges::all_of(rows, [&](const Cells& row) {
              return cell_in(row, name_).empty();
            })))
      ++name_;
    return titles + u64{has_header};
  }

  /// Tells the column of sequences by what the rows hold. Returns whether the first is a header.
  bool choose_column(std::span<const Cells> rows) {
    const Cells& top = rows[0];
    const bool has_names = std::ranges::any_of(top, heads_names);
    const bool of_bases = of_bases_ && !sequence_columns(rows, true).empty();
    std::vector<u64> columns = sequence_columns(rows, of_bases);
    if (columns.empty()) refuse_columns("no column");
    // Any word could be a peptide, but not if it is in lower case above capitals.
    const auto is_heading = [&](u64 column) {
      const std::string &first = top[column], &last = cell_in(rows.back(), column);
      return !first.empty() &&
             (!is_sequence(first, of_bases) ||
              (!of_bases && rows.size() > 1 &&
               (has_names || (first != capitals(first) && last == capitals(last)))));
    };
    const bool has_header = std::ranges::any_of(columns, is_heading);
    const auto is_titled = [&](u64 column) { return heads_sequences(top[column]); };
    if (has_header && std::ranges::any_of(columns, is_titled))
      std::erase_if(columns, std::not_fn(is_titled));
    if (has_header && columns.size() > 1)
      std::erase_if(columns, [&](u64 column) { return heads_names(top[column]); });
    if (columns.size() != 1 && (has_header || filled(top) != 2)) refuse_columns("several columns");
    if (columns.size() != 1)
      note("both its columns could be sequences, and the first is taken as their names");
    sequence_ = columns.back();
    if (has_header && !has_names && !is_titled(sequence_))
      note("its row with " + detail::quoted(top[sequence_]) + " is taken as a header");
    return has_header;
  }

  [[noreturn]] void refuse_columns(const std::string& how_many) const {
    throw Error(lines_.name() + ": it is a table with " + how_many +
                " of sequences; head the one to search for \"sequence\", or give " +
                pattern_format_option("lines"));
  }

  void note(const std::string& text) const {
    reading_.notes.add("tables",
                       lines_.name() + " is read as a table of names and sequences; " + text);
  }

  void add(const Line& line) const {
    const Cells row = split(line);
    if (sequence_ >= row.size())
      refuse(line, "the table has its sequences in column " + std::to_string(sequence_ + 1) +
                       ", and this row ends before it");
    // A name with a comma would move the sequence to the next cell.
    if (row.size() > width_ && !row.back().empty() && sequence_ != 0)
      refuse(line, "it has " + std::to_string(row.size()) + " cells, and the table has " +
                       std::to_string(width_) + " columns");
    if (cell_in(row, name_).size() > longest_name)
      refuse(line, "the name is past the limit of " + std::to_string(longest_name) + " bytes");
    std::string letters = row[sequence_];
    std::erase_if(letters, is_blank);
    reading_.sink.start_record(cell_in(row, name_), line.start);
    reading_.sink.append(as_bytes(letters));
  }

  LineReader lines_;
  const Reading& reading_;
  bool of_bases_;
  char delimiter_ = '\t';
  u64 name_ = 0, sequence_ = 0;  // their columns
  u64 width_ = 0;
};

}  // namespace

bool has_columns(const Head& head) {
  return std::ranges::any_of(head.lines(), [](std::string_view line) {
    return !is_remark(line) && line.find_first_of(delimiters) != std::string_view::npos;
  });
}

void read_sequence_table(std::unique_ptr<Source> source, const Reading& reading, bool of_bases) {
  TableReader(std::move(source), reading, of_bases).run();
}

}  // namespace sufsync::detail
