#include "host/text/input.hpp"

#include <sufsync/error.hpp>

#include "host/text/raw_text.hpp"
#include "host/text/source.hpp"

namespace sufsync::detail {

PackedText read_inputs(std::span<const std::filesystem::path> paths, Reporter& reporter,
                       MemoryBudget& memory) {
  if (paths.empty()) throw UsageError("there is no input");
  reporter.start("reading");
  RawText text(1, memory);
  for (const auto& path : paths) {
    const std::unique_ptr<Source> source = open_source(path);
    text.start_record(path.native());
    text.expect(source->size().value_or(0), source->name());
    for (std::span<const u8> bytes; !(bytes = source->next()).empty(); reporter.advance(0)) {
      text.expect(bytes.size(), source->name());
      text.append(bytes);
    }
  }
  reporter.start("packing");
  return std::move(text).pack();
}

}  // namespace sufsync::detail
