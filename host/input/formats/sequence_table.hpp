// Tables of names and sequences, as spreadsheets save them. They are read as patterns only.
#pragma once

#include "host/base/message.hpp"
#include "host/input/formats/reading.hpp"

namespace sufsync::detail {

/// Returns how a user asks for patterns to be read in this format.
inline std::string pattern_format_option(const std::string& format) {
  return flag_or("--pattern-format ", "format=") + format;
}

/// Whether the file has columns, which tabs, commas or semicolons separate.
bool has_columns(const Head& head);

/// Gives the sink a record for each row. It tells which column has the sequences from the first
/// rows, and throws if it cannot. With `of_bases`, a column of bases goes before one of other
/// letters.
void read_sequence_table(std::unique_ptr<Source> source, const Reading& reading, bool of_bases);

}  // namespace sufsync::detail
