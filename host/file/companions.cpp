#include "host/file/companions.hpp"

#include "host/file/files.hpp"

namespace sufsync::detail {
namespace {

std::optional<std::filesystem::path> first_datatrove_tokens(const std::filesystem::path& folder) {
  std::optional<std::filesystem::path> first;
  std::error_code failure;
  for (std::filesystem::directory_iterator entry(folder.empty() ? "." : folder, failure), end;
       !failure && entry != end; entry.increment(failure)) {
    const std::filesystem::path path = folder / entry->path().filename();
    if (path.extension() == ".ds" && (!first || path < *first) && table_beside(path)) first = path;
  }
  return first;
}

}  // namespace

std::optional<std::filesystem::path> table_beside(const std::filesystem::path& tokens) {
  const bool is_megatron = tokens.extension() == ".bin";
  if (!is_megatron && tokens.extension() != ".ds") return std::nullopt;
  const auto table =
      std::filesystem::path(tokens).replace_extension(is_megatron ? ".idx" : ".ds.index");
  if (std::error_code unknown; !is_regular_file(table, unknown) ||
                               (is_megatron && !InputFile(table).starts_with(megatron_signature)))
    return std::nullopt;
  return table;
}

std::optional<std::filesystem::path> tokens_beside(const std::filesystem::path& companion) {
  const std::filesystem::path kind = companion.extension();
  const bool is_datatrove = companion.stem().extension() == ".ds" &&
                            (kind == ".index" || kind == ".metadata" || kind == ".loss");
  if (!is_datatrove && kind != ".idx") return std::nullopt;
  const auto tokens =
      std::filesystem::path(companion).replace_extension(is_datatrove ? "" : ".bin");
  if (std::error_code unknown; exists(tokens, unknown))
    return table_beside(tokens) ? std::optional(tokens) : std::nullopt;
  return kind == ".metadata" ? first_datatrove_tokens(companion.parent_path()) : std::nullopt;
}

}  // namespace sufsync::detail
