#include "host/layouts/sync/wavelet/builder.hpp"

#include "host/layouts/sync/builder/sync_phrases.hpp"
#include "host/layouts/sync/wavelet/matrix_tables.hpp"

namespace sufsync::detail {
namespace {

struct SortedPhrases {
  Array<Occurrence> occurrences;  // in suffix order
  std::vector<Run> runs;
};

SortedPhrases sort_phrases(const Context& context, u64 tau) {
  context.reporter.start("scanning", context.text.size);
  SyncSet set(scan_sync_set(context, tau), tau);
  const Array<U40> ranks = rank_sync_suffixes(context, set);
  Array<Occurrence> occurrences(set.size());
  for_chunks(set.size(), u64{1} << 16, [&](u64 begin, u64 end) {
    for_prefetched(
        begin, end, [&](u64 k) { occurrences.prefetch(ranks[k]); },
        [&](u64 k) {
          const u64 deltas = min_of(tau, set.positions[k] + 1 - set.phrase_start(k));
          occurrences[ranks[k]] = {set.positions[k], static_cast<u16>(deltas)};
        });
  });
  std::vector<Run> runs = sorted_runs(context, set, ranks);
  return {std::move(occurrences), std::move(runs)};
}

}  // namespace

SyncView build_sync(const Context& context, u64 code_count, u64 tau, PrefixStructure prefix,
                    Arrays arrays, Store& store) {
  const u64 n = context.text.size;
  SortedPhrases phrases = sort_phrases(context, tau);
  const std::span<const Occurrence> occurrences = phrases.occurrences.span();
  PeriodicBuilder periodic(context, tau, std::move(phrases.runs));

  context.reporter.start("building tries", occurrences.size());
  const std::vector<Forest> forests = build_tries(context, tau, occurrences);

  SyncView view;
  view.tau = tau;
  view.has_wavelet = prefix == PrefixStructure::wavelet ? 1 : 0;
  const auto add_phrase_ends = [&] {
    view.phrase_ends = build_phrase_ends(n, occurrences, periodic.runs(), tau, store);
  };
  if (view.has_wavelet != 0) {
    WaveletBuilder wavelet(context, code_count, occurrences, view, store);
    const GroupTable groups(context, forests, periodic,
                            std::bind_front(&WaveletBuilder::first_place, &wavelet), arrays, view,
                            store);
    if (arrays.sa) wavelet.add_sa_tables();
    if (arrays.isa) {
      add_phrase_ends();
      wavelet.add_isa_tables(periodic.runs(), forests, groups);
    }
  } else {
    if (const GroupTable groups(context, forests, periodic, {}, arrays, view, store); arrays.isa)
      build_slots(n, forests, groups, view, store);
    if (arrays.sa) view.lists = build_lists(n, forests, occurrences, store);
    if (arrays.isa) {
      add_phrase_ends();
      build_phrases(periodic.runs(), forests, occurrences, view, store);
    }
  }
  context.reporter.start("writing range counts");
  view.periodic = periodic.finish(context.sorter, arrays, store);
  return view;
}

}  // namespace sufsync::detail
