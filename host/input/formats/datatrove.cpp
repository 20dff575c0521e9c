// As datatrove/pipeline/tokens/tokenizer.py writes them, X.ds is little-endian tokens of 2 or 4
// bytes, and X.ds.index has each document's end, in tokens, as 8 bytes. X.ds.metadata need not
// exist, so the size of a token comes from the last end and the size of X.ds.
#include <array>

#include "host/base/message.hpp"
#include "host/file/files.hpp"
#include "host/input/formats/token_tables.hpp"

namespace sufsync::detail {
namespace {

u64 bytes_a_token(u64 token_bytes, u64 tokens) {
  return tokens != 0 && token_bytes / 4 >= tokens ? 4 : 2;
}

void read_datatrove(std::unique_ptr<Source> tokens, const Reading& reading) {
  const TokenTable table =
      read_datatrove_table(open_source(table_beside(reading.path).value_or("")),
                           tokens->size().value_or(0), reading.memory);
  read_documents(std::move(tokens), table, reading);
}

}  // namespace

TokenTable read_datatrove_table(std::unique_ptr<Source> table, u64 token_bytes,
                                MemoryBudget& memory) {
  TokenTable read{table->name(), {}, {}};
  IntegerReader ends(std::move(table), {8}, std::nullopt, "ends of documents");
  read.bounds.push_back(0);
  for (std::span<const u64> some; !(some = ends.next()).empty();) {
    memory.hold_for_reading(read.name, sizeof(U40) * (read.bounds.size() + some.size()));
    for (const u64 end : some) {
      if (end < read.bounds.span().back())
        throw Error(read.name + ": its documents are out of order");
      check_text_size(end, read.name);
      read.bounds.push_back(end);
    }
  }
  read.type = {bytes_a_token(token_bytes, read.bounds.span().back())};
  return read;
}

const InputFormat& datatrove_format(const std::filesystem::path& tokens) {
  const auto row_of = [](Format raw) {
    InputFormat row = input_format(raw);
    row.name = "datatrove's tokens";
    row.takes_separator = false;
    row.read = read_datatrove;
    return row;
  };
  static const std::array rows{row_of(Format::u16), row_of(Format::u32)};
  const InputFile table(table_beside(tokens).value_or(""));
  std::array<u8, 8> last{};
  if (const u64 size = table.size().value_or(0); size >= last.size())
    table.read_at(size - last.size(), last);
  return rows[bytes_a_token(InputFile(tokens).size().value_or(0), load_word(last.data())) / 4];
}

}  // namespace sufsync::detail
