#include "host/layouts/sync/search/bwt_runs.hpp"

#include "host/device/backends.hpp"

namespace sufsync::detail {
namespace {

/// Where there are no pieces to go by, this many ranks are tried as one BWT run.
constexpr u64 ranks_a_guess = 16;

/// A range of ranks whose suffixes start with one code, with the `next` of its first and last rank.
struct RankRange {
  u64 first, last;
  u64 first_next = npos, last_next = npos;
};

/// Cuts the ranks where a piece or a code ends, and after the last suffix, which has no `next`.
std::vector<RankRange> cut_ranks(const PieceMap& pieces, const Codes& codes, u64 last_suffix,
                                 u64 begin, u64 end) {
  std::vector<RankRange> ranges;
  u64 at = begin;
  u64 code = codes.code_at_rank(begin);
  const auto cut_at = [&](u64 stop) {
    while (at < min_of(stop, end)) {
      while (code + 1 < codes.count() && codes.first_rank(code + 1) <= at) ++code;
      const u64 next = at == last_suffix
                           ? at + 1
                           : std::clamp(codes.first_rank(code + 1), at + 1, min_of(stop, end));
      ranges.push_back({std::exchange(at, next), next - 1});
    }
  };
  if (pieces.has_end_bits()) {
    while (at < end) cut_at(at + ranks_a_guess);
    return ranges;
  }
  for (u64 bucket = begin >> pieces.bucket_shift; bucket << pieces.bucket_shift < end; ++bucket) {
    const u64 first = pieces.firsts.get(bucket);
    const u64 stop = std::min(
        {pieces.firsts.get(bucket + 1), first + (u64{1} << pieces.bucket_shift), pieces.pieces()});
    for (u64 piece = first; piece < stop; ++piece)
      cut_at((bucket << pieces.bucket_shift) + pieces.low(piece) + 1);
  }
  cut_at(end);
  return ranges;
}

/// A range is one BWT run if its ends are as far apart as their values of `next`. Any other range
/// is halved. Each range that is tried counts against `budget`, and the search stops when that is
/// used up.
std::vector<BwtRun> find_runs(const SyncStructure& index, std::vector<RankRange> ranges,
                              std::atomic<std::int64_t>& budget) {
  const Routines& routines = engine_for(Backend::automatic).routines;
  const u64 n = index.size();
  std::vector<BwtRun> runs;
  std::vector<u64> positions, nexts;
  while (!ranges.empty() && (budget -= static_cast<std::int64_t>(ranges.size())) >= 0) {
    positions.clear();
    for (const RankRange& range : ranges) {
      if (range.first_next == npos) positions.push_back(range.first);
      if (range.last_next == npos && range.last != range.first) positions.push_back(range.last);
    }
    index.answer(routines, Query::sa, {}, positions, positions.data());
    nexts.resize(positions.size());
    std::ranges::transform(positions, nexts.begin(),
                           [&](u64 position) { return min_of(position + 1, n - 1); });
    index.answer(routines, Query::isa, {}, nexts, nexts.data());
    u64 used = 0;
    const auto take = [&] {
      return positions[used++] >= n - 1 ? n : min_of(nexts[used - 1], n - 1);
    };
    const auto sorted = static_cast<std::ptrdiff_t>(runs.size());
    for (RankRange range : std::exchange(ranges, {})) {
      if (range.first_next == npos) range.first_next = take();
      if (range.last_next == npos && range.last != range.first) range.last_next = take();
      if (range.last == range.first ||
          range.last_next - range.first_next == range.last - range.first) {
        runs.push_back({range.first, range.first_next});
        continue;
      }
      const u64 middle = (range.first + range.last + 1) / 2;
      ranges.push_back({range.first, middle - 1, range.first_next, npos});
      ranges.push_back(
          {middle, range.last, middle == range.last ? range.last_next : npos, range.last_next});
    }
    std::ranges::inplace_merge(runs, runs.begin() + sorted, {},
                               [](const BwtRun& run) { return u64{run.rank}; });
  }
  return runs;
}

/// One code's runs, by row.
struct CodeRuns {
  std::span<const BwtRun> runs;
  u64 end_rank;  // of the last
  u64 shift = 0;
  u64 first_bucket = 0, first_bit = 0;

