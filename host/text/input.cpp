#include "host/text/input.hpp"

#include <sufsync/error.hpp>
#include <sufsync/index.hpp>

#include "host/file/files.hpp"

namespace sufsync::detail {

PackedText read_inputs(std::span<const std::filesystem::path> paths, Reporter& reporter) {
  if (paths.empty()) throw UsageError("there is no input");
  constexpr u64 step = u64{1} << 22;
  reporter.start("reading");
  Buffer bytes;
  u64 size = 0;
  Records records{{}, {}, {}};
  for (const auto& path : paths) {
    InputFile file(path);
    size += records.starts.empty() ? 0U : 1U;
    records.starts.push_back(size);
    records.names += path.native();
    records.name_ends.push_back(records.names.size());
    for (u64 expected = file.size().value_or(0), got = 1; got != 0; size += got, expected = 0) {
      if (size + expected > max_text_size)
        throw Error(file.name() + ": the text is past the limit of 2^40 symbols");
      if (bytes.size() < size + expected + step)
        bytes.grow(size + std::max(expected, size / 4) + 2 * step);
      got = file.read({bytes.data() + size, step});
      reporter.advance(0);
    }
  }
  reporter.start("packing");
  return pack_text<u8>({bytes.data(), size}, std::move(records));
}

}  // namespace sufsync::detail
