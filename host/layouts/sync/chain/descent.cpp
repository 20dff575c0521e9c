#include "host/layouts/sync/chain/descent.hpp"

#include <sufsync/index.hpp>

#include "host/bits/piece_writer.hpp"

namespace sufsync::detail {
namespace {

struct Entry {
  u64 number = 0;  // or that of a periodic group
  u64 delta = SortedStop::periodic;
  u64 first_rank = 0, size = 0;  // of its bundle
  u64 lower_phrase = npos;

  [[nodiscard]] bool is_periodic() const { return delta == SortedStop::periodic; }
  [[nodiscard]] bool shares_piece_with(const Entry& before) const {
    return delta == before.delta && first_rank == before.first_rank + before.size && !is_periodic();
  }
};

/// The sorted stops from `begin` to `end`. No tie crosses the ends of a task.
struct DescentTask {
  u64 begin = 0, end = 0;
  Entry first = {}, last = {};
  u64 most_value = 0;
  // These first count the task's own, and are then replaced by the sums of the tasks before it.
  u64 ranks = 0, pieces = 0, bundles = 0;
};

class Descent {
 public:
  Descent(u64 tau, const Stops& stops, PeriodicBuilder& periodic, Level& level)
      : tau_(tau), stops_(stops), periodic_(periodic), level_(level) {}

  Array<BundleStart> run(Reporter& reporter, PieceMap* map, Store& store) {
    reporter.start("writing pieces");
    cut_tasks();
    for_each_index(tasks_.size(), [&](u64 i) { count(tasks_[i]); });
    DescentTask total;
    for (DescentTask& task : tasks_) {
      task.pieces -= u64{task.first.shares_piece_with(total.last)};
      task.bundles -= u64{level_.number != 1 && task.first.lower_phrase == total.last.lower_phrase};
      total.ranks += std::exchange(task.ranks, total.ranks);
      total.pieces += std::exchange(task.pieces, total.pieces);
      total.bundles += std::exchange(task.bundles, total.bundles);
      total.most_value = std::max(total.most_value, task.most_value);
      total.last = task.last;
    }
    level_.lower_ranks = total.ranks;
    const u64 targets = std::max(level_.ranks, level_.number == 1 ? periodic_.segment_count() : 0);
    PieceWriter writer(
        {total.ranks, total.pieces, width_below(targets), width_of(total.most_value)});
    lower_ = Array<BundleStart>(total.bundles);
    for_each_index(tasks_.size(), [&](u64 i) {
      place(i, writer);
      reporter.advance(0);
    });
    if (map != nullptr) *map = std::move(writer).finish(store);
    return std::move(lower_);
  }

 private:
  void cut_tasks() {
    const u64 count = stops_.sorted.size();
    for (u64 begin = 0, end = 0; begin < count; begin = end) {
      for (end = min_of(count, begin + (u64{1} << 13)); end < count && stops_.sorted[end].is_tied;)
        ++end;
      tasks_.push_back({begin, end});
    }
  }

  /// Calls visit(entry) for each entry of a stop, by rank.
  template <class Visit>
  void for_entries_of(const SortedStop& stop, const Visit& visit) const {
    if (stop.stop == SortedStop::periodic) return visit(Entry{stop.phrase});
    const PhraseParts* own = &level_.phrases[stop.phrase];
    const u64 first = own->first_bundle, count = own[1].first_bundle - first;
    Entry entry{own->first_entry + stop.stop * count,
                level_.delta(own->length, own->first_stop, stop.stop)};
    if (level_.number != 1) entry.lower_phrase = stops_.lower_phrases[own->first_stop + stop.stop];
    for (const Bundle& bundle : level_.bundles.span().subspan(first, count)) {
      entry.first_rank = bundle.first_rank;
      entry.size = bundle.size;
      visit(entry);
      ++entry.number;
    }
  }

  template <bool Writes>
  void prefetch(u64 at) const {
    const u64 last = stops_.sorted.size() - 1;
    const u64 later = stops_.sorted[min_of(at + lookahead, last)].phrase;
    level_.phrases.prefetch(later);
    level_.phrases.prefetch(later + 1);
    const SortedStop& stop = stops_.sorted[at];
    if (stop.stop == SortedStop::periodic) return;
    const PhraseParts* own = &level_.phrases[stop.phrase];
    level_.bundles.prefetch(own->first_bundle);
    const u64 entry = own->first_entry + stop.stop * (own[1].first_bundle - own->first_bundle);
    if (Writes) level_.offsets.prefetch(entry);
    if (level_.number == 1) return;
    level_.deltas.prefetch(own->first_stop + stop.stop);
    stops_.lower_phrases.prefetch(own->first_stop + stop.stop);
    if (Writes) level_.lower_bundles.prefetch(entry);
  }

