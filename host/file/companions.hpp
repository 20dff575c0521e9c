// Files that describe a file of tokens beside them: Megatron's X.idx, and datatrove's X.ds.index,
// X.ds.metadata and X.ds.loss.
#pragma once

#include <filesystem>
#include <optional>

namespace sufsync::detail {

inline constexpr std::string_view megatron_signature{"MMIDIDX\0\0", 9};

/// Returns the file that gives these tokens' documents, if there is one. That is X.idx for X.bin,
/// if it starts as Megatron's do, and X.ds.index for X.ds.
std::optional<std::filesystem::path> table_beside(const std::filesystem::path& tokens);

/// Returns the tokens that this file describes, if it describes any. datatrove also writes metadata
/// for a whole folder, and for that this returns the folder's first tokens.
std::optional<std::filesystem::path> tokens_beside(const std::filesystem::path& companion);

}  // namespace sufsync::detail
