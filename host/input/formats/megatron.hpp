// Megatron's indexed datasets: X.bin has the tokens, and X.idx their type and the documents.
#pragma once

#include "host/input/formats/reading.hpp"

namespace sufsync::detail {

inline bool reads_megatron(const InputRules& rules) {
  return rules.format == Format::megatron ||
         (rules.format == Format::automatic && rules.takes_indexes);
}

/// If this file is X.bin, and X.idx beside it starts as Megatron's do, returns the path of X.idx.
std::optional<std::filesystem::path> table_beside(const std::filesystem::path& tokens);
/// Returns the path of X.bin, given that of such an X.idx.
std::optional<std::filesystem::path> tokens_beside(const std::filesystem::path& table);

/// The tokens are those of Reading::path.
void read_megatron(std::unique_ptr<Source> tokens, const Reading& reading);
void read_megatron_pair(std::unique_ptr<Source> tokens, Source& table, const Reading& reading);

inline constexpr std::string_view megatron_signature{"MMIDIDX\0\0", 9};

}  // namespace sufsync::detail