  /// Calls visit(entry) in the order of the lower level's ranks.
  template <bool Writes, class Visit>
  void for_entries(const DescentTask& task, const Visit& visit) const {
    std::vector<Entry> tied;
    for_prefetched(
        task.begin, task.end, [&](u64 i) { prefetch<Writes>(i); },
        [&](u64 i) {
          const bool goes_on = i + 1 < task.end && stops_.sorted[i + 1].is_tied;
          if (!goes_on && tied.empty()) return for_entries_of(stops_.sorted[i], visit);
          for_entries_of(stops_.sorted[i], [&](const Entry& entry) { tied.push_back(entry); });
          if (goes_on) return;
          std::ranges::sort(tied, {}, &Entry::first_rank);
          for (const Entry& entry : tied) visit(entry);
          tied.clear();
        });
  }

  /// Both passes are flattened, so that entries stay in registers.
  [[gnu::flatten]] void count(DescentTask& shared) const {
    DescentTask task = shared;
    for_entries<false>(task, [&](const Entry& entry) {
      if (task.pieces == 0) task.first = entry;
      if (entry.is_periodic()) {
        const PeriodicBuilder::Group& group = periodic_.groups()[entry.number];
        task.ranks += group.size;
        periodic_.for_segments(group, [&](u64 /*segment*/, u64 /*size*/) { ++task.pieces; });
        task.most_value = tau_;
      } else {
        task.ranks += entry.size;
        task.pieces += u64{!entry.shares_piece_with(task.last)};
        task.bundles += u64{entry.lower_phrase != task.last.lower_phrase};
        task.most_value = std::max(task.most_value, entry.delta);
      }
      task.last = entry;
    });
    shared = task;
  }

  [[gnu::flatten]] void place(u64 number, PieceWriter& writer) {
    const DescentTask& task = tasks_[number];
    Entry before = number == 0 ? Entry() : tasks_[number - 1].last;
    PieceWriter::Part part(writer, task.ranks,
                           task.pieces - u64{task.first.shares_piece_with(before)});
    u64 bundles = task.bundles;
    bool is_open = false;  // This task has yet to end the piece of `before`.
    const auto end_piece_unless = [&](const Entry& next) {
      if (is_open && !next.shares_piece_with(before))
        part.end_piece(before.first_rank + before.size - part.place(), before.delta);
    };
    for_entries<true>(task, [&](const Entry& entry) {
      end_piece_unless(entry);
      const u64 rank = part.place();
      if (entry.is_periodic()) {
        const PeriodicBuilder::Group& group = periodic_.groups()[entry.number];
        periodic_.place(group, rank);
        periodic_.for_segments(group, [&](u64 segment, u64 size) {
          part.cover(size);
          part.end_piece(segment, tau_);
        });
      } else {
        part.cover(entry.size);
        if (entry.lower_phrase != before.lower_phrase)
          lower_[bundles++] = {entry.lower_phrase, rank};
        // The difference may be negative. A query's sum wraps around in the same way.
        if (level_.offsets.size() != 0)
          level_.offsets[entry.number] = (rank - entry.first_rank) & low_mask(position_bits);
        if (level_.lower_bundles.size() != 0) level_.lower_bundles[entry.number] = bundles - 1;
      }
      is_open = !entry.is_periodic();
      before = entry;
    });
    end_piece_unless(number + 1 == tasks_.size() ? Entry() : tasks_[number + 1].first);
  }

  u64 tau_;
  const Stops& stops_;
  PeriodicBuilder& periodic_;
  Level& level_;
  std::vector<DescentTask> tasks_;
  Array<BundleStart> lower_;
};

}  // namespace

Array<BundleStart> descend(const Context& context, u64 tau, const Stops& stops,
                           PeriodicBuilder& periodic, Level& level, PieceMap* map, Store& store) {
  return Descent(tau, stops, periodic, level).run(context.reporter, map, store);
}

}  // namespace sufsync::detail
