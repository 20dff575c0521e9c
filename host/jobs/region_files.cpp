// Index::read_regions.
#include "host/access/arrays.hpp"
#include "host/file/files.hpp"
#include "host/input/compression/table.hpp"
#include "host/input/stream/lines.hpp"
#include "host/jobs/regions.hpp"

namespace sufsync {
namespace detail {
namespace {

/// By its name, or by having a line of BED near its start.
bool is_bed_file(Source& source) {
  return plain_extension(source.name()) == ".bed" ||
         std::ranges::any_of(Head(source).lines(), is_bed_line);
}

}  // namespace
}  // namespace detail

void Index::read_regions(std::span<const std::filesystem::path> paths,
                         const std::function<void(const Region&)>& receive,
                         const RegionOptions& options) const {
  detail::check_readable(paths);
  detail::Notes notes(options.notice);
  bool in_bed = false;
  // `lines` is null for a region that was typed.
  const auto parse = [&](std::string_view word,
                         const detail::LineReader* lines) -> std::optional<Region> {
    try {
      auto region = lines != nullptr
                        ? parse_region_line(*this, word, in_bed, notes)
                        : Region{parse_region(*this, word, notes), false, std::string(word)};
      if (region) detail::check_extractable(*this, region->positions);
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
    constexpr std::uint64_t longest_line = std::uint64_t{1} << 24;
    std::unique_ptr<detail::Source> source =
        decompressed(detail::open_source(path), {.notes = &notes});
    refuse_unmarked_utf16(*source);
    in_bed = detail::is_bed_file(*source);
    detail::LineReader lines(std::move(source));
    while (const auto line = lines.whole_line(longest_line)) {
      in_bed = in_bed || detail::is_bed_line(*line);
      if (const auto region = parse(*line, &lines)) receive(*region);
    }
  }
  notes.finish();
}

}  // namespace sufsync
