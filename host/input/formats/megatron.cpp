// The .idx is little-endian, as megatron/core/datasets/indexed_dataset.py writes it:
//
//   9 bytes      the signature
//   8, 1         the version, which is 1; the code of the tokens' type
//   8, 8         the number of sequences, S; the number of documents plus one, D
//   4 S, 8 S     each sequence's length in tokens; its offset in the .bin, in bytes
//   8 D          the first sequence of each document, and then S
//   S, or none   each sequence's mode, in a dataset of several media
//
// GPT-NeoX's merged files list only document 0. fairseq's have neither D nor the documents. In
// both, each sequence is a document.
#include "host/base/message.hpp"
#include "host/input/formats/token_tables.hpp"

namespace sufsync::detail {
namespace {

class MegatronTable : public TokenTable {
 public:
  MegatronTable(Source& source, u64 bytes, MemoryBudget& memory)
      : TokenTable{source.name(), {}, {}}, source_(source) {
    if (!source.accept(megatron_signature)) refuse("it does not start as Megatron's .idx does");
    if (const u64 version = take(8); version != 1)
      refuse("it is of version " + std::to_string(version) + ", and only version 1 is known");
    type = type_of(take(1));
    const u64 sequences = take(8);
    const bool is_fairseq = bytes == megatron_signature.size() + 17 + 12 * sequences;
    const u64 documents = is_fairseq ? 0 : take(8);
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
    if (is_fairseq || documents == 1) {
      bounds = std::move(starts_);
    } else if (documents == 0 || sequence != sequences) {
      refuse("its documents do not cover its sequences");
    }
    u64 more = rest_.size();
    while (!(rest_ = source.next()).empty()) more += rest_.size();
    if (more != 0 && more != sequences) refuse("it has more bytes than its header gives");
  }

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
    if (code == 9 || code == 10) return {u64{4} << (code - 9), false};  // fairseq's
    refuse("its type " + std::to_string(code) + " is not one of whole numbers");
  }

  Source& source_;
  std::span<const u8> rest_;
  Growing<U40> starts_;  // of the sequences
};

}  // namespace

TokenTable read_megatron_table(Source& table, u64 bytes, MemoryBudget& memory) {
  MegatronTable read(table, bytes, memory);
  return {read.name, read.type, std::move(read.bounds)};
}

void read_megatron(std::unique_ptr<Source> tokens, const Reading& reading) {
  const auto path = table_beside(reading.path);
  if (!path || path->extension() != ".idx")
    throw Error(tokens->name() + ": Megatron's tokens are a file X.bin, with X.idx beside it");
  const std::unique_ptr<Source> table = open_source(*path);
  read_documents(std::move(tokens),
                 read_megatron_table(*table, table->size().value_or(0), reading.memory), reading);
}

}  // namespace sufsync::detail
