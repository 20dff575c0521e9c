#include "host/input/formats/primer_table.hpp"

#include "host/base/message.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/formats/cells.hpp"

namespace sufsync {
namespace detail {
namespace {

bool is_primer(const std::string& cell) {
  return !trimmed(cell).empty() && std::ranges::all_of(cell, [](u8 c) {
    return is_iupac(c) || upper_cased(c) == 'I' || c == ' ';
  });
}

/// Returns the columns whose headings have one of these words, or are the first letter of the
/// first.
std::vector<u64> headed(const Cells& header, std::initializer_list<std::string_view> words) {
  std::vector<u64> columns;
  for (u64 column = 0; column < header.size(); ++column) {
    const std::string heading = capitals(header[column]);
    const auto is_in = [&](std::string_view word) {
      return heading.find(word) != std::string::npos;
    };
    if (!heads_names(heading) &&
        (heading == words.begin()->substr(0, 1) || std::ranges::any_of(words, is_in)))
      columns.push_back(column);
  }
  return columns;
}

std::vector<u64> forward_columns(const Cells& header) {
  return headed(header, {"FORWARD", "FWD", "FW_", "LEFT"});
}
std::vector<u64> reverse_columns(const Cells& header) {
  return headed(header, {"REV", "RV_", "RIGHT"});
}

bool is_header(const Cells& row) {
  const auto forward = forward_columns(row), reverse = reverse_columns(row);
  return !forward.empty() && !reverse.empty() && forward != reverse &&
         std::ranges::none_of(row, is_long_sequence);
}

class PrimerReader {
 public:
  explicit PrimerReader(std::unique_ptr<Source> source) : lines_(std::move(source)) {}

  PrimerPairs run() && {
    std::optional<Cells> row = next_row();
    for (; row && is_title(*row); row = next_row()) delimiter_ = 0;
    if (row && is_header(*row)) {
      const Cells header = *row;
      row = next_row();
      if (row) choose_columns(header, *row);
    }
    for (; row; row = next_row()) add(*row);
    if (pairs_.names.empty()) throw Error(lines_.name() + ": it has no pair of primers");
    return std::move(pairs_);
  }

 private:
  /// A title fills one cell, or is some words that are neither a header nor primers.
  [[nodiscard]] bool is_title(const Cells& row) const {
    if (std::ranges::any_of(row, is_long_sequence) || is_primer(cell_in(row, 2))) return false;
    return delimiter_ == ' ' ? !is_header(row) : filled(row) == 1;
  }

  std::optional<Cells> next_row() {
    while (const auto text = lines_.whole_line(u64{1} << 16)) {
      if (is_remark(*text) || text->find_first_not_of(" \t,;\"") == std::string::npos) continue;
      const auto width = [&](char delimiter) {
        return cells_of(*text, delimiter).value_or(Cells()).size();
      };
      if (delimiter_ == 0) {
        delimiter_ = width('\t') >= 3 ? '\t' : std::ranges::max(delimiters, {}, width);
        if (width(delimiter_) == 1) delimiter_ = ' ';
      }
      std::optional<Cells> cells = cells_of(*text, delimiter_);
      if (!cells) lines_.refuse("a quote is not closed");
      if (delimiter_ == ' ') std::erase(*cells, "");
      return cells;
    }
    return std::nullopt;
  }

  /// Other columns may have such words in their headings, as "Forward Tm" does.
  void choose_columns(const Cells& header, const Cells& row) {
    std::vector<u64> forward = forward_columns(header), reverse = reverse_columns(header);
    for (std::vector<u64>* columns : {&forward, &reverse}) {
      if (columns->size() > 1)
        std::erase_if(*columns, [&](u64 column) { return !is_primer(cell_in(row, column)); });
    }
    if (forward.size() != 1 || reverse.size() != 1 || forward == reverse)
      lines_.refuse("the header must name one column of forward primers, and one of reverse ones");
    columns_ = {forward[0], reverse[0]};
    name_ = static_cast<u64>(std::ranges::find_if(header, heads_names) - header.begin());
    if (name_ == header.size()) {
      for (name_ = 0; name_ == forward[0] || name_ == reverse[0];) ++name_;
    }
  }

  void add(const Cells& row) {
    if (row.size() <= std::ranges::max(columns_))
      lines_.refuse("a row needs a name, a forward primer and a reverse one, and this has " +
                    std::to_string(row.size()) + (row.size() == 1 ? " column" : " columns"));
    const std::string& name = cell_in(row, name_);
    try {
      pairs_.add(name.empty() ? std::to_string(pairs_.names.size()) : name, row[columns_[0]],
                 row[columns_[1]]);
    } catch (const UsageError& error) {
      lines_.refuse(error.what());
    }
  }

  LineReader lines_;
  char delimiter_ = 0;
  u64 name_ = 0;
  std::array<u64, 2> columns_{1, 2};  // of the primers
  PrimerPairs pairs_;
};

/// Returns it in capitals and without blanks.
std::string checked_primer(std::string_view text) {
  std::string primer(without_ends(trimmed(text)));
  if (!is_primer(primer))
    throw UsageError(quoted(text) + " is not a primer, which has bases and IUPAC's codes");
  std::erase(primer, ' ');
  return capitals(primer);
}

}  // namespace

PrimerPairs read_primer_table(std::unique_ptr<Source> source) {
  return PrimerReader(decompressed(std::move(source), {})).run();
}

}  // namespace detail

void PrimerPairs::add(std::string name, std::string_view forward_primer,
                      std::string_view reverse_primer) {
  const std::array primers{detail::checked_primer(forward_primer),
                           detail::checked_primer(reverse_primer)};
  names.push_back(std::move(name));
  forward.add(primers[0]);
  reverse.add(primers[1]);
}

PrimerPairs read_primers(const std::filesystem::path& path) {
  return detail::read_primer_table(detail::open_source(path));
}

}  // namespace sufsync
