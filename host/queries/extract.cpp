// Index::extract, and the records. The symbol at j is the first of the suffix of rank ISA(j).
#include <numeric>

#include <sufsync/error.hpp>

#include "host/base/message.hpp"
#include "host/device/backends.hpp"
#include "host/layouts/sync/text_reader.hpp"
#include "host/queries/query.hpp"
#include "host/text/codes.hpp"

namespace sufsync {
namespace detail {
namespace {

/// In the walk layout, ISA is asked only at the end of each stretch this long, and LF gives the
/// rest.
constexpr u64 stretch = 32;

/// A stretch of the text, and where its symbols go.
struct Piece {
  u64 begin, size;
  u32* out;
};

// Each of these gives ranks whose suffixes start with the pieces' symbols, `stretch` for a piece.

std::vector<u64> read_sync(const IndexData& index, Backend backend, std::span<const Piece> pieces) {
  std::vector<u64> ranks(pieces.size() * stretch);
  std::vector<u64> sizes(pieces.size());
  TextReader reader(index, backend);
  for (u64 i = 0; i < pieces.size(); ++i) reader.add(i, pieces[i].begin);
  reader.read([&](u64 i, u64 rank) {
    ranks[i * stretch + sizes[i]] = rank;
    return ++sizes[i] < pieces[i].size;
  });
  return ranks;
}

std::vector<u64> read_walk(const IndexData& index, Backend backend, std::span<const Piece> pieces) {
  std::vector<u64> ranks(pieces.size() * stretch);
  const WalkView& view = index.view.walk;
  std::vector<u64> rows(pieces.size());
  for (u64 i = 0; i < pieces.size(); ++i) rows[i] = pieces[i].begin + pieces[i].size - 1;
  answer<u64>(index, Query::isa, rows, rows, {0, backend});
  for (u64 i = 0; i < pieces.size(); ++i) ranks[i * stretch + pieces[i].size - 1] = rows[i];
  // An ISA query with one step left is one LF.
  const u64 row_bits = width_of(view.last);
  const WalkRound round{1, row_bits, row_bits + 1, ranks.data()};
  std::array<u64, walk_tile + widest_lanes> live{};
  std::array<u64, walk_tile + widest_lanes> none{};
  for (u64 offset = stretch - 1; offset > 0; --offset) {
    u64 count = 0;
    for (u64 i = 0; i < pieces.size(); ++i) {
      const u64 at = i * stretch + offset;
      if (offset < pieces[i].size)
        live[count++] = (2 * at - 1) << row_bits | (ranks[at] & low_mask(row_bits));
    }
    engine_for(backend).routines.walk_isa.round(view, round, live.data(), count, none.data());
  }
  return ranks;
}

std::string_view record_name(const TextTables& text, u64 record) {
  const u64 end = min_of(text.name_ends.get(record), text.names.size);
  const u64 begin = record == 0 ? 0 : min_of(text.name_ends.get(record - 1), end);
  return {reinterpret_cast<const char*>(text.names.data) + begin, end - begin};
}

}  // namespace

void check_extractable(const Index& index, Interval range) {
  check_answerable(index.data().view, Query::isa, "extract");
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
  const Backend backend =
      detail::engine_for(how.backend).device != nullptr ? Backend::automatic : how.backend;
  std::vector<u64> first_symbol{0};
  std::vector<u64> first_piece{0};
  for (const Interval range : ranges) {
    detail::check_extractable(*this, range);
    first_symbol.push_back(first_symbol.back() + range.size());
    first_piece.push_back(first_piece.back() + detail::ceil_div(range.size(), detail::stretch));
  }
  if (first_symbol.back() != symbols.size()) {
    throw UsageError("the ranges have " + std::to_string(first_symbol.back()) +
                     " symbols, but there is room for " + std::to_string(symbols.size()));
  }
  const detail::Codes& codes = detail::Codes::of(*data_);
  const auto read = data_->view.is_walk() ? detail::read_walk : detail::read_sync;
  const auto extract_pieces = [&](u64 begin, u64 end) {
    std::vector<detail::Piece> pieces;
    for (u64 number = begin; number < end; ++number) {
      const u64 range = detail::partition_point(
          ranges.size(), [&](u64 i) { return first_piece[i + 1] <= number; });
      const u64 offset = (number - first_piece[range]) * detail::stretch;
      pieces.push_back({ranges[range].begin + offset,
                        detail::min_of(detail::stretch, ranges[range].size() - offset),
                        symbols.data() + first_symbol[range] + offset});
    }
    const std::vector<u64> ranks = read(*data_, backend, pieces);
    for (u64 i = 0; i < pieces.size(); ++i) {
      for (u64 k = 0; k < pieces[i].size; ++k) {
        const u64 code = codes.code_at_rank(ranks[i * detail::stretch + k]);
        pieces[i].out[k] = codes.is_separator(code) ? '\n' : codes.symbol(code);
      }
    }
  };
  detail::with_threads(how.threads, [&] {
    detail::for_chunks(first_piece.back(), detail::walk_tile / 2, extract_pieces);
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

u64 Index::records() const { return data_->view.text.records; }

Record Index::record(u64 number) const {
  const detail::TextTables& text = data_->view.text;
  if (number >= text.records)
    throw RangeError(detail::out_of_range("record", std::to_string(number), text.records));
  const u64 end = number + 1 == text.records
                      ? size()
                      : detail::min_of(size(), text.record_starts.get(number + 1) - 1);
  return {detail::record_name(text, number),
          {detail::min_of(end, text.record_starts.get(number)), end}};
}

u64 Index::record_at(u64 position) const {
  const detail::TextTables& text = data_->view.text;
  if (position >= size())
    throw RangeError(detail::out_of_range("position", std::to_string(position), size()));
  return detail::partition_point(text.records - 1,
                                 [&](u64 i) { return text.record_starts.get(i + 1) <= position; });
}

u64 Index::find_record(std::string_view name) const {
  u64 found = npos;
  for (u64 number = 0; number < records(); ++number) {
    if (detail::record_name(data_->view.text, number) != name) continue;
    if (found != npos) {
      throw Error("the name " + detail::quoted(name) + " is ambiguous: records " +
                  std::to_string(found) + " and " + std::to_string(number) + " both have it");
    }
    found = number;
  }
  return found;
}

}  // namespace sufsync
