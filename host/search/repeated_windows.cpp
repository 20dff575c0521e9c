// Where the text has few copies (copies.hpp), those give the answer. Otherwise, and in an index
// without ISA, it comes from a pass over all ranks.
#include "host/search/repeated_windows.hpp"

#include "host/access/arrays.hpp"
#include "host/base/fast_paths.hpp"
#include "host/device/backends.hpp"
#include "host/search/window_sets.hpp"

namespace sufsync::detail {
namespace {

/// The part of a group that lies in one task's ranks, where the group goes on beyond them.
struct OpenPart {
  Interval ranks;
  u64 earliest;       // of its positions
  bool starts_group;  // and otherwise it continues the part before
};

/// Reads every rank. The occurrences of a window are a *group* of neighbouring ranks.
class RankPass {
 public:
  RankPass(const IndexData& index, const LcpView& lcp, Backend backend, u64 least, bool keep_first)
      : index_(index),
        lcp_(lcp),
        backend_(backend),
        least_(least),
        keep_first_(keep_first),
        starts_(index.view.n) {}

  BitBuffer run() && {
    const std::vector<OpenPart> parts = collect_chunks(
        index_.view.n, u64{1} << 15, [&](u64 begin, u64 end) { return find_starts(begin, end); });
    for (auto first = parts.begin(), stop = first; keep_first_ && first != parts.end();
         first = stop) {
      stop = std::ranges::find(first + 1, parts.end(), true, &OpenPart::starts_group);
      spare_first({first, stop});
    }
    return std::move(starts_);
  }

 private:
  /// Clears the bits of a group's first occurrence, and of those that overlap it.
  void spare_first(std::span<const OpenPart> group) {
    const u64 earliest = std::ranges::min(group, {}, &OpenPart::earliest).earliest;
    for (const OpenPart& part : group) {
      if (part.earliest - earliest >= least_) continue;
      for (const u64 position : positions_of(index_, part.ranks, backend_)) {
        if (position - earliest < least_ && position < starts_.size())
          starts_.words()[position / 64] &= ~(u64{1} << position % 64);
      }
    }
  }

  /// In a group that goes on beyond the task, every position's bit is set for now.
  [[nodiscard]] std::vector<OpenPart> find_starts(u64 begin, u64 end) {
    const u64 n = index_.view.n;
    const u64 count = end - begin;
    std::vector<u64> positions = positions_of(index_, {begin, min_of(n, end + 1)}, backend_);
    std::vector<u64> lengths = positions;
    engine_for(backend_).routines.lengths(lcp_, lengths.data(), lengths.size());
    lengths.resize(count + 1);

    std::vector<OpenPart> open;
    u64 kept = 0;  // They gather at the front of `positions`.
    for (u64 first = 0, stop = 0; first < count; first = stop) {
      u64 earliest = positions[first];
      for (stop = first + 1; stop < count && lengths[stop] >= least_; ++stop)
        earliest = min_of(earliest, positions[stop]);
      const bool goes_back = lengths[first] >= least_;
      const bool is_open = goes_back || lengths[stop] >= least_;
      if (is_open) open.push_back({{begin + first, begin + stop}, earliest, !goes_back});
      // An occurrence that overlaps the first is not a later one.
      const u64 spared = !is_open && (keep_first_ || stop == first + 1) ? least_ : 0;
      for (u64 i = first; i < stop; ++i) {
        const u64 position = positions[kept] = positions[i];
        kept += u64{position < n && position - earliest >= spared};
      }
    }
    for_prefetched(
        0, kept, [&](u64 i) { starts_.prefetch(positions[i]); },
        [&](u64 i) { starts_.put(positions[i], 1); });
    return open;
  }

  const IndexData& index_;
  const LcpView& lcp_;
  Backend backend_;
  u64 least_;
  bool keep_first_;
  BitBuffer starts_;
};

/// Clears the bits of each window's first occurrence, and of those that overlap it. Returns false,
/// having changed nothing, if the sets of equal windows do not fit.
bool spare_first_copies(BitBuffer& starts, std::span<const Copy> copies, u64 least, u64 room) {
  const WindowSets sets(starts);
  if (!sets.fit(room, sizeof(u32))) return false;
  const Array<u32> distances = sets.join(copies);
  BitBuffer later(starts.size());
  u32 number = 0;
  starts.for_ones(0, starts.word_count(), [&](u64 position) {
    const u32 distance = distances[number];
    // Numbers are never further apart than their positions, so few need a closer look.
    if (distance >= least || (distance != 0 && position >= least &&
                              number - distance < sets.number_at(position + 1 - least)))
      later.words()[position / 64] |= u64{1} << position % 64;
    ++number;
  });
  starts = std::move(later);
  return true;
}

}  // namespace

BitBuffer repeated_windows(const IndexData& index, Backend backend, u64 least, bool keep_first) {
  // Its caller may hold two more lists of bits, and a shard without ISA its text.
  const u64 n = index.view.n,
            text = index.has_strands && !index.view.answers(Query::isa) ? 4 * n : 0;
  const u64 room = index.memory.take(3 * n / 8 + text, "repeats");
  const LcpView lcp = index.view.lcp.value_or(LcpView());
  const auto copies =
      index.view.answers(Query::isa)
          ? list_copies(index, lcp, engine_for(backend).routines, least, room / (2 * sizeof(Copy)))
          : std::nullopt;
  if (copies) {
    BitBuffer starts = starts_of_copies(*copies, n);
    if (!keep_first ||
        spare_first_copies(starts, *copies, least, room - copies->size() * sizeof(Copy))) {
      note_use(FastPath::repeats_from_copies);
      return starts;
    }
  }
  return RankPass(index, lcp, backend, least, keep_first).run();
}

}  // namespace sufsync::detail
