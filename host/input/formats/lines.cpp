// A record for each line.
#include "host/input/stream/lines.hpp"

#include <sufsync/error.hpp>

#include "host/input/formats/reading.hpp"

namespace sufsync::detail {

void read_lines(std::unique_ptr<Source> source, const Reading& reading) {
  refuse_unmarked_utf16(*source);
  LineReader lines(std::move(source), reading.slice, false, reading.copy);
  while (auto fragment = lines.next_line()) {
    reading.sink.start_record(reading.numbered_name(lines.line_number()), lines.bookmark());
    reading.sink.text_starts_at(lines.text_offset());
    for (; fragment; fragment = lines.more()) reading.sink.append(as_bytes(*fragment));
  }
}

}  // namespace sufsync::detail
