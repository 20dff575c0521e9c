// Index::repeats. The occurrences of a repeated string are a group of neighbouring ranks with long
// enough common prefixes. One pass over the ranks sets a bit at each of their positions, and one
// pass over those bits merges the spans.
#include <numeric>

#include "host/access/arrays.hpp"
#include "host/access/needs.hpp"
#include "host/device/backends.hpp"

namespace sufsync {
namespace detail {
namespace {

/// The part of a group that lies in one task's ranks, where the group goes on beyond them.
struct OpenPart {
  Interval ranks;
  u64 earliest;       // of its positions
  bool starts_group;  // and otherwise it continues the part before
};

class RepeatFinder {
 public:
  RepeatFinder(const IndexData& index, const LcpView& lcp, Backend backend, u64 least,
               bool keep_first, Interval watched_ranks, BitBuffer& watched)
      : index_(index),
        lcp_(lcp),
        backend_(backend),
        least_(least),
        keep_first_(keep_first),
        watched_ranks_(watched_ranks),
        watched_(watched),
        starts_(index.view.n) {}

  BitBuffer run() && {
    const std::vector<OpenPart> parts = collect_chunks(
        index_.view.n, u64{1} << 15, [&](u64 begin, u64 end) { return find_starts(begin, end); });
    for (auto first = parts.begin(), stop = first; keep_first_ && first != parts.end();
         first = stop) {
      stop = std::ranges::find(first + 1, parts.end(), true, &OpenPart::starts_group);
      spare_first({first, stop});
    }
    return std::move(starts_);
  }

 private:
  [[nodiscard]] std::vector<u64> positions_of(Interval ranks) const {
    std::vector<u64> positions(ranks.size());
    std::iota(positions.begin(), positions.end(), ranks.begin);
    answer<u64>(index_, Query::sa, positions, positions, {0, backend_});
    return positions;
  }

  /// Clears the bits of a group's first occurrence, and of those that overlap it.
  void spare_first(std::span<const OpenPart> group) {
    const u64 earliest = std::ranges::min(group, {}, &OpenPart::earliest).earliest;
    for (const OpenPart& part : group) {
      if (part.earliest - earliest >= least_) continue;
      for (const u64 position : positions_of(part.ranks)) {
        if (position - earliest < least_ && position < starts_.size())
          starts_.words()[position / 64] &= ~(u64{1} << position % 64);
      }
    }
  }

  /// In a group that goes on beyond the task, every position's bit is set for now.
  [[nodiscard]] std::vector<OpenPart> find_starts(u64 begin, u64 end) {
    const u64 n = index_.view.n;
    const u64 count = end - begin;
    std::vector<u64> positions = positions_of({begin, min_of(n, end + 1)});
    for (u64 rank = std::max(begin, watched_ranks_.begin); rank < min_of(end, watched_ranks_.end);
         ++rank)
      watched_.put(min_of(positions[rank - begin], n - 1), 1);
    std::vector<u64> lengths = positions;
    engine_for(backend_).routines.lengths(lcp_, lengths.data(), lengths.size());
    lengths.resize(count + 1);

    std::vector<OpenPart> open;
    u64 kept = 0;  // They gather at the front of `positions`.
    for (u64 first = 0, stop = 0; first < count; first = stop) {
      u64 earliest = positions[first];
      for (stop = first + 1; stop < count && lengths[stop] >= least_; ++stop)
        earliest = min_of(earliest, positions[stop]);
      const bool goes_back = lengths[first] >= least_;
      const bool is_open = goes_back || lengths[stop] >= least_;
      if (is_open) open.push_back({{begin + first, begin + stop}, earliest, !goes_back});
      // An occurrence that overlaps the first is not a later one.
      const u64 spared = !is_open && (keep_first_ || stop == first + 1) ? least_ : 0;
      for (u64 i = first; i < stop; ++i) {
        const u64 position = positions[kept] = positions[i];
        kept += u64{position < n && position - earliest >= spared};
      }
    }
    for_prefetched(
        0, kept, [&](u64 i) { starts_.prefetch(positions[i]); },
        [&](u64 i) { starts_.put(positions[i], 1); });
    return open;
  }

  const IndexData& index_;
  const LcpView& lcp_;
  Backend backend_;
  u64 least_;
  bool keep_first_;
  Interval watched_ranks_;
  BitBuffer& watched_;  // takes their positions
  BitBuffer starts_;
};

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

/// Clears the bit of each string of `length` symbols that holds one of the `unknown` positions.
void clear_around(BitBuffer& starts, const BitBuffer& unknown, u64 length) {
  u64 done = 0;
  unknown.for_ones(0, unknown.word_count(), [&](u64 position) {
    for (u64 at = std::max(done, position + 1 - min_of(position + 1, length)); at <= position; ++at)
      starts.words()[at / 64] &= ~(u64{1} << at % 64);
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
  const detail::LcpView lcp = data_->view.lcp.value_or(detail::LcpView());
  // The pass also finds where the letters N are, or the bytes that continue a letter of UTF-8.
  const detail::Origin& origin = data_->view.origin;
  const bool has_unknowns = origin.is_sequence && data_->strands().exist();
  const bool is_utf8 = origin.is_utf8 && data_->view.text.symbol_bytes == 1;
  Interval ranks;
  if (has_unknowns) ranks = detail::ranks_of_symbols(data_->codes(), 'N', 'N');
  if (is_utf8) ranks = detail::ranks_of_symbols(data_->codes(), 0x80, 0xbf);
  detail::BitBuffer watched(ranks.size() == 0 ? 0 : size());
  detail::BitBuffer starts;
  detail::with_threads(how.threads, [&] {
    starts = detail::RepeatFinder(*data_, lcp, how.backend, min_length, keep_first, ranks, watched)
                 .run();
  });
  if (has_unknowns) detail::clear_around(starts, watched, min_length);

  Interval span;
  const auto give = [&] {
    const auto is_inside_letter = [&](u64 at) {
      return is_utf8 && at < watched.size() && watched[at];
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
