#include "host/layouts/sync/chain/builder.hpp"

#include "host/base/assertions.hpp"
#include "host/bits/bit_vector_builder.hpp"
#include "host/bits/piece_writer.hpp"
#include "host/layouts/sync/chain/descent.hpp"
#include "host/layouts/sync/chain/phrase_store.hpp"
#include "host/layouts/sync/chain/tables.hpp"
#include "host/layouts/sync/chain/top_level.hpp"

namespace sufsync::detail {
namespace {

/// Takes a value for each position of the top level, and returns them in the order of those
/// positions' ranks.
Array<U40> in_rank_order(const TopLevel& top, std::span<const U40> values) {
  Array<U40> ordered(values.size());
  for_chunks(values.size(), u64{1} << 16, [&](u64 begin, u64 end) {
    for_prefetched(
        begin, end, [&](u64 k) { ordered.prefetch(top.ranks[k]); },
        [&](u64 k) { ordered[top.ranks[k]] = values[k]; });
  });
  return ordered;
}

/// Finds the bundles of the top level, and can then tell which bundle has a rank.
class TopBundles {
 public:
  TopBundles(const Sorter& sorter, TopLevel& top, Level& level) {
    Array<U40> phrases = in_rank_order(top, std::exchange(top.phrases, {}).span());
    BitBuffer firsts(phrases.size());
    for_chunks(phrases.size(), u64{1} << 16, [&](u64 begin, u64 end) {
      BitWriter writer(firsts, begin);
      for (u64 i = begin; i < end; ++i)
        writer.append(u64{i == 0 || phrases[i] != phrases[i - 1]}, 1);
    });
    firsts_ = build_bit_vector(firsts, store_);
    Array<BundleStart> starts(firsts_.rank(phrases.size()));
    for_chunks(firsts.word_count(), u64{1} << 10, [&](u64 begin, u64 end) {
      u64 next = firsts_.rank(begin * 64);
      firsts.for_ones(begin, end, [&](u64 rank) { starts[next++] = {phrases[rank], rank}; });
    });
    level.ranks = std::exchange(phrases, {}).size();
    places_ = level.take_bundles(sorter, std::move(starts), top.dictionary.phrases.size());
  }

  [[nodiscard]] u64 of_rank(u64 rank) const { return places_[firsts_.rank(rank + 1) - 1]; }

