// Files that are all symbols: bytes, raw tokens and .npy.
#include <algorithm>

#include <sufsync/error.hpp>

#include "host/input/formats/npy.hpp"
#include "host/input/formats/reading.hpp"

namespace sufsync::detail {
namespace {

/// Cuts a file's symbols into records, each of which ends at a separator or at the end of a row.
class RecordCutter {
 public:
  /// `row` is the size of a row, or 0 if there are none.
  RecordCutter(const Reading& reading, u64 row)
      : reading_(reading),
        row_(row),
        offset_(reading.slice.begin.offset),
        number_(reading.slice.begin.count) {
    if (row == 0 && !reading.rules.separator) {
      reading.sink.start_record(reading.file_name, {});
      in_record_ = true;
    }
  }

  [[nodiscard]] u64 offset() const { return offset_; }
  [[nodiscard]] bool is_done() const { return offset_ >= reading_.slice.end; }

  template <class Symbol>
  void add(std::span<const Symbol> symbols) {
    const std::optional<u32> separator = reading_.rules.separator;
    while (!symbols.empty() && !is_done()) {
      if (!std::exchange(in_record_, true)) {
        reading_.sink.start_record(reading_.numbered_name(number_), {offset_, number_});
        ++number_;
      }
      const auto part =
          symbols.first(row_ == 0 ? symbols.size() : min_of(symbols.size(), row_ - offset_ % row_));
      const auto stop = separator ? std::find(part.begin(), part.end(), *separator) : part.end();
      reading_.sink.append(std::span(part.begin(), stop));
      const u64 used = static_cast<u64>(stop - part.begin()) + u64{stop != part.end()};
      offset_ += used;
      symbols = symbols.subspan(used);
      in_record_ = stop == part.end() && (row_ == 0 || offset_ % row_ != 0);
    }
  }

  void finish(const std::string& source) const {
    const std::optional<u32> separator = reading_.rules.separator;
    if (!separator || row_ != 0 || number_ != 1 || !in_record_) return;
    reading_.notes.add("files without the separator", source + " does not have the separator " +
                                                          std::to_string(*separator) +
                                                          ", so it is one record");
  }

 private:
  const Reading& reading_;
  u64 row_, offset_, number_;
  bool in_record_ = false;
};

void read_tokens(IntegerReader& values, u64 row, const Reading& reading) {
  RecordCutter cutter(reading, row);
  values.discard(cutter.offset());
  for (std::span<const u64> tokens; !cutter.is_done() && !(tokens = values.next()).empty();
       cutter.add(tokens))
    check_tokens(tokens, values, cutter.offset());
  cutter.finish(values.name());
}

}  // namespace

void check_tokens(std::span<const u64> tokens, const IntegerReader& values, u64 first) {
  const auto bad = std::ranges::find_if(tokens, [](u64 token) { return token >> 32 != 0; });
  if (bad == tokens.end()) return;
  throw Error(values.name() + ": token " +
              std::to_string(first + static_cast<u64>(bad - tokens.begin())) + " is " +
              values.type().shown(*bad) + ", and an id must not be negative or above 2^32 - 1");
}

void check_separator(u64 separator, u64 symbol_bytes) {
  if (separator >> (8 * symbol_bytes) == 0) return;
  throw UsageError("the separator is " + std::to_string(separator) + ", which no symbol of " +
                   std::to_string(8 * symbol_bytes) + " bits can be");
}

void read_bytes(std::unique_ptr<Source> source, const Reading& reading) {
  check_separator(reading.rules.separator.value_or(0), 1);
  reading.sink.expect(1, reading.slice.is_whole() ? source->size().value_or(0) : 0);
  RecordCutter cutter(reading, 0);
  source->discard(cutter.offset());
  for (std::span<const u8> bytes; !cutter.is_done() && !(bytes = source->next()).empty();)
    cutter.add(bytes);
  cutter.finish(source->name());
}

void read_raw_tokens(std::unique_ptr<Source> source, const Reading& reading, u64 symbol_bytes) {
  check_separator(reading.rules.separator.value_or(0), symbol_bytes);
  reading.sink.expect(symbol_bytes,
                      reading.slice.is_whole() ? source->size().value_or(0) / symbol_bytes : 0);
  IntegerReader values(std::move(source), {symbol_bytes}, std::nullopt, "tokens");
  read_tokens(values, 0, reading);
}

void read_npy_tokens(std::unique_ptr<Source> source, const Reading& reading) {
  NpyArray array = open_npy(std::move(source), "tokens", reading.memory);
  if (array.shape.empty() || array.shape.size() > 2) {
    throw Error(array.values.name() + ": it has " + std::to_string(array.shape.size()) +
                " dimensions, and tokens must have one or two");
  }
  reading.sink.expect(reading.rules.format == Format::u32 ? 4 : 2,
                      reading.slice.is_whole() ? array.count : 0);
  read_tokens(array.values, array.shape.size() == 2 ? array.shape[1] : 0, reading);
}

Likeness like_npy(const Head& head) {
  return is_npy(head.bytes()) ? Likeness::well_formed : Likeness::none;
}

}  // namespace sufsync::detail
