#include "host/layouts/walk/builder/valleys.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 valley_task = u64{1} << 18;

/// A suffix is S-type if it is smaller than the suffix one position later, and otherwise L-type.
enum class Slope : u8 { falls, rises, unknown };

/// Returns the type of a suffix, as far as the symbols up to `end` show it.
Slope slope_at(const TextView& text, u64 at, u64 end) {
  const u64 limit = min_of(end, text.size - 1) - at;
  const u64 equal =
      text.common_bits(at * text.width, (at + 1) * text.width, limit * text.width) / text.width;
  if (equal == limit) return end == text.size ? Slope::falls : Slope::unknown;
  return text[at] < text[at + equal + 1] ? Slope::rises : Slope::falls;
}

u64 longest_run(const RankedSyncSet& set) {
  u64 longest = 0;
  for (const Run& run : set.runs) longest = std::max<u64>(longest, run.sync - run.begin);
  return longest;
}

}  // namespace

Valleys::Valleys(const TextView& text) : bits(text.size) {
  std::vector<Slope> slopes = map_chunks(
      text.size, valley_task, [&](u64 begin, u64 end) { return slope_at(text, begin, end); });
  slopes.push_back(Slope::falls);
  for (u64 i = slopes.size() - 1; i-- > 0;)
    slopes[i] = slopes[i] == Slope::unknown ? slopes[i + 1] : slopes[i];

  std::mutex mutex;
  for_chunks(text.size, valley_task, [&, text](u64 begin, u64 end) {
    // LMS positions in the high half, and all positions in the low.
    std::array<std::array<u64, 256>, 4> tallies{};
    u64 rises = u64{slopes[begin / valley_task + 1] == Slope::rises};
    u64 own = text[end - 1];
    // Past the end the codes are 0, so the last position is L-type.
    rises = u64{own < text[end] + rises};
    const TextView early{text.data - TextView::chunk_bits / 8, text.size,
                         text.width};  // Its chunks end where the text's start.
    const auto step = [&](u64 before, u64 tally, u64& word) {
      const u64 is_valley = rises & u64{before > own};
      tallies[tally][own] += is_valley << 32 | 1;
      rises = u64{before < own + rises};
      own = before;
      word += word + is_valley;
    };
    for (u64 at = end; at != begin;) {
      const u64 stop = (at - 1) / 64 * 64;
      u64 word = 0;
      for (; at % 4 != 0; --at)
        step(early.chunk((at - 1) * text.width) & low_mask(text.width), 0, word);
      for (; at != stop; at -= 4) {
        u64 codes = early.chunk((at - 1) * text.width);
#pragma GCC unroll 4
        for (u64 i = 0; i < 4; ++i, codes >>= text.width)
          step(codes & low_mask(text.width), i, word);
      }
      bits.words()[at / 64] = word;
    }
    const std::lock_guard lock(mutex);
    for (const auto& tally : tallies) {
      for (u64 code = 0; code < tally.size(); ++code) {
        positions_of[code] += tally[code] & low_mask(32);
        valleys_of[code] += tally[code] >> 32;
        count += tally[code] >> 32;
      }
    }
  });
}

bool has_tame_runs(const TextView& text, const RankedSyncSet& set) {
  // A run of one symbol has no LMS position inside, but is induced a step at a time.
  u64 with_valleys = 0;
  for (const Run& run : set.runs) with_valleys += run.period > 1 ? run.sync - run.begin : 0;
  const u64 longest = longest_run(set);
  return std::max(with_valleys, longest) <= std::max<u64>(text.size / 16, 1 << 12) &&
         width_of(2 * longest) + width_of(set.ranks.size()) < 62;
}

void sort_valleys(const Context& context, RankedSyncSet set, const Valleys& valleys,
                  const std::function<void(const SortedBucket&)>& receive) {
  const TextView& text = context.text;
  const u64 longest = longest_run(set);
  const u64 rank_bits = width_of(set.ranks.size());
  const BitBuffer rising(set.ranks.size());  // by the synchronizing position after the run
  for_chunks(set.runs.size(), u64{1} << 12, [&](u64 begin, u64 end) {
    for (const Run& run : std::span(set.runs).subspan(begin, end - begin))
      rising.put(set.marks.rank(run.sync), u64{run.rises});
  });
  // Suffixes that tie have their next synchronizing position at the same distance, unless they are
  // in periodic runs. Those are ordered as by periodic_run_key.
  const auto by_next_sync = [&](std::span<Keyed> items) {
    rank_positions(set.marks, items);
    const auto prefetch = [&](u64 i) {
      set.ranks.prefetch(items[i].key);
      if (longest != 0) set.positions.prefetch(items[i].key);
    };
    for_prefetched(0, items.size(), prefetch, [&](u64 i) {
      const u64 next = items[i].key;
      const u64 distance = longest == 0 ? 0 : set.positions[next] - position_of(items[i]);
      const u64 by_run =
          distance < set.tau ? 0 : (rising[next] ? 2 * longest + 1 - distance : distance);
      items[i].key = by_run << rank_bits | set.ranks[next];
    });
  };
  context.reporter.start("sorting suffixes", valleys.count);
  SuffixSort{{text, 3 * set.tau, by_next_sync}, valleys.bits, valleys.count, true}.run(context,
                                                                                       receive);
}

}  // namespace sufsync::detail
