#include "host/input/formats/symbols.hpp"

#include <sufsync/error.hpp>

#include "host/input/formats/npy.hpp"

namespace sufsync::detail {

void read_symbols(std::unique_ptr<Source> source, const Reading& reading) {
  RawText& text = reading.text;
  const u64 symbol_bytes = text.symbol_bytes();
  text.start_record(reading.file_name);
  const std::optional<u64> count =
      symbol_bytes == 1 ? std::nullopt : read_npy_header(*source, symbol_bytes);
  text.expect(count ? *count * symbol_bytes : source->size().value_or(0), source->name());
  const u64 start = text.size();
  for (std::span<const u8> bytes; !(bytes = source->next()).empty(); reading.reporter.advance(0)) {
    text.expect(bytes.size(), source->name());
    text.append(bytes);
  }
  const u64 size = text.size() - start;
  if (size == count.value_or(size / symbol_bytes) * symbol_bytes) return;
  throw Error(source->name() + ": it has " + std::to_string(size) +
              " bytes of tokens, which is not " +
              (count ? "the " + std::to_string(*count * symbol_bytes) + " that its header gives"
                     : "a multiple of " + std::to_string(symbol_bytes)));
}

}  // namespace sufsync::detail