 private:
  Store store_;
  BitVector firsts_;
  Array<U40> places_;
};

/// Writes ISA's first map, whose places are the positions of the text. It has a piece for each
/// phrase of the top level, and one for each periodic run.
PieceMap write_top_map(const Context& context, u64 tau, const TopLevel& top,
                       std::span<const PeriodicRun> runs, const TopBundles& bundles,
                       const VirtualText& tables, Store& store) {
  std::vector<Keyed> run_ends(2 * runs.size());  // the position after each run, and its number
  for (u64 i = 0; i < runs.size(); ++i) run_ends[i] = {runs[i].sync, i};
  context.sorter.sort({run_ends.data(), runs.size()}, run_ends.data() + runs.size());
  run_ends.resize(runs.size());

  const u64 count = top.positions.size();
  PieceWriter writer({context.text.size, count + runs.size(),
                      width_below(std::max<u64>(tables.size, runs.size())),
                      runs.empty() ? width_below(count) : width_of(count)});
  for_chunks(count, u64{1} << 14, [&](u64 begin, u64 end) {
    auto run = std::ranges::lower_bound(run_ends, u64{top.positions[begin]}, {}, &Keyed::key);
    PieceWriter::Part part(writer, begin == 0 ? 0 : top.positions[begin - 1] + 1,
                           begin + static_cast<u64>(run - run_ends.begin()));
    std::vector<u64> own(end - begin);
    for (u64 k = begin; k < end; ++k) own[k - begin] = bundles.of_rank(top.ranks[k]);
    for_prefetched(
        begin, end, [&](u64 k) { tables.ends.prefetch(own[k - begin]); },
        [&](u64 k) {
          const u64 position = top.positions[k];
          if (run != run_ends.end() && run->key == position) {
            part.cover(runs[run->value].stop(tau) - part.place());
            part.end_piece((run++)->value, count);
          }
          part.cover(position + 1 - part.place());
          part.end_piece(tables.ends[own[k - begin]] - position, top.ranks[k]);
        });
  });
  return std::move(writer).finish(store);
}

/// Goes down the levels, starting from the top level's dictionary and bundles, and writes SA's maps
/// on the way.
void descend_levels(const Context& context, Dictionary dictionary, PeriodicBuilder& periodic,
                    std::span<Level> levels, Arrays arrays, MemoryWatch& watch, ChainView& view,
                    Store& store) {
  for (u64 i = levels.size(); i-- > 0;) {
    Level& level = levels[i];
    level.number = i + 1;
    Stops stops = sort_stops(context, std::move(dictionary), periodic, level, watch);
    const u64 entries = arrays.isa ? u64{level.phrases[level.phrases.size() - 1].first_entry} : 0;
    level.offsets = Array<U40>(entries);
    level.lower_bundles = Array<U40>(i == 0 ? 0 : entries);
    Array<BundleStart> starts = descend(context, view.tau, stops, periodic, level,
                                        arrays.sa ? &view.sa.maps[i] : nullptr, store);
    // Each level is a subset of the one below, and level 0 is the whole text.
    SUFSYNC_ASSERT(level.ranks <= level.lower_ranks);
    SUFSYNC_ASSERT(i != 0 || level.lower_ranks == context.text.size);
    if (i == 0) return;
    dictionary = std::move(stops.lower);
    stops = {};
    levels[i - 1].ranks = level.lower_ranks;
    const Array<U40> places =
        levels[i - 1].take_bundles(context.sorter, std::move(starts), dictionary.phrases.size());
    Array<U40>& lower = level.lower_bundles;
    for_chunks(entries, u64{1} << 16, [&](u64 begin, u64 end) {
      for_prefetched(
          begin, end, [&](u64 k) { places.prefetch(lower[k]); },
          [&](u64 k) { lower[k] = places[lower[k]]; });
    });
    if (!arrays.isa) level = {};
  }
}

}  // namespace

ChainView build_chain(const Context& context, ChainShape shape, std::pair<double, double> planned,
                      Arrays arrays, StoredText* text, Store& store) {
  MemoryWatch watch(context.memory, std::move(shape), planned);
  ChainView view;
  view.tau = watch.shape.nesting.tau;
  view.levels = watch.shape.nesting.levels();
  TopLevel top = build_top_level(context, watch);
  PeriodicBuilder periodic(context, view.tau, std::move(top.runs));
  view.sa.periodic_value = view.tau;
  view.isa.periodic_value = top.positions.size();
  if (arrays.sa) {
    const Array<U40> sorted = in_rank_order(top, top.positions.span());
    view.sa.last = store.pack(sorted.size(), width_below(context.text.size),
                              [&](u64 i) { return u64{sorted[i]}; });
  }
  std::vector<Level> levels(view.levels);
  const TopBundles bundles(context.sorter, top, levels.back());
  if (text != nullptr) levels.back().texts = store_phrases(top.dictionary, *text, store);
  descend_levels(context, std::move(top.dictionary), periodic, levels, arrays, watch, view, store);

  if (arrays.isa) {
    VirtualText tables = write_slots(context, levels[0], view.isa.last, store);
    for (u64 i = 1; i < view.levels; ++i) {
      levels[i - 1] = {};
      tables = write_tables(context, levels[i], tables, view.isa.maps[view.levels - i], store);
    }
    levels.clear();
    if (text != nullptr) {
      text->has_map = 1;
      text->map = tables.map;
    }
    view.isa.maps[0] =
        write_top_map(context, view.tau, top, periodic.runs(), bundles, tables, store);
  }
  levels.clear();
  top = {};
  context.reporter.start("writing range counts");
  view.periodic = periodic.finish(context.sorter, arrays, store);
  return view;
}

}  // namespace sufsync::detail
