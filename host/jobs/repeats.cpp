// Index::repeats: the spans that repeated windows cover.
#include "host/access/arrays.hpp"
#include "host/access/needs.hpp"
#include "host/search/across/shared_windows.hpp"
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

/// Calls `receive` for the spans that the windows at these starts cover, in one file.
void give_spans(const Index& index, BitBuffer starts, u64 least, const QueryOptions& how,
                const std::function<void(const Repeat&)>& receive) {
  const IndexData& data = index.data();
  const IndexView& view = data.view;
  // The ranks of the bytes that continue a letter of UTF-8. Where they are many, ISA tells them.
  const Interval inside = view.origin.is_utf8 && view.text.symbol_bytes == 1
                              ? ranks_of_symbols(data.codes(), 0x80, 0xbf)
                              : Interval{};
  const bool asks_isa = view.answers(Query::isa) && inside.size() > view.n / 256;
  BitBuffer marked_inside;
  with_threads(how.threads, [&] {
    if (!asks_isa) marked_inside = marks_of(data, inside, how.backend);
    if (!view.origin.is_sequence || !data.strands().exist()) return;
    clear_around(starts, marks_of(data, ranks_of_symbols(data.codes(), 'N', 'N'), how.backend),
                 least);
  });

  const auto is_inside_letter = [&](u64 at) {
    if (asks_isa) return at < view.n && index.isa(at) - inside.begin < inside.size();
    return at < marked_inside.size() && marked_inside[at];
  };
  const auto give = [&](Interval span) {
    while (span.size() != 0 && is_inside_letter(span.begin)) ++span.begin;
    while (span.size() != 0 && is_inside_letter(span.end)) --span.end;
    if (span.size() == 0) return;
    const u64 number = index.record_at(span.begin);
    const u64 first = index.record(number).positions.begin;
    receive({number, span.begin - first, span.end - first});
  };
  Interval span;
  starts.for_stretches(0, starts.size(), true, [&](u64 begin, u64 end) {
    if (begin > span.end || span.size() == 0) give(std::exchange(span, {begin, end}));
    span.end = end - 1 + least;
  });
  give(span);
}

void repeats_of_shards(const IndexData& index, u64 least, bool keep_first, const QueryOptions& how,
                       const std::function<void(const Repeat&)>& receive) {
  const Folder& folder = *index.folder;
  std::unique_ptr<RepeatedWindowsOfShards> windows;
  with_threads(how.threads, [&] {
    windows = std::make_unique<RepeatedWindowsOfShards>(index, how.backend, least, keep_first);
  });
  for (u64 number = 0; number < folder.size(); ++number) {
    folder.visit(number, 0, [&](const Index& shard) {
      give_spans(shard, windows->starts_of(number), least, how, [&](const Repeat& repeat) {
        receive({folder[number].first_record + repeat.record, repeat.begin, repeat.end});
      });
    });
  }
}

}  // namespace
}  // namespace detail

void Index::repeats(std::uint64_t min_length, const std::function<void(const Repeat&)>& receive,
                    bool keep_first, const QueryOptions& how) const {
  detail::check_least_length(min_length, "repeat");
  check_query(*data_, detail::how_to_run(how), {"repeats"});
  detail::check_lcp(data_->view.lcp.has_value());
  if (data_->folder) return detail::repeats_of_shards(*data_, min_length, keep_first, how, receive);
  detail::BitBuffer starts;
  detail::with_threads(
      how.threads, [&] { starts = repeated_windows(*data_, how.backend, min_length, keep_first); });
  detail::give_spans(*this, std::move(starts), min_length, how, receive);
}

}  // namespace sufsync