  /// Calls visit(row, size, rank) for each part of a run that lies in one bucket.
  template <class Visit>
  void for_entries(const Visit& visit) const {
    for (u64 i = 0; i < runs.size(); ++i) {
      const u64 end = i + 1 == runs.size() ? end_rank : u64{runs[i + 1].rank};
      for (u64 rank = runs[i].rank, row = runs[i].next, size = 0; rank < end;
           rank += size, row += size) {
        size = min_of(end - rank, (row | low_mask(shift)) + 1 - row);
        visit(row, size, rank);
      }
    }
  }
};

}  // namespace

BwtRuns find_bwt_runs(const SyncStructure& index, const PieceMap& pieces, const Codes& codes,
                      bool may_fail, const std::function<bool(u64)>& keeps) {
  const u64 n = index.size();
  if (n == 0 || (may_fail && codes.count() >> 24 != 0)) return {};
  const u64 last_suffix =
      index.answer_one(engine_for(Backend::automatic).routines, Query::isa, n - 1);
  const u64 guesses = pieces.has_end_bits() ? n / 2 : pieces.pieces();
  std::atomic<std::int64_t> budget =
      static_cast<std::int64_t>(may_fail ? 4 * guesses + codes.count() + 64 : 64 * n);
  auto parts = map_chunks(n, ceil_div(n, guesses / 4096 + 1), [&](u64 begin, u64 end) {
    std::vector<BwtRun> runs =
        find_runs(index, cut_ranks(pieces, codes, last_suffix, begin, end), budget);
    const auto goes_on = [&](const BwtRun& run, const BwtRun& later) {
      return later.next - run.next == later.rank - run.rank && later.next != n &&
             codes.code_at_rank(run.rank) == codes.code_at_rank(later.rank);
    };
    runs.erase(std::unique(runs.begin(), runs.end(), goes_on), runs.end());
    return !keeps || keeps(runs.size()) ? std::vector(runs) : std::vector<BwtRun>();
  });
  if (budget < 0) parts.clear();
  return parts;
}

RunLengthBwt write_run_length_bwt(BwtRuns parts, const Codes& codes, u64 n, Store& store) {
  constexpr u64 most_runs_a_bucket = 12;  // on average
  Growing<BwtRun> all;
  for (std::vector<BwtRun>& part : parts) {
    std::erase_if(part, [&](const BwtRun& run) { return run.next == n; });
    all.append(part);
    part = std::vector<BwtRun>();
  }
  const auto first_from = [&](u64 rank) {
    return std::ranges::lower_bound(all.span(), rank, {},
                                    [](const BwtRun& run) { return u64{run.rank}; });
  };
  std::vector<CodeRuns> lists(codes.count());
  const u64 grain = ceil_div(lists.size() + 1, 256);
  for_chunks(lists.size(), grain, [&](u64 begin, u64 end) {
    for (u64 code = begin; code < end; ++code) {
      CodeRuns& own = lists[code] = {
          {first_from(codes.first_rank(code)), first_from(codes.first_rank(code + 1))},
          codes.first_rank(code + 1)};
      own.shift = std::clamp<u64>(floor_log2(most_runs_a_bucket * n / (own.runs.size() + 1)), 1,
                                  min_of(width_of(n | 1), RunLengthBwt::most_shift));
      own.for_entries([&](u64 /*row*/, u64 /*size*/, u64 /*rank*/) {
        own.first_bit += RunLengthBwt::entry_width(own.shift);
      });
      own.first_bit = ceil_div(own.first_bit, 16) * 16;
    }
  });
  u64 bucket_count = 0, bits = 0;
  for (CodeRuns& own : lists) {
    own.first_bucket = std::exchange(bucket_count, bucket_count + (n >> own.shift) + 2);
    bits += std::exchange(own.first_bit, bits);
  }
  const u64 width = width_of(n);
  BitBuffer letters(lists.size() * 8 * RunLengthBwt::letter_bytes),
      buckets(2 * bucket_count * width), entries(bits);
  for_chunks(lists.size(), grain, [&](u64 begin, u64 end) {
    for (u64 code = begin; code < end; ++code) {
      const CodeRuns& own = lists[code];
      letters.words()[2 * code] = own.first_bucket << 8 | own.shift;
      letters.words()[2 * code + 1] = own.first_bit;
      BitWriter bucket_writer(buckets, 2 * own.first_bucket * width),
          entry_writer(entries, own.first_bit);
      u64 next_bucket = 0, count = 0, base = 0;
      const u64 low_width = RunLengthBwt::low_width(own.shift);
      std::vector<u64> counts;  // of the bucket's entries, which follow their lows
      const auto start_buckets = [&](u64 last, u64 rank) {
        if (next_bucket > last) return;
        for (const u64 through : counts)
          entry_writer.append(through, RunLengthBwt::entry_width(own.shift) - low_width);
        counts.clear();
        for (; next_bucket <= last; ++next_bucket) {
          bucket_writer.append(count, width);
          bucket_writer.append(base = rank, width);
        }
      };
      own.for_entries([&](u64 row, u64 size, u64 rank) {
        start_buckets(row >> own.shift, rank);
        entry_writer.append(row & low_mask(own.shift), low_width);
        counts.push_back(rank + size - base);
        ++count;
      });
      start_buckets((n >> own.shift) + 1, own.end_rank);
    }
  });
  return {n,
          all.size(),
          store.keep(std::move(letters)),
          {store.keep(std::move(buckets)), width},
          store.keep(std::move(entries))};
}

}  // namespace sufsync::detail
