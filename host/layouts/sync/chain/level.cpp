#include "host/layouts/sync/chain/level.hpp"

#include "host/base/assertions.hpp"
#include "host/base/parallel.hpp"

namespace sufsync::detail {

Array<U40> Level::take_bundles(const Sorter& sorter, Array<BundleStart> starts, u64 phrase_count) {
  constexpr u64 grain = u64{1} << 14;
  const u64 count = starts.size();
  Array<Keyed> items(count);
  for_chunks(count, grain, [&](u64 begin, u64 end) {
    for (u64 i = begin; i < end; ++i) items[i] = {starts[i].phrase, i};
  });
  sorter.sort(items.span(), Array<Keyed>(count).data());

  bundles = Array<Bundle>(count);
  phrases = Array<PhraseParts>(phrase_count + 1);
  Array<U40> places(count);
  const auto first_of_phrases = [&](u64 bundle, u64 last_phrase) {
    for (u64 phrase = bundle == 0 ? 0 : items[bundle - 1].key + 1; phrase <= last_phrase; ++phrase)
      phrases[phrase].first_bundle = bundle;
  };
  for_chunks(count, grain, [&](u64 begin, u64 end) {
    const auto prefetch = [&](u64 i) {
      starts.prefetch(items[i].value);
      places.prefetch(items[i].value);
    };
    for_prefetched(begin, end, prefetch, [&](u64 i) {
      const auto [phrase, from] = items[i];
      const u64 end_rank = from + 1 == count ? ranks : u64{starts[from + 1].first_rank};
      bundles[i] = {phrase, starts[from].first_rank, end_rank - starts[from].first_rank};
      places[from] = i;
      first_of_phrases(i, phrase);
    });
  });
  first_of_phrases(count, phrase_count);
  SUFSYNC_ASSERT(is_permutation_of_indexes(places));
  SUFSYNC_ASSERT(holds_for_all(count, [&](u64 i) {
    return bundles[i].size != 0 && bundles[i].first_rank + bundles[i].size <= ranks;
  }));
  return places;
}

}  // namespace sufsync::detail
