#include "host/input/formats/token_tables.hpp"

#include <sufsync/error.hpp>

namespace sufsync::detail {

void read_documents(std::unique_ptr<Source> tokens, const TokenTable& table,
                    const Reading& reading) {
  const std::span<const U40> bounds = table.bounds.span();
  const u64 total = bounds.back();
  if (const auto size = tokens->size(); size && *size != total * table.type.bytes) {
    throw Error(tokens->name() + ": it has " + std::to_string(*size) + " bytes, and " + table.name +
                " gives " + std::to_string(total * table.type.bytes));
  }
  const Slice& slice = reading.slice;
  reading.sink.expect(2, slice.is_whole() ? total : 0);
  IntegerReader values(std::move(tokens), table.type, total, "tokens");
  // Empty documents take no tokens, so here a bookmark's offset counts documents.
  const u64 first = min_of(slice.begin.offset, bounds.size() - 1);
  const u64 end = min_of(slice.end, bounds.size() - 1);
  values.discard(bounds[first]);
  std::span<const u64> held;
  for (u64 document = first, at = bounds[first]; document < end; ++document) {
    reading.sink.start_record(reading.numbered_name(document), {document, document});
    while (at < bounds[document + 1]) {
      if (held.empty()) check_tokens(held = values.next(), values, at);
      const u64 size = min_of(held.size(), bounds[document + 1] - at);
      reading.sink.append(held.first(size));
      held = held.subspan(size);
      at += size;
    }
  }
  if (slice.is_whole()) values.next();  // It throws if more follows.
}

}  // namespace sufsync::detail
