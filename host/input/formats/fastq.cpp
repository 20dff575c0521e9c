// FASTQ. A sequence and its qualities may each take several lines, and a line of qualities may
// start with '@' or '+', so only their count tells where they end.
#include "host/base/message.hpp"
#include "host/input/formats/sequence.hpp"

namespace sufsync::detail {
namespace {

u64 count_qualities(std::string_view fragment) {
  u32 count = 0;
  for (const u8 byte : as_bytes(fragment)) count += u32{byte > ' '};
  return count;
}

}  // namespace

void read_fastq(std::unique_ptr<Source> source, const Reading& reading) {
  SequenceReader reader(std::move(source), reading, "FASTQ");
  LineReader& lines = reader.lines();
  while (auto line = reader.next_line()) {
    if (line->front() == 0) reader.refuse_byte(0);
    if (line->front() != '@')
      lines.refuse("a FASTQ record starts with '@', not with " + detail::quoted(*line));
    reader.start_record(line->substr(1));
    u64 letters = 0;
    while ((line = reader.next_line()) && line->front() != '+' && line->front() != '@')
      letters += reader.add_letters(*line);
    if (!line || line->front() != '+')
      lines.refuse("the FASTQ record has no '+' line; is the file cut short?");
    u64 qualities = 0;
    while (qualities < letters && (line = lines.next_line())) {
      for (; line; line = lines.more()) qualities += count_qualities(*line);
    }
    if (qualities != letters) {
      lines.refuse("the FASTQ record's qualities do not match its " + std::to_string(letters) +
                   " letters; is the file cut short?");
    }
  }
}

/// The first read that is not empty decides, so that damage further on is an error and not a reason
/// to index the qualities.
Likeness like_fastq(const Head& head) {
  const std::vector<std::string_view>& lines = head.lines();
  if (lines.empty() || lines.front().front() != '@') return Likeness::none;
  u64 at = 0;
  while (at + 1 < lines.size() && lines[at].front() == '@' && lines[at + 1].front() == '+') at += 2;
  if (at == lines.size()) return Likeness::well_formed;
  if (lines[at].front() != '@') return Likeness::none;
  const u64 first = ++at;
  u64 letters = 0;
  for (; at < lines.size() && lines[at].front() != '+'; ++at) letters += count_qualities(lines[at]);
  if (!look_like_sequences(std::span(lines).subspan(first, at - first))) return Likeness::none;
  if (at == lines.size()) return head.is_whole() ? Likeness::none : Likeness::well_formed;
  u64 qualities = 0;
  while (qualities < letters && ++at < lines.size()) qualities += count_qualities(lines[at]);
  constexpr u64 longer_than_a_word = 16;
  return qualities == letters || letters >= longer_than_a_word ? Likeness::well_formed
                                                               : Likeness::starts_so;
}

}  // namespace sufsync::detail
