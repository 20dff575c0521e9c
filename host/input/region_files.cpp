// Reads files of regions.
#include "host/file/files.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/regions.hpp"
#include "host/input/stream/head.hpp"
#include "host/input/stream/lines.hpp"

namespace sufsync::detail {
namespace {

/// By its name, or by having a line of BED near its start.
bool is_bed_file(Source& source) {
  return plain_extension(source.name()) == ".bed" ||
         std::ranges::any_of(Head(source).lines(), is_bed_line);
}

}  // namespace

void read_regions(const RecordTable& records, std::span<const std::filesystem::path> paths,
                  const RegionOptions& options, const std::function<void(const Region&)>& check,
                  const std::function<void(const Region&)>& receive) {
  check_readable(paths);
  Notes notes(options.notice);
  bool in_bed = false;
  // `lines` is null for a region that was typed.
  const auto parse = [&](std::string_view word, const LineReader* lines) -> std::optional<Region> {
    try {
      auto region = lines != nullptr
                        ? parse_region_line(records, word, in_bed, notes)
                        : Region{parse_region(records, word, notes), false, std::string(word)};
      if (region) check(*region);
      return region;
    } catch (const Error& error) {
      if (!options.on_bad_region && lines == nullptr) throw;
      const std::string why = (lines != nullptr ? lines->place() + ": " : "") + error.what();
      if (!options.on_bad_region) throw Error(why);
      options.on_bad_region(why);
      return Region{{}, false, std::string(word)};
    }
  };
  std::vector<Region> typed;  // All are checked before any is given.
  typed.reserve(options.typed.size());
  for (const std::string& word : options.typed)
    typed.push_back(parse(word, nullptr).value_or(Region{}));
  for (const Region& region : typed) receive(region);
  for (const std::filesystem::path& path : paths) {
    constexpr u64 longest_line = u64{1} << 24;
    std::unique_ptr<Source> source = open_source(path);
    if (!options.line_buffered) {
      source = decompressed(std::move(source), {.notes = &notes});
      refuse_unmarked_utf16(*source);
    }
    in_bed = !options.line_buffered && is_bed_file(*source);
    LineReader lines(std::move(source));
    while (const auto line = lines.whole_line(longest_line)) {
      in_bed = in_bed || is_bed_line(*line);
      if (const auto region = parse(*line, &lines)) receive(*region);
    }
  }
  notes.finish();
}

}  // namespace sufsync::detail
