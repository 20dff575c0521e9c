#include "host/layouts/groups/wavelet/builder.hpp"

#include "host/bits/bit_vector_builder.hpp"
#include "host/layouts/groups/wavelet/matrix_tables.hpp"

namespace sufsync::detail {
namespace {

struct SortedPhrases {
  Array<Occurrence> occurrences;  // in suffix order
  std::vector<PeriodicRun> runs;
};

SortedPhrases sort_phrases(const Context& context, u64 tau) {
  context.reporter.start("scanning", context.text.size);
  SyncSet set(scan_sync_set(context, tau), tau);
  const Array<U40> ranks = rank_sync_suffixes(context, set);
  Array<Occurrence> occurrences = sorted_occurrences(set, ranks);
  std::vector<PeriodicRun> runs = find_periodic_runs(context, set, ranks);
  return {std::move(occurrences), std::move(runs)};
}

/// Builds GroupView::phrase_ends. The scan's own bits are not kept for this, which lowers the peak
/// of memory.
BitVector build_phrase_ends(u64 n, std::span<const Occurrence> occurrences,
                            std::span<const PeriodicRun> runs, u64 tau, Store& store) {
  BitBuffer ends(n);
  for_chunks(occurrences.size(), u64{1} << 16, [&](u64 begin, u64 end) {
    for_prefetched(
        begin, end, [&](u64 i) { ends.prefetch(occurrences[i].position); },
        [&](u64 i) { ends.put(occurrences[i].position, 1); });
  });
  for (const PeriodicRun& run : runs) ends.put(run.stop(tau) - 1, 1);
  return build_bit_vector(ends, store);
}

}  // namespace

GroupView build_wavelet_structure(const Context& context, u64 code_count, u64 tau, Arrays arrays,
                                  Store& store) {
  const u64 n = context.text.size;
  SortedPhrases phrases = sort_phrases(context, tau);
  const std::span<const Occurrence> occurrences = phrases.occurrences.span();
  PeriodicBuilder periodic(context, tau, std::move(phrases.runs));

  context.reporter.start("building tries", occurrences.size());
  const std::vector<Forest> forests = build_tries(context, tau, occurrences);

  GroupView view;
  view.tau = tau;
  view.has_wavelet = 1;
  {
    WaveletBuilder wavelet(context, code_count, occurrences, view, store);
    const GroupTable groups(context, forests, periodic,
                            std::bind_front(&WaveletBuilder::first_place, &wavelet), arrays, view,
                            store);
    if (arrays.sa) wavelet.add_sa_tables();
    if (arrays.isa) {
      view.phrase_ends = build_phrase_ends(n, occurrences, periodic.runs(), tau, store);
      wavelet.add_isa_tables(periodic.runs(), forests, groups);
    }
  }
  context.reporter.start("writing range counts");
  view.periodic = periodic.finish(context.sorter, arrays, store);
  return view;
}

}  // namespace sufsync::detail
