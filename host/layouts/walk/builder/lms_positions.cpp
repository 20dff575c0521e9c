#include "host/layouts/walk/builder/lms_positions.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 lms_task = u64{1} << 18;

/// A suffix is S-type if it is smaller than the suffix one position later, and otherwise L-type.
enum class SuffixType : u8 { l_type, s_type, unknown };

/// Returns the type of a suffix, as far as the symbols up to `end` show it.
SuffixType type_at(const TextView& text, u64 at, u64 end) {
  const u64 limit = min_of(end, text.size - 1) - at;
  const u64 equal =
      text.common_bits(at * text.width, (at + 1) * text.width, limit * text.width) / text.width;
  if (equal == limit) return end == text.size ? SuffixType::l_type : SuffixType::unknown;
  return text[at] < text[at + equal + 1] ? SuffixType::s_type : SuffixType::l_type;
}

u64 longest_run(const RankedSyncSet& set) {
  u64 longest = 0;
  for (const PeriodicRun& run : set.runs) longest = std::max<u64>(longest, run.sync - run.begin);
  return longest;
}

}  // namespace

LmsPositions::LmsPositions(const TextView& text) : bits(text.size) {
  std::vector<SuffixType> types = map_chunks(
      text.size, lms_task, [&](u64 begin, u64 end) { return type_at(text, begin, end); });
  types.push_back(SuffixType::l_type);
  for (u64 i = types.size() - 1; i-- > 0;)
    types[i] = types[i] == SuffixType::unknown ? types[i + 1] : types[i];

  std::mutex mutex;
  for_chunks(text.size, lms_task, [&, text](u64 begin, u64 end) {
    // LMS positions in the high half, and all positions in the low.
    std::array<std::array<u64, 256>, 4> tallies{};
    u64 is_s_type = u64{types[begin / lms_task + 1] == SuffixType::s_type};
    u64 own = text[end - 1];
    // Past the end the codes are 0, so the last position is L-type.
    is_s_type = u64{own < text[end] + is_s_type};
    const TextView early = text.one_chunk_early();
    const auto step = [&](u64 before, u64 tally, u64& word) {
      const u64 is_lms = is_s_type & u64{before > own};
      tallies[tally][own] += is_lms << 32 | 1;
      is_s_type = u64{before < own + is_s_type};
      own = before;
      word += word + is_lms;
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
        lms_of[code] += tally[code] >> 32;
        count += tally[code] >> 32;
      }
    }
  });
}

bool has_few_periodic_runs(const TextView& text, const RankedSyncSet& set) {
  // A run of one symbol has no LMS position inside, but is induced a step at a time.
  u64 with_lms_positions = 0;
  for (const PeriodicRun& run : set.runs)
    with_lms_positions += run.period > 1 ? run.sync - run.begin : 0;
  const u64 longest = longest_run(set);
  return std::max(with_lms_positions, longest) <= std::max<u64>(text.size / 16, 1 << 12) &&
         width_of(2 * longest) + width_of(set.ranks.size()) < 62;
}

void sort_lms_suffixes(const Context& context, RankedSyncSet set, LmsPositions& lms,
                       const std::function<void(const SortedBucket&)>& receive) {
  const TextView& text = context.text;
  const u64 longest = longest_run(set);
  const u64 rank_bits = width_of(set.ranks.size());
  BitBuffer rising(set.ranks.size());  // by the synchronizing position after the run
  for_chunks(set.runs.size(), u64{1} << 12, [&](u64 begin, u64 end) {
    for (const PeriodicRun& run : std::span(set.runs).subspan(begin, end - begin))
      rising.put(set.ranked.rank(run.sync), u64{run.rises});
  });
  // Suffixes that tie have their next synchronizing position at the same distance, unless they are
  // in periodic runs. Those are ordered as by periodic_run_key.
  const auto by_next_sync = [&](std::span<Keyed> items) {
    rank_positions(set.ranked, items);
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
  context.reporter.start("sorting suffixes", lms.count);
  SuffixSort{{text, 3 * set.tau, by_next_sync}, lms.bits, lms.count, &lms.bits}.run(context,
                                                                                    receive);
}

}  // namespace sufsync::detail
