#include "host/input/input.hpp"

#include <numeric>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/formats/npy.hpp"
#include "host/input/formats/table.hpp"

namespace sufsync::detail {
namespace {

void mention_other_format(Source& source, const BuildOptions& options) {
  if (!options.notice) return;
  if (source.starts_with(">") || source.starts_with("\xef\xbb\xbf>")) {
    options.notice(source.name() +
                   " looks like FASTA but is read as bytes; --format fasta reads its sequences");
  } else if (source.starts_with(npy_magic)) {
    options.notice(source.name() +
                   " looks like .npy but is read as bytes; --format u16 or u32 reads its tokens");
  }
}

void mention_repeated_names(const Records& records, const BuildOptions& options) {
  if (!options.notice) return;
  const auto name = [&](u64 record) {
    const u64 begin = record == 0 ? 0 : records.name_ends[record - 1];
    return std::string_view(records.names).substr(begin, records.name_ends[record] - begin);
  };
  std::vector<u64> order(records.starts.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, name);
  if (const auto twice = std::ranges::adjacent_find(order, {}, name); twice != order.end()) {
    options.notice("duplicate record names, such as " + detail::quoted(name(*twice)) +
                   ": those records cannot be asked for by name");
  }
}

}  // namespace

PackedText read_inputs(std::span<const std::filesystem::path> paths, const BuildOptions& options,
                       Reporter& reporter, MemoryBudget& memory) {
  if (paths.empty()) throw UsageError("there is no input");
  const InputFormat& given = input_format(options.format);
  reporter.start("reading");
  RawText text(given.symbol_bytes, memory);
  std::optional<Format> common;  // of all the inputs, if they have one
  for (const auto& path : paths) {
    const InputFormat& format = given.format == Format::automatic ? format_by_name(path) : given;
    common = common.value_or(format.format) == format.format ? format.format : given.format;
    std::unique_ptr<Source> source = open_source(path);
    if (format.decompresses) source = decompressed(std::move(source));
    if (format.format == Format::automatic) mention_other_format(*source, options);
    format.read(std::move(source), {text, reporter, path.filename()});
  }
  reporter.start("packing");
  PackedText packed = std::move(text).pack();
  packed.format = common.value_or(given.format);
  mention_repeated_names(packed.records, options);
  return packed;
}

}  // namespace sufsync::detail
