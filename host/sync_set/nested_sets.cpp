#include "host/sync_set/nested_sets.hpp"
#include "host/base/assertions.hpp"

namespace sufsync::detail {
namespace {

/// Moves every one of `wanted` down to the nearest one of `allowed`. Before the call, `carry` says
/// that a one comes down from the word above. After it, `carry` says that a one goes on to the word
/// below.
u64 snap_down(u64 wanted, u64 allowed, bool& carry) {
  wanted |= u64{carry} << 63;
  u64 snapped = 0;
  while (wanted != 0) {
    const u64 below = allowed & (~u64{0} >> leading_zeros(wanted));
    if (below == 0) break;
    snapped |= u64{1} << floor_log2(below);
    wanted &= low_mask(floor_log2(below));
  }
  carry = wanted != 0;
  return snapped;
}

/// Chooses the positions of a level among those of the level below. A lower position is kept if the
/// scan at this level's window finds a position from there up to the next lower one.
BitBuffer scan_higher_level(const Context& context, const Nesting& nesting, u64 level,
                            const BitBuffer& lower, const BitBuffer& beside_periodic_runs) {
  const TextView& text = context.text;
  BitBuffer chosen(text.size);
  for_chunks(text.size, 64 * scan_block, [&](u64 begin, u64 end) {
    // A position that is further off lies behind a periodic run, and the position before such a run
    // is kept anyway.
    const u64 stop = min_of(text.size, end + nesting.gap(level - 1));
    std::array<u64, scan_block / 64> found{};
    bool carry = false;
    for (u64 block = ceil_div(stop, scan_block); block-- > begin / scan_block;) {
      const u64 at = block * scan_block;
      context.sorter.routines().scan_windows(text, Nesting::hashed_symbols,
                                             nesting.windows[level - 2], at, found.data());
      for (u64 word = ceil_div(min_of(at + scan_block, text.size), 64); word-- > at / 64;) {
        const u64 kept = snap_down(found[word - at / 64], lower.words()[word], carry);
        if (at < end) chosen.words()[word] = kept | beside_periodic_runs.words()[word];
      }
    }
  });
  // Every position whose context is cut short by the end of the text is kept.
  for (u64 at = text.size - min_of(text.size, nesting.context(level) - 1); at < text.size; ++at)
    chosen.put(at, lower[at] ? 1 : 0);
  SUFSYNC_ASSERT(holds_for_all(chosen.word_count(), [&](u64 word) {
    return (chosen.words()[word] & ~lower.words()[word]) == 0;
  }));
  return chosen;
}

}  // namespace

std::vector<BitBuffer> scan_nested_sets(const Sorter& sorter, const TextView& text,
                                        const Nesting& nesting, u64 last) {
  Reporter silent;
  MemoryBudget unbounded(~u64{0});
  const Context context{text, sorter, silent, unbounded};
  BitBuffer beside_periodic_runs;
  std::vector<BitBuffer> levels;
  levels.push_back(
      scan_sync_set(context, nesting.tau, {last > 1 ? &beside_periodic_runs : nullptr}));
  for (u64 level = 2; level <= last; ++level)
    levels.push_back(
        scan_higher_level(context, nesting, level, levels.back(), beside_periodic_runs));
  return levels;
}

}  // namespace sufsync::detail
