// Files of tokens whose documents are given by a table beside them: Megatron's X.bin, and
// datatrove's X.ds.
#pragma once

#include "host/base/buffer.hpp"
#include "host/file/companions.hpp"
#include "host/input/formats/table.hpp"

namespace sufsync::detail {

/// Whether a build by these rules reads the tables.
inline bool reads_tables(const InputRules& rules) {
  return rules.format == Format::megatron ||
         (rules.format == Format::automatic && rules.takes_indexes);
}

struct TokenTable {
  std::string name;  // for messages
  IntegerType type;
  Growing<U40> bounds;  // where each document starts among the tokens, and then their number
};

/// `bytes` is the size of the table's file.
TokenTable read_megatron_table(Source& table, u64 bytes, MemoryBudget& memory);
/// `token_bytes` is the size of the tokens' file.
TokenTable read_datatrove_table(std::unique_ptr<Source> table, u64 token_bytes,
                                MemoryBudget& memory);

/// Gives the sink a record for each document.
void read_documents(std::unique_ptr<Source> tokens, const TokenTable& table,
                    const Reading& reading);

/// The tokens are those of Reading::path.
void read_megatron(std::unique_ptr<Source> tokens, const Reading& reading);
/// Returns the format of datatrove's X.ds: raw tokens of their size, read by their table.
const InputFormat& datatrove_format(const std::filesystem::path& tokens);

}  // namespace sufsync::detail
