// The rows of a table, as a spreadsheet saves them.
#pragma once

#include <algorithm>
#include <array>

#include "host/input/stream/lines.hpp"
#include "host/text/nucleotides.hpp"

namespace sufsync::detail {

using Cells = std::vector<std::string>;
inline constexpr std::string_view delimiters = "\t,;";

/// Returns the sequence of a cell such as 5'-GATTACA-3', and any other cell as it is.
inline std::string_view without_ends(std::string_view cell) {
  const bool has_ends = cell.size() > 6 && cell.starts_with("5'-") && cell.ends_with("-3'");
  return has_ends ? cell.substr(3, cell.size() - 6) : cell;
}

/// Splits a row. In quotes a delimiter is text, and so is a doubled quote. Returns nothing if a
/// quote is not closed.
inline std::optional<Cells> cells_of(std::string_view row, char delimiter) {
  Cells cells(1);
  bool in_quotes = false;
  for (u64 at = 0; at < row.size(); ++at) {
    if (row[at] == '"' && (in_quotes || trimmed(cells.back()).empty())) {
      const bool is_doubled = in_quotes && row.substr(at + 1).starts_with('"');
      is_doubled ? cells.back().push_back(row[at++]) : void(in_quotes = !in_quotes);
    } else if (row[at] == delimiter && !in_quotes) {
      cells.emplace_back();
    } else {
      cells.back() += row[at];
    }
  }
  for (std::string& cell : cells) cell = std::string(without_ends(trimmed(cell)));
  return in_quotes ? std::nullopt : std::optional(cells);
}

inline u64 filled(const Cells& cells) {
  return cells.size() - static_cast<u64>(std::ranges::count(cells, ""));
}

/// People also name their rows #1, #2 and so on.
inline bool is_remark(std::string_view row) {
  row = trimmed(row);
  return (row.starts_with('#') && row.find_first_of("0123456789") != 1) ||
         (row.starts_with("sep=") && row.size() <= 5);
}

inline std::string capitals(std::string text) {
  for (char& c : text) c = static_cast<char>(upper_cased(static_cast<u8>(c)));
  return text;
}

inline bool heads_names(const std::string& cell) {
  const std::string word = capitals(cell);
  return word == "ID" || word.ends_with("_ID") || word.ends_with(" ID") || word.ends_with("NAME");
}

/// Some words of a header have only letters that a sequence may have.
inline bool is_sequence(const std::string& cell, bool of_bases) {
  constexpr std::array words{"NAME", "ID", "SEQ", "SEQUENCE", "DNA", "RNA", "PROTEIN", "PEPTIDE"};
  const auto fits = [&](u8 c) {
    return of_bases ? is_iupac(c) || upper_cased(c) == 'I' : is_letter(c);
  };
  return std::ranges::any_of(cell, fits) && std::ranges::count(words, capitals(cell)) == 0 &&
         std::ranges::all_of(cell,
                             [&](u8 c) { return fits(c) || c == ' ' || is_sequence_sign(c); });
}

inline const std::string& cell_in(const Cells& row, u64 column) {
  static const std::string none;
  return column < row.size() ? row[column] : none;
}

/// Few words of a header or of a remark pass for this.
inline bool is_long_sequence(const std::string& cell) {
  return cell.size() >= 8 && is_sequence(cell, true);
}

}  // namespace sufsync::detail
