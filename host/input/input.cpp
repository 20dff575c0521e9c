#include "host/input/input.hpp"

#include <numeric>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/input/compression/gzip.hpp"
#include "host/input/formats/fasta.hpp"
#include "host/input/formats/npy.hpp"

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

void read_symbols(Source& source, u64 symbol_bytes, RawText& text, Reporter& reporter) {
  const std::optional<u64> count =
      symbol_bytes == 1 ? std::nullopt : read_npy_header(source, symbol_bytes);
  text.expect(count ? *count * symbol_bytes : source.size().value_or(0), source.name());
  const u64 start = text.size();
  for (std::span<const u8> bytes; !(bytes = source.next()).empty(); reporter.advance(0)) {
    text.expect(bytes.size(), source.name());
    text.append(bytes);
  }
  const u64 size = text.size() - start;
  if (size == count.value_or(size / symbol_bytes) * symbol_bytes) return;
  throw Error(source.name() + ": it has " + std::to_string(size) +
              " bytes of tokens, which is not " +
              (count ? "the " + std::to_string(*count * symbol_bytes) + " that its header gives"
                     : "a multiple of " + std::to_string(symbol_bytes)));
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

bool is_named_fasta(const std::filesystem::path& path) {
  std::string name = path.filename();
  for (char& c : name) c = static_cast<char>(std::tolower(static_cast<u8>(c)));
  if (name.ends_with(".gz")) name.resize(name.size() - 3);
  return std::ranges::any_of(std::array{".fa", ".fasta", ".fna", ".faa", ".fas"},
                             [&](const char* end) { return name.ends_with(end); });
}

PackedText read_inputs(std::span<const std::filesystem::path> paths, const BuildOptions& options,
                       Reporter& reporter, MemoryBudget& memory) {
  if (paths.empty()) throw UsageError("there is no input");
  const Format format = options.format;
  const u64 symbol_bytes = format == Format::u32 ? 4 : (format == Format::u16 ? 2 : 1);
  reporter.start("reading");
  RawText text(symbol_bytes, memory);
  bool all_fasta = true;
  for (const auto& path : paths) {
    std::unique_ptr<Source> source = open_source(path);
    if (format != Format::bytes) source = unzipped(std::move(source));
    if (format == Format::fasta || (format == Format::automatic && is_named_fasta(path))) {
      read_fasta(std::move(source), text, reporter);
      continue;
    }
    all_fasta = false;
    if (format == Format::automatic) mention_other_format(*source, options);
    text.start_record(path.filename().native());
    read_symbols(*source, symbol_bytes, text, reporter);
  }
  reporter.start("packing");
  PackedText packed = std::move(text).pack();
  packed.format = all_fasta ? Format::fasta : format;
  mention_repeated_names(packed.records, options);
  return packed;
}

}  // namespace sufsync::detail
