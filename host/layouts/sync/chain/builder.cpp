#include "host/layouts/sync/chain/builder.hpp"

#include "host/bits/piece_writer.hpp"
#include "host/layouts/sync/chain/tables.hpp"

namespace sufsync::detail {
namespace {

/// The top level, in the order of the text.
struct TopLevel {
  Array<U40> positions, ranks;
  std::vector<Run> runs;
  Array<Occurrence> occurrences;  // in the order of their suffixes
};

/// It takes the top level's bits off `sets`.
TopLevel sort_top_level(const Context& context, const Nesting& nesting,
                        std::vector<BitBuffer>& sets) {
  BitBuffer bits = std::move(sets.back());
  sets.pop_back();
  SyncSet set = sets.empty() ? SyncSet(std::move(bits), nesting.tau)
                             : SyncSet(std::move(bits), nesting.tau,
                                       nesting.depth(nesting.levels()), sets.front());
  TopLevel top;
  top.ranks = rank_sync_suffixes(context, set);
  set.bits = {};
  set.store = {};
  top.runs = sorted_runs(context, set, top.ranks);
  top.occurrences = sorted_occurrences(set, top.ranks);
  top.positions = std::move(set.positions);
  return top;
}

/// ISA's first map, over the text itself: a piece for each phrase of the top level, and for each
/// run.
PieceMap write_top_map(const Context& context, u64 tau, const TopLevel& top,
                       std::span<const Run> runs, const Bundles& bundles, const VirtualText& tables,
                       Store& store) {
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
    for (u64 k = begin; k < end; ++k) own[k - begin] = bundles.of_item(top.ranks[k]);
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

/// Puts real counts in the shape as they become known, and asks for the memory that they add.
class MemoryWatch {
 public:
  MemoryWatch(MemoryBudget& memory, std::pair<double, double> planned)
      : memory_(memory), allowed_(planned) {}

  void check(const ChainShape& shape) {
    const auto [sorting, otherwise] = shape.peak_bytes();
    const double more = std::max(sorting - allowed_.first, otherwise - allowed_.second);
    if (more <= 0) return;
    memory_.add(static_cast<u64>(more));
    allowed_ = {allowed_.first + more, allowed_.second + more};
  }

 private:
  MemoryBudget& memory_;
  std::pair<double, double> allowed_;
};

}  // namespace

ChainView build_chain(const Context& context, ChainShape shape, std::pair<double, double> planned,
                      Arrays arrays, Store& store) {
  const Nesting& nesting = shape.nesting;
  const u64 count = nesting.levels();
  MemoryWatch watch(context.memory, planned);
  std::vector<BitBuffer> sets = scan_nested_sets(context, nesting);
  for (u64 i = 0; i < count; ++i) shape.levels[i].positions = static_cast<double>(sets[i].count());
  watch.check(shape);

  ChainView view;
  view.tau = nesting.tau;
  view.levels = count;
  TopLevel top = sort_top_level(context, nesting, sets);
  PeriodicBuilder periodic(context, nesting.tau, std::move(top.runs));
  view.sa.periodic_value = nesting.tau;
  view.isa.periodic_value = top.positions.size();
  if (arrays.sa) {
    view.sa.last = store.pack(top.positions.size(), width_below(context.text.size),
                              [&](u64 i) { return u64{top.occurrences[i].position}; });
  }
  Bundles bundles(context.text, nesting.context(count), top.occurrences.span(), std::identity());
  top.occurrences = {};

  std::vector<Level> levels(count);
  for (u64 i = count; i-- > 0;) {
    levels[i].number = i + 1;
    levels[i].bundles = std::move(bundles);
    Descent descent(context, nesting, levels[i], i == 0 ? BitBuffer() : std::move(sets[i - 1]),
                    periodic);
    shape.levels[i].bundles = static_cast<double>(levels[i].bundles.count());
    shape.levels[i].entries = static_cast<double>(descent.entry_count());
    watch.check(shape);
    bundles = descent.run(arrays.sa ? &view.sa.maps[i] : nullptr, store);
  }

  if (arrays.isa) {
    VirtualText tables = write_slots(context, levels[0], view.isa.last, store);
    for (u64 i = 1; i < count; ++i) {
      levels[i - 1] = {};
      tables = write_tables(context, levels[i], tables, view.isa.maps[count - i], store);
    }
    levels.back().entries = {};
    view.isa.maps[0] = write_top_map(context, nesting.tau, top, periodic.runs(),
                                     levels.back().bundles, tables, store);
  }
  levels.clear();
  context.reporter.start("writing range counts");
  view.periodic = periodic.finish(context.sorter, arrays, store);
  return view;
}

}  // namespace sufsync::detail
