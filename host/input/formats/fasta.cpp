// FASTA.
#include "host/base/message.hpp"
#include "host/input/formats/sequence.hpp"

namespace sufsync::detail {
namespace {

bool is_fasta_comment(std::string_view line) { return line.front() == ';' || line.front() == '#'; }

}  // namespace

void read_fasta(std::unique_ptr<Source> source, const Reading& reading) {
  SequenceReader reader(std::move(source), reading, "FASTA");
  bool has_record = false;
  bool has_noted = false;
  while (const auto line = reader.next_line()) {
    if (line->front() == '>') {
      reader.start_record(line->substr(1));
      has_record = true;
    } else if (is_fasta_comment(*line) && !reading.rules.as_version_1) {
      // The format's own comments start with ';'.
      if (line->front() == '#' && has_record && !std::exchange(has_noted, true)) {
        reading.notes.add(
            "files with comments",
            reader.lines().place() + ": a line that starts with '#' is taken for a comment");
      }
    } else if (has_record) {
      reader.add_letters(*line);
    } else if (line->front() == 0) {
      reader.refuse_byte(0);
    } else {
      reader.lines().refuse("FASTA starts with a '>' header, not with " + detail::quoted(*line));
    }
  }
}

Likeness like_fasta(const Head& head) {
  std::vector<std::string_view> sequences;
  bool has_header = false;
  for (const std::string_view line : head.lines()) {
    if (is_fasta_comment(line)) continue;
    if (!has_header && line.front() != '>') return Likeness::none;
    if (line.starts_with(">>")) return has_header ? Likeness::starts_so : Likeness::none;
    has_header = true;
    if (line.front() != '>') sequences.push_back(line);
  }
  if (!has_header) return Likeness::none;
  return look_like_sequences(sequences) ? Likeness::well_formed : Likeness::starts_so;
}

}  // namespace sufsync::detail
