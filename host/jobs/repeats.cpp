// Index::repeats: the spans that repeated windows cover.
#include "host/access/arrays.hpp"
#include "host/access/needs.hpp"
#include "host/search/repeated_windows.hpp"

namespace sufsync {
namespace detail {
namespace {

/// The ranks of the suffixes that start with a symbol from `first` to `last`.
Interval ranks_of_symbols(const Codes& codes, u64 first, u64 last) {
  Interval ranks;
  for (u64 symbol = first; symbol <= last; ++symbol) {
    if (codes.code(symbol) == npos) continue;
    const Interval own = codes.ranks(codes.code(symbol));
    ranks = {ranks.size() == 0 ? own.begin : ranks.begin, own.end};
  }
  return ranks;
}

/// Returns a bit for each position, which is set if its rank is one of these.
BitBuffer marks_of(const IndexData& index, Interval ranks, Backend backend) {
  BitBuffer bits(ranks.size() == 0 ? 0 : index.view.n);
  for_chunks(ranks.size(), u64{1} << 13, [&](u64 begin, u64 end) {
    for (const u64 position :
         positions_of(index, {ranks.begin + begin, ranks.begin + end}, backend))
      bits.put(min_of(position, index.view.n - 1), 1);
  });
  return bits;
}

/// Clears the bit of each window of `length` symbols that holds one of the `unknown` positions.
void clear_around(BitBuffer& starts, const BitBuffer& unknown, u64 length) {
  u64 done = 0;
  unknown.for_ones(0, unknown.word_count(), [&](u64 position) {
    starts.fill(std::max(done, position + 1 - min_of(position + 1, length)), position + 1, false);
    done = position + 1;
  });
}

}  // namespace
}  // namespace detail

void Index::repeats(std::uint64_t min_length, const std::function<void(const Repeat&)>& receive,
                    bool keep_first, const QueryOptions& how) const {
  using detail::u64;
  if (min_length == 0) throw UsageError("the least length of a repeat must be 1 or more");
  check_query(*data_, detail::how_to_run(how), {"repeats"});
  detail::check_lcp(data_->view.lcp.has_value());
  const detail::IndexView& view = data_->view;
  // The ranks of the bytes that continue a letter of UTF-8. Where they are many, ISA tells them.
  const Interval inside = view.origin.is_utf8 && view.text.symbol_bytes == 1
                              ? detail::ranks_of_symbols(data_->codes(), 0x80, 0xbf)
                              : Interval{};
  const bool asks_isa = view.answers(detail::Query::isa) && inside.size() > size() / 256;
  detail::BitBuffer starts, marked_inside;
  detail::with_threads(how.threads, [&] {
    starts = repeated_windows(*data_, how.backend, min_length, keep_first);
    if (!asks_isa) marked_inside = detail::marks_of(*data_, inside, how.backend);
    if (!view.origin.is_sequence || !data_->strands().exist()) return;
    const Interval unknown = detail::ranks_of_symbols(data_->codes(), 'N', 'N');
    detail::clear_around(starts, detail::marks_of(*data_, unknown, how.backend), min_length);
  });

  Interval span;
  const auto give = [&] {
    const auto is_inside_letter = [&](u64 at) {
      if (asks_isa) return at < size() && isa(at) - inside.begin < inside.size();
      return at < marked_inside.size() && marked_inside[at];
    };
    Interval whole = span;
    while (whole.size() != 0 && is_inside_letter(whole.begin)) ++whole.begin;
    while (whole.size() != 0 && is_inside_letter(whole.end)) --whole.end;
    if (whole.size() == 0) return;
    const u64 number = record_at(whole.begin);
    const u64 first = record(number).positions.begin;
    receive({number, whole.begin - first, whole.end - first});
  };
  for (u64 word = 0; word < starts.word_count(); ++word) {
    for (u64 rest = starts.words()[word]; rest != 0;) {  // a stretch of ones at a time
      const auto first = static_cast<u64>(std::countr_zero(rest));
      const auto count = static_cast<u64>(std::countr_one(rest >> first));
      rest &= rest + (u64{1} << first);
      if (const u64 begin = word * 64 + first; begin > span.end || span.size() == 0) {
        give();
        span.begin = begin;
      }
      span.end = word * 64 + first + count - 1 + min_length;
    }
  }
  give();
}

}  // namespace sufsync
