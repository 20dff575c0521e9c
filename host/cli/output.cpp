#include "host/cli/output.hpp"

#include "host/file/manifest.hpp"

namespace sufsync::cli {

void check_spares(const IndexArguments& from, std::span<const std::filesystem::path> inputs) {
  const auto is_output = [&](const auto& path) { return detail::same_file(from.output, path); };
  const std::filesystem::path name = from.output.filename();
  const bool is_in_folder =
      (name == detail::manifest_name || detail::is_shard_name(name.native())) &&
      is_output(from.path / name);
  if (is_output(from.path) || is_in_folder || std::ranges::any_of(inputs, is_output))
    throw Error(detail::output_name(from.output) +
                ": the answers would replace the index or the queries");
}

}  // namespace sufsync::cli
