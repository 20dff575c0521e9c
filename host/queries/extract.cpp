// Index::extract. The ranges are cut into short excerpts, so that threads and tiles have equal work
// whatever the ranges' lengths. The layout reads a tile of excerpts together.
#include <sufsync/error.hpp>

#include "host/device/backends.hpp"
#include "host/queries/query.hpp"

namespace sufsync {
namespace detail {
namespace {

/// The excerpts of some ranges, numbered through all of them.
class Excerpts {
 public:
  Excerpts(std::span<const Interval> ranges, u64 longest) : ranges_(ranges), longest_(longest) {
    for (const Interval range : ranges) {
      first_symbol_.push_back(symbols() + range.size());
      first_excerpt_.push_back(count() + ceil_div(range.size(), longest));
    }
  }

  [[nodiscard]] u64 count() const { return first_excerpt_.back(); }
  [[nodiscard]] u64 symbols() const { return first_symbol_.back(); }

  /// `output` has room for the symbols of all.
  [[nodiscard]] Excerpt get(u64 number, std::span<u32> output) const {
    const u64 range =
        partition_point(ranges_.size(), [&](u64 i) { return first_excerpt_[i + 1] <= number; });
    const u64 offset = (number - first_excerpt_[range]) * longest_;
    return {ranges_[range].begin + offset,
            output.subspan(first_symbol_[range] + offset,
                           min_of(longest_, ranges_[range].size() - offset))};
  }

 private:
  std::span<const Interval> ranges_;
  u64 longest_;
  std::vector<u64> first_symbol_{0}, first_excerpt_{0};  // of each range, and then the totals
};

void read_tile(const IndexData& index, const Routines& routines, std::span<const Excerpt> tile) {
  const Codes& codes = index.codes();
  index.view.structure->read_text(routines, codes, tile);
  for (const Excerpt& excerpt : tile) {
    for (u32& code : excerpt.codes) code = codes.is_separator(code) ? '\n' : codes.symbol(code);
  }
}

}  // namespace

void read_symbols(const IndexData& index, Interval range, u8* to) {
  const Routines& routines = engine_for(Backend::automatic).routines;
  const u64 longest = index.view.structure->excerpt_size();
  const u64 width = index.view.text.symbol_bytes;
  for_chunks(range.size(), min_of(longest * excerpt_tile, u64{1} << 16), [&](u64 begin, u64 end) {
    std::vector<u32> symbols(end - begin);
    std::vector<Excerpt> tile;
    for (u64 at = 0; at < symbols.size(); at += longest)
      tile.push_back({range.begin + begin + at,
                      std::span(symbols).subspan(at, min_of(longest, symbols.size() - at))});
    read_tile(index, routines, tile);
    if (width == 1)
      std::ranges::transform(symbols, to + begin,
                             [](u32 symbol) { return static_cast<u8>(symbol); });
    for (u64 i = 0; width != 1 && i < symbols.size(); ++i)
      std::memcpy(to + (begin + i) * width, &symbols[i], width);
  });
}

void check_extractable(const Index& index, Interval range) {
  check_answerable(index.data().view.only, Query::isa, "extract");
  if (range.begin > range.end || range.end > index.size()) {
    throw RangeError(
        "range " + std::to_string(range.begin) + ":" + std::to_string(range.end) +
        " is out of range: it must be A:B with A <= B <= " + std::to_string(index.size()));
  }
  if (range.size() == 0 || index.data().view.text.symbol_bytes == 1) return;
  const Record record = index.record(index.record_at(range.begin));
  if (range.end > record.positions.end) {
    throw RangeError("range " + std::to_string(range.begin) + ":" + std::to_string(range.end) +
                     " crosses the end of a record, at " + std::to_string(record.positions.end) +
                     ", and tokens have no separator to show");
  }
}

}  // namespace detail

using detail::u32;
using detail::u64;

void Index::extract(std::span<const Interval> ranges, std::span<u32> symbols,
                    const QueryOptions& how) const {
  const detail::Routines& routines = detail::engine_for(how.backend).routines;
  for (const Interval range : ranges) detail::check_extractable(*this, range);
  const detail::Excerpts excerpts(ranges, data_->view.structure->excerpt_size());
  if (excerpts.symbols() != symbols.size()) {
    throw UsageError("the ranges have " + std::to_string(excerpts.symbols()) +
                     " symbols, but there is room for " + std::to_string(symbols.size()));
  }
  detail::with_threads(how.threads, [&] {
    detail::for_chunks(excerpts.count(), detail::excerpt_tile, [&](u64 begin, u64 end) {
      std::vector<detail::Excerpt> tile;
      for (u64 number = begin; number < end; ++number)
        tile.push_back(excerpts.get(number, symbols));
      detail::read_tile(*data_, routines, tile);
    });
  });
}

std::string Index::extract(u64 begin, u64 end) const {
  if (data_->view.text.symbol_bytes != 1)
    throw UsageError("this index is of tokens, which do not fit a string");
  detail::check_extractable(*this, {begin, end});
  std::string text;
  std::vector<u32> symbols;
  do {
    const Interval part{begin, detail::min_of(end, begin + (u64{1} << 22))};
    symbols.resize(part.size());
    extract({&part, 1}, symbols);
    for (const u32 symbol : symbols) text += static_cast<char>(symbol);
    begin = part.end;
  } while (begin < end);
  return text;
}

}  // namespace sufsync
