// Reads patterns: one a line, or FASTA, or FASTQ.
#pragma once

#include <sufsync/patterns.hpp>

#include "host/input/stream/lines.hpp"

namespace sufsync::detail {

inline constexpr u64 longest_pattern = u64{1} << 26;  // in bytes, as written

/// How an index wants its patterns written.
enum class PatternSyntax { bytes, sequence, tokens };

/// Tokens are ids apart by white space or commas. A sequence's white space is dropped.
void add_pattern(std::string_view text, PatternSyntax syntax, Patterns& patterns);

class PatternReader {
 public:
  PatternReader(std::unique_ptr<Source> source, PatternSyntax syntax);

  /// Adds the next pattern. False at the end. Blank lines are no patterns.
  bool read(Patterns& patterns);

 private:
  bool next_line();
  bool next_filled_line();
  /// Joins the lines up to one that starts with `stop`, which it leaves as the current line.
  std::string join_until(char stop);

  char kind_ = 0;  // '>', '@', or 0 for a pattern a line
  LineReader lines_;
  PatternSyntax syntax_;
  std::string line_;
  bool has_line_ = false;
};

}  // namespace sufsync::detail
