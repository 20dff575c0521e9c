#include "host/cli/output.hpp"

namespace sufsync::cli {

void check_spares(const IndexArguments& from, std::span<const std::filesystem::path> inputs) {
  const auto is_output = [&](const auto& path) { return detail::same_file(from.output, path); };
  if (is_output(from.path) || std::ranges::any_of(inputs, is_output))
    throw Error(detail::output_name(from.output) +
                ": the answers would replace the index or the queries");
}

}  // namespace sufsync::cli
