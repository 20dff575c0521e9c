// What FASTA and FASTQ share: headers, and lines of letters.
#pragma once

#include "host/input/formats/reading.hpp"
#include "host/input/stream/lines.hpp"

namespace sufsync::detail {

class SequenceReader {
 public:
  /// `format` is its name, for messages.
  SequenceReader(std::unique_ptr<Source> source, const Reading& reading, const char* format);

  [[nodiscard]] LineReader& lines() { return lines_; }

  /// Returns the first fragment of the next line that is not blank, without its leading blanks.
  std::optional<std::string_view> next_line();
  /// Takes the current line, after its '>' or '@'.
  void start_record(std::string_view header);
  /// Adds the current line, upper-cased and without white space. Returns how many symbols it had.
  u64 add_letters(std::string_view first_fragment);

  [[noreturn]] void refuse_byte(char byte) const;

 private:
  void sift_letters();

  LineReader lines_;
  const Reading& reading_;
  const char* format_;
  std::string name_;
  std::vector<u8> letters_;
  u64 noted_kinds_ = 0;
};

/// Whether lines are those of DNA, RNA or protein, and not prose.
bool look_like_sequences(std::span<const std::string_view> lines);

}  // namespace sufsync::detail
