// The .idx is little-endian, as megatron/core/datasets/indexed_dataset.py writes it:
//
//   9 bytes      the signature
//   8, 1         the version, which is 1; the code of the tokens' type
//   8, 8         the number of sequences, S; the number of documents plus one, D
//   4 S, 8 S     each sequence's length in tokens; its offset in the .bin, in bytes
//   8 D          the first sequence of each document, and then S
//   S, or none   each sequence's mode, in a dataset of several media
#include "host/input/formats/megatron.hpp"

#include <sufsync/index.hpp>

#include "host/base/buffer.hpp"
#include "host/base/message.hpp"

namespace sufsync::detail {
namespace {

class MegatronTable {
 public:
  MegatronTable(Source& source, MemoryBudget& memory) : source_(source) {
    if (!source.accept(megatron_signature)) refuse("it does not start as Megatron's .idx does");
    if (const u64 version = take(8); version != 1)
      refuse("it is of version " + std::to_string(version) + ", and only version 1 is known");
    type = type_of(take(1));
    const u64 sequences = take(8), documents = take(8);
    starts_.push_back(0);
    for (u64 i = 0; i < sequences; ++i) {
      const u64 length = take(4), end = starts_[i] + length;
      if (length >> 31 != 0) refuse("sequence " + std::to_string(i) + " has a negative length");
      check_text_size(end, source.name());
      if (i % 65536 == 0) memory.hold_for_reading(source.name(), 2 * sizeof(U40) * i);
      starts_.push_back(end);
    }
    for (u64 i = 0; i < sequences; ++i) {
      if (take(8) != starts_[i] * type.bytes)
        refuse("sequence " + std::to_string(i) + " does not start where the one before ends");
    }
    u64 sequence = 0;
    for (u64 i = 0; i < documents; ++i) {
      const u64 next = take(8);
      if (next < sequence || next > (i == 0 ? 0 : sequences))
        refuse("its documents are out of order");
      bounds.push_back(starts_[sequence = next]);
    }
    if (documents == 0 || sequence != sequences) refuse("its documents do not cover its sequences");
    u64 more = rest_.size();
    while (!(rest_ = source.next()).empty()) more += rest_.size();
    if (more != 0 && more != sequences) refuse("it has more bytes than its header gives");
  }

  IntegerType type;
  Growing<U40> bounds;  // where each document starts among the tokens, and then their number

 private:
  [[noreturn]] void refuse(const std::string& why) const {
    throw Error(source_.name() + ": " + why);
  }

  u64 take(u64 bytes) {
    u64 value = 0;
    for (u64 i = 0; i < bytes; ++i, rest_ = rest_.subspan(1)) {
      if (rest_.empty() && (rest_ = source_.next()).empty()) refuse("it is cut short");
      value |= u64{rest_.front()} << 8 * i;
    }
    return value;
  }

  [[nodiscard]] IntegerType type_of(u64 code) const {
    if (code == 1 || code == 8) return {code == 1 ? 1U : 2U, false};
    if (code >= 2 && code <= 5) return {u64{1} << (code - 2), true};
    refuse("its type " + std::to_string(code) + " is not one of whole numbers");
  }

  Source& source_;
  std::span<const u8> rest_;
  Growing<U40> starts_;  // of the sequences
};

}  // namespace

std::optional<std::filesystem::path> table_beside(const std::filesystem::path& tokens) {
  const auto table = std::filesystem::path(tokens).replace_extension(".idx");
  if (std::error_code unknown; tokens.extension() != ".bin" || !is_regular_file(table, unknown) ||
                               !open_source(table)->starts_with(megatron_signature))
    return std::nullopt;
  return table;
}

std::optional<std::filesystem::path> tokens_beside(const std::filesystem::path& table) {
  const auto tokens = std::filesystem::path(table).replace_extension(".bin");
  if (std::error_code unknown;
      table.extension() != ".idx" || !exists(tokens, unknown) || !table_beside(tokens))
    return std::nullopt;
  return tokens;
}

void read_megatron(std::unique_ptr<Source> tokens, const Reading& reading) {
  const auto table = table_beside(reading.path);
  if (!table)
    throw Error(tokens->name() + ": Megatron's tokens are a file X.bin, with X.idx beside it");
  read_megatron_pair(std::move(tokens), *open_source(*table), reading);
}

void read_megatron_pair(std::unique_ptr<Source> tokens, Source& table, const Reading& reading) {
  const MegatronTable known(table, reading.memory);
  const std::span<const U40> bounds = known.bounds.span();
  const u64 total = bounds.back();
  if (const auto size = tokens->size(); size && *size != total * known.type.bytes) {
    throw Error(tokens->name() + ": it has " + std::to_string(*size) + " bytes, and " +
                table.name() + " gives " + std::to_string(total * known.type.bytes));
  }
  const Slice& slice = reading.slice;
  reading.sink.expect(2, slice.is_whole() ? total : 0);
  IntegerReader values(std::move(tokens), known.type, total, "tokens");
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
