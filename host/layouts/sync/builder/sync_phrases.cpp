#include "host/layouts/sync/builder/sync_phrases.hpp"

#include "host/bits/marks_builder.hpp"

namespace sufsync::detail {
namespace {

std::vector<u64> slot_starts(std::span<const Forest> forests) {
  return forest_starts(forests, [](const TrieCounts& counts) { return counts.slots; });
}

/// Writes the records of one forest's occurrences.
class RecordWriter {
 public:
  RecordWriter(const SyncView& view, const BitBuffer& records, const Forest& forest,
               std::span<const Occurrence> occurrences, u64 first_slot)
      : view_(view),
        records_(records),
        forest_(forest),
        all_(occurrences),
        own_(occurrences.subspan(forest.first_occurrence, forest.counts.occurrences)),
        paths_(own_.size()) {
    // An occurrence takes the slots of the first leaf under the edge that it ends on.
    for_entries(
        [&](const Edge& edge, Path& path, u64 /*rank*/) {
          path.slot = first_slot;
          path.edges = static_cast<u16>(edge.depth + 1);
          if (edge.depth == 0) path.width = static_cast<u8>(width_below(edge.size));
        },
        [&](const Edge& leaf) { first_slot += leaf.end_delta; });
  }

  void write(u64 first_spilled) {
    BitWriter spill_writer(records_, view_.spill_start + first_spilled);
    u64 spilled = 0;
    for (Path& path : paths_) {
      if (!is_spilled(path)) continue;
      path.ranks = first_spilled + spilled;
      spilled += u64{path.edges} * path.width;
    }
    const BitBuffer spill(spilled);
    for_entries(
        [&](const Edge& edge, Path& path, u64 rank) {
          const u64 offset = u64{edge.depth} * path.width;
          if (is_spilled(path)) {
            spill.put(path.ranks - first_spilled + offset, rank);
          } else {
            path.ranks |= rank << offset;
          }
        },
        [](const Edge&) {});
    for (u64 word = 0; word < spill.word_count(); ++word) {
      spill_writer.append(spill.words()[word], min_of(64, spilled - word * 64));
    }

    const auto record = [&](u64 i) {
      return view_.phrase_ends.rank(own_[i].position) * view_.record_width();
    };
    const auto prefetch = [&](u64 i) {
      view_.phrase_ends.fetch<OneLane>(own_[min_of(i + lookahead, own_.size() - 1)].position);
      records_.prefetch(record(i));
      records_.prefetch(record(i) + view_.record_width());
    };
    for_prefetched(0, own_.size(), prefetch, [&](u64 i) {
      const Path& path = paths_[i];
      const u64 flags = path.width | u64{is_spilled(path)} << SyncView::width_bits;
      put_record(view_, records_, record(i), path.slot + own_[i].position, flags, path.ranks);
    });
  }

  static void put_record(const SyncView& view, const BitBuffer& records, u64 bit, u64 slot,
                         u64 flags, u64 payload) {
    const u64 head = (slot & low_mask(view.slot_index_width)) | flags << view.slot_index_width;
    if (view.record_width() <= 64) return records.put(bit, head | payload << view.head_width());
    records.put(bit, head);
    records.put(bit + view.head_width(), payload);
  }

 private:
  struct Path {
    u64 ranks;  // the record's last field
    U40 slot;
    u8 width;
    u16 edges;
  };

  [[nodiscard]] bool is_spilled(const Path& path) const {
    return u64{path.edges} * path.width > view_.payload_width;
  }

  /// Calls entry(edge, path, rank on the edge) for every entry of every list, and leaf(edge) after
  /// a leaf's entries.
  template <class Entry, class Leaf>
  void for_entries(const Entry& entry, const Leaf& leaf) {
    forest_.for_edges(
        all_, [&](u64 number, std::span<const Occurrence> trie, std::span<const U40> places) {
          const Edge& edge = forest_.edges[number];
          Path* paths = paths_.data() + (trie.data() - own_.data());
          for (u64 rank = 0; rank < edge.size; ++rank) {
            entry(edge, paths[places.empty() ? rank : u64{places[rank]}], rank);
          }
          if (forest_.is_leaf(number)) leaf(edge);
        });
  }

