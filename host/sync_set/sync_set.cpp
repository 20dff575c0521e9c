#include "host/sync_set/sync_set.hpp"

#include "host/base/assertions.hpp"
#include "host/bits/bit_vector_builder.hpp"
#include "host/sort/doubling.hpp"
#include "host/sort/suffix_sort.hpp"

namespace sufsync::detail {

namespace {

/// Counts within these words of `chosen`. A periodic run is counted in the word where it ends.
SetCounts tally(const BitBuffer& chosen, u64 tau, u64 begin, u64 end) {
  SetCounts sum{chosen.count_words(begin, end), 0, 0};
  if (sum.positions == 0) return sum;
  u64 start = find_phrase_start(chosen, begin * 64, begin * 64);
  const auto visit = [&](u64 position) {
    if (position - start >= tau) {
      ++sum.runs;
      sum.periodic += position - start - tau + 1;
    }
    start = position + 1;
  };
  for (u64 word = begin; word < end; ++word) {
    const u64 ones = chosen.words()[word];
    if (tau < 63) {  // Else no run fits between two ones of a word.
      chosen.for_ones(word, word + 1, visit);
    } else if (ones != 0) {
      visit(word * 64 + static_cast<u64>(std::countr_zero(ones)));
      start = word * 64 + width_of(ones);
    }
  }
  return sum;
}

}  // namespace

BitBuffer scan_sync_set(const Context& context, u64 tau, ScanExtras extras) {
  const TextView& text = context.text;
  BitBuffer chosen(text.size);
  for (BitBuffer* extra : {extras.beside_periodic_runs, extras.sampled}) {
    if (extra != nullptr) *extra = BitBuffer(text.size);
  }
  for_chunks(text.size, 64 * scan_block, [&](u64 begin, u64 end) {
    for (u64 at = begin; at < end; at += scan_block) {
      const auto words = [&](BitBuffer* bits) {
        return bits != nullptr ? bits->words() + at / 64 : nullptr;
      };
      context.sorter.routines().scan_sync(text, tau, at,
                                          {words(&chosen), words(extras.beside_periodic_runs),
                                           words(extras.sampled), extras.sample_mask});
    }
    context.reporter.advance(end - begin);
  });
  for (u64 at = text.size - min_of(text.size, 2 * tau - 1); at < chosen.word_count() * 64; ++at) {
    const u64 bit = u64{1} << (at % 64);
    chosen.words()[at / 64] = (chosen.words()[at / 64] & ~bit) | (at < text.size ? bit : 0);
    for (BitBuffer* extra : {extras.beside_periodic_runs, extras.sampled}) {
      if (extra != nullptr) extra->words()[at / 64] &= ~bit;
    }
  }
  SUFSYNC_ASSERT(text.size == 0 || chosen[text.size - 1]);
  return chosen;
}

u64 find_phrase_start(const BitBuffer& chosen, u64 position, u64 most) {
  const u64 least = position - min_of(position, most);
  for (u64 end = position; end > least;) {
    const u64 width = min_of(max_field_width, end - least);
    end -= width;
    if (const u64 ones = chosen.get(end, width); ones != 0) return end + width_of(ones);
  }
  return least;
}

SetCounts count_sync_set(const BitBuffer& chosen, u64 tau) {
  SetCounts sum;
  for (const SetCounts& part :
       map_chunks(chosen.word_count(), u64{1} << 14,
                  [&](u64 begin, u64 end) { return tally(chosen, tau, begin, end); })) {
    sum = {sum.positions + part.positions, sum.runs + part.runs, sum.periodic + part.periodic};
  }
  return sum;
}

SyncSet::SyncSet(BitBuffer chosen, u64 tau)
    : tau(tau),
      bits(std::move(chosen)),
      ranked(build_bit_vector(bits, store)),
      positions(ranked.rank(bits.size())) {
  for_chunks(bits.word_count(), u64{1} << 12, [&](u64 begin, u64 end) {
    u64 k = ranked.rank(begin * 64);
    bits.for_ones(begin, end, [&](u64 position) { positions[k++] = position; });
  });
}

double SyncSet::bytes_for(double n, double positions) {
  return bit_vector_bytes(n) + positions * sizeof(U40);
}

double SyncSet::ranking_bytes(double n, double positions) {
  return bytes_for(n, positions) + PartlySorted::bytes_for(positions, positions);
}

u64 period_at_position(const TextView& text, u64 tau, u64 position) {
  u64 period = 1;
  while (!text.same(position, position + period, tau / 3)) ++period;
  return period;
}

void rank_positions(const BitVector& ranked, std::span<Keyed> items) {
  for_prefetched(
      0, items.size(), [&](u64 i) { ranked.fetch<OneLane>(position_of(items[i])); },
      [&](u64 i) { items[i].key = ranked.rank(position_of(items[i])); });
}

Array<U40> rank_sync_suffixes(const Context& context, const SyncSet& set) {
  const TextView& text = context.text;
  const u64 tau = set.tau;

  // Suffixes that agree for 3 * tau symbols agree up to the next position's context, unless a run
  // comes first.
  const auto by_run = [&](std::span<Keyed> items) {
    rank_positions(set.ranked, items);
    const auto prefetch = [&](u64 i) { set.positions.prefetch(items[i].key + 1); };
    for_prefetched(0, items.size(), prefetch, [&](u64 i) {
      const u64 next = std::exchange(items[i].key, 0) + 1;
      if (next == set.size() || !set.has_periodic_run(next)) return;
      const u64 begin = set.phrase_start(next);
      const u64 end = set.positions[next] + 2 * tau - 1;
      const bool rises = periodic_run_rises(text, end, period_at_position(text, tau, begin));
      items[i].key = periodic_run_key(rises, end - begin);
    });
  };

  context.reporter.start("naming phrases", set.size());
  PartlySorted names(set.size());
  const SuffixSort sort{{text, 3 * tau, by_run}, set.bits, set.size()};
  sort.run(context, [&](const SortedBucket& bucket) {
    rank_positions(set.ranked, bucket.items);
    names.place(bucket.first_rank, bucket.items, bucket.ties);
  });
  context.reporter.start("sorting synchronizing suffixes", set.size());
  return std::move(names).finish(context.sorter, context.reporter);
}

}  // namespace sufsync::detail
