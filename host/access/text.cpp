// The ranges are cut into short excerpts, so that threads and tiles have equal work whatever the
// ranges' lengths. A tile of excerpts is read together.
#include "host/access/text.hpp"

#include "host/access/arrays.hpp"
#include "host/access/stored_text.hpp"
#include "host/base/fast_paths.hpp"

namespace sufsync::detail {

/// The excerpts of some ranges, numbered through all of them.
class Excerpts {
 public:
  Excerpts(std::span<const Interval> ranges, u64 longest) : ranges_(ranges), longest_(longest) {
    for (const Interval range : ranges) {
      first_symbol_.push_back(first_symbol_.back() + range.size());
      first_excerpt_.push_back(count() + ceil_div(range.size(), longest));
    }
  }

  [[nodiscard]] u64 count() const { return first_excerpt_.back(); }

  /// `output` has room for the symbols of all.
  template <class Symbol>
  [[nodiscard]] TextCopy<Symbol> get(u64 number, Symbol* output) const {
    const u64 range =
        partition_point(ranges_.size(), [&](u64 i) { return first_excerpt_[i + 1] <= number; });
    const u64 offset = (number - first_excerpt_[range]) * longest_;
    return {ranges_[range].begin + offset, min_of(longest_, ranges_[range].size() - offset),
            output + first_symbol_[range] + offset};
  }

 private:
  std::span<const Interval> ranges_;
  u64 longest_;
  std::vector<u64> first_symbol_{0}, first_excerpt_{0};  // of each range, and then the totals
};

namespace {

u32 symbol_of(const Codes& codes, u64 code) {
  return codes.is_separator(code) ? '\n' : codes.symbol(code);
}

/// The symbols of the tile lie one after another.
template <class Symbol>
void read_tile(const IndexData& index, const Routines& routines, std::span<TextCopy<Symbol>> tile) {
  const Codes& codes = index.codes();
  const Structure& structure = *index.view.structure;
  Symbol* to = tile.front().to;
  if (structure.has_text() && index.view.text.symbol_bytes == 1) {
    note_use(FastPath::stored_text);
    std::array<Symbol, 257> symbols{};
    for (u64 code = 0; code < min_of(codes.count(), symbols.size()); ++code)
      symbols[code] = static_cast<Symbol>(symbol_of(codes, code));
    return copy_text<Symbol>(structure, symbols, tile);
  }
  std::vector<u32> read(static_cast<u64>(tile.back().to - to) + tile.back().size);
  std::vector<Excerpt> excerpts;
  excerpts.reserve(tile.size());
  for (const TextCopy<Symbol>& copy : tile)
    excerpts.push_back({copy.begin, {read.data() + (copy.to - to), copy.size}});
  read_codes(index, routines, excerpts);
  for (const u32 code : read) *to++ = static_cast<Symbol>(symbol_of(codes, code));
}

}  // namespace

template <class Symbol>
void read_symbols(const IndexData& index, const Routines& routines,
                  std::span<const Interval> ranges, Symbol* to) {
  const Structure& structure = *index.view.structure;
  const Excerpts excerpts(ranges, structure.has_text() ? 2048 : structure.excerpt_size());
  for_chunks(excerpts.count(), excerpt_tile, [&](u64 begin, u64 end) {
    std::vector<TextCopy<Symbol>> tile;
    for (u64 number = begin; number < end; ++number) tile.push_back(excerpts.get(number, to));
    read_tile<Symbol>(index, routines, tile);
  });
}

template void read_symbols(const IndexData&, const Routines&, std::span<const Interval>, u8*);
template void read_symbols(const IndexData&, const Routines&, std::span<const Interval>, u32*);

/// Each suffix tells its first symbol.
Array<u8> text_by_sa(const IndexData& index, u64 width) {
  const u64 n = index.view.n;
  const Codes& codes = index.codes();
  Array<u8> symbols(n * width);
  for_chunks(n, u64{1} << 13, [&](u64 begin, u64 end) {
    for (u64 rank = begin; const u64 position : positions_of(index, {begin, end})) {
      const u64 code = codes.code_at_rank(rank++);
      const u32 symbol = codes.is_separator(code) ? 0 : codes.symbol(code);
      std::memcpy(&symbols[min_of(position, n - 1) * width], &symbol, width);
    }
  });
  return symbols;
}

void read_codes(const IndexData& index, const Routines& routines,
                std::span<const Excerpt> excerpts) {
  const Structure& structure = *index.view.structure;
  if (structure.has_text()) {
    std::vector<TextCopy<u32>> copies;
    copies.reserve(excerpts.size());
    for (const Excerpt& excerpt : excerpts)
      copies.push_back({excerpt.begin, excerpt.codes.size(), excerpt.codes.data()});
    copy_text<u32>(structure, {}, copies);
    const auto last = static_cast<u32>(index.codes().count() - 1);  // A damaged text may have more.
    for (const Excerpt& excerpt : excerpts) {
      for (u32& code : excerpt.codes) code = std::min(code, last);
    }
    return;
  }
  std::vector<Excerpt> tile;
  for (const Excerpt& excerpt : excerpts) {
    for (u64 at = 0; at < excerpt.codes.size(); at += structure.excerpt_size()) {
      if (tile.size() == excerpt_tile)
        structure.read_text(routines, index.codes(), std::exchange(tile, {}));
      tile.push_back(
          {excerpt.begin + at,
           excerpt.codes.subspan(at, min_of(structure.excerpt_size(), excerpt.codes.size() - at))});
    }
  }
  if (!tile.empty()) structure.read_text(routines, index.codes(), tile);
}

void read_codes_at(const IndexData& index, const Routines& routines, std::span<u64> positions) {
  if (!index.view.structure->has_text()) {
    index.view.structure->answer(routines, Query::isa, {}, positions, positions.data());
    for (u64& rank : positions) rank = index.codes().code_at_rank(rank);
    return;
  }
  std::vector<u32> codes(positions.size());
  std::vector<Excerpt> excerpts(positions.size());
  for (u64 i = 0; i < codes.size(); ++i) excerpts[i] = {positions[i], {&codes[i], 1}};
  read_codes(index, routines, excerpts);
  std::ranges::copy(codes, positions.begin());
}

Patterns texts_of(const Index& index, const QueryOptions& how,
                  std::span<const Interval> stretches) {
  u64 total = 0;
  for (const Interval stretch : stretches) total += stretch.size();
  std::vector<u32> symbols(total);
  index.extract(stretches, symbols, how);
  Patterns texts;
  texts.reserve(stretches.size(), total);
  for (const Interval stretch : stretches)
    texts.add(std::span(symbols).subspan(texts.total_symbols(), stretch.size()));
  return texts;
}

void for_texts(const Index& index, const QueryOptions& how, std::span<const Interval> stretches,
               const std::function<void(u64, const Patterns&)>& visit) {
  const u64 most = std::clamp<u64>(index.data().memory.working / 64, 1, u64{1} << 22);
  for (u64 begin = 0, end = 0; begin < stretches.size(); begin = end) {
    for (u64 total = 0; end < stretches.size() && total < most;) total += stretches[end++].size();
    visit(begin, texts_of(index, how, stretches.subspan(begin, end - begin)));
  }
}

}  // namespace sufsync::detail