  const SyncView& view_;
  const BitBuffer& records_;
  const Forest& forest_;
  std::span<const Occurrence> all_, own_;
  std::vector<Path> paths_;
};

/// The width of a record's last field that makes the records and the spilled ranks smallest.
u64 best_payload_width(const TrieCounts& counts, u64 runs) {
  const auto total = [&](u64 width) {
    return (counts.occurrences + runs) * width + counts.spilled_bits(width);
  };
  u64 best = max_field_width;
  for (u64 width = best; width-- > width_below(runs);) {
    if (width_of(counts.spilled_bits(width)) <= width && total(width) < total(best)) best = width;
  }
  return best;
}

/// Calls visit(run, its last periodic position), in parallel.
template <class Visit>
void for_runs(std::span<const Run> runs, u64 tau, const Visit& visit) {
  for_chunks(runs.size(), u64{1} << 14, [&](u64 begin, u64 end) {
    for (u64 i = begin; i < end; ++i) visit(i, runs[i].stop(tau) - 1);
  });
}

}  // namespace

void build_slots(u64 n, std::span<const Forest> forests, const GroupTable& groups, SyncView& view,
                 Store& store) {
  const std::vector<u64> starts = slot_starts(forests);
  view.rank_width = width_below(n);
  const u64 width = view.rank_width + width_of(total_counts(forests).deepest);
  BitBuffer slots(starts.back() * width);
  for_each_index(forests.size(), [&](u64 number) {
    const std::vector<Edge>& edges = forests[number].edges;
    BitWriter writer(slots, starts[number] * width);
    std::vector<u64> path(view.tau);
    const auto prefetch = [&](u64 i) {
      groups.prefetch_number(edges[min_of(i + lookahead, edges.size() - 1)]);
      const u64 first = groups.first_group(edges[i]);
      for (u64 back = 0; back < u64{edges[i].end_delta} - edges[i].first_delta; back += 5) {
        groups.prefetch(first - back);
      }
    };
    for_prefetched(0, edges.size(), prefetch, [&](u64 i) {
      const Edge& edge = edges[i];
      for (u64 delta = edge.first_delta, group = groups.first_group(edge); delta < edge.end_delta;
           ++delta) {
        path[delta] = groups.first_rank(group--) | u64{edge.depth} << view.rank_width;
      }
      if (!forests[number].is_leaf(i)) return;
      for (u64 delta = 0; delta < edge.end_delta; ++delta) writer.append(path[delta], width);
    });
  });
  view.slots = {store.keep(std::move(slots)), width};
}

Marks build_phrase_ends(u64 n, std::span<const Occurrence> occurrences, std::span<const Run> runs,
                        u64 tau, Store& store) {
  const BitBuffer ends(n);
  for_chunks(occurrences.size(), u64{1} << 16, [&](u64 begin, u64 end) {
    for_prefetched(
        begin, end, [&](u64 i) { ends.prefetch(occurrences[i].position); },
        [&](u64 i) { ends.put(occurrences[i].position, 1); });
  });
  for_runs(runs, tau, [&](u64 /*run*/, u64 last) { ends.put(last, 1); });
  return build_marks(ends, store);
}

void build_phrases(std::span<const Run> runs, std::span<const Forest> forests,
                   std::span<const Occurrence> occurrences, SyncView& view, Store& store) {
  const std::vector<u64> slots = slot_starts(forests);
  view.slot_index_width = width_below(slots.back());
  view.payload_width = best_payload_width(total_counts(forests), runs.size());
  view.spill_start = (occurrences.size() + runs.size()) * view.record_width();
  const std::vector<u64> spills = forest_starts(
      forests, [&](const TrieCounts& counts) { return counts.spilled_bits(view.payload_width); });

  BitBuffer records(view.spill_start + spills.back());
  for_runs(runs, view.tau, [&](u64 run, u64 last) {
    RecordWriter::put_record(view, records, view.phrase_ends.rank(last) * view.record_width(), 0,
                             SyncView::periodic_width, run);
  });
  for_each_index(forests.size(), [&](u64 i) {
    RecordWriter(view, records, forests[i], occurrences, slots[i]).write(spills[i]);
  });
  view.phrases = store.keep(std::move(records));
}

}  // namespace sufsync::detail
