#include "host/queries/hits.hpp"

#include <numeric>

#include "host/device/backends.hpp"
#include "host/queries/query.hpp"
#include "host/sort/position_sort.hpp"

namespace sufsync::detail {
namespace {

/// Consecutive ranks, and where their positions go.
struct RankRun {
  u64 first;
  std::span<u64> to;
};

/// In the sync layout, consecutive ranks of one group are consecutive entries of one list. So a run
/// of ranks costs one query for each group that it meets, and not one for each rank.
class ListReader {
 public:
  explicit ListReader(const IndexData& index) : index_(index), view_(index.view.sync) {}

  void read(std::span<const RankRun> runs, Backend backend) {
    for_prefetched(
        0, runs.size(), [&](u64 i) { view_.group_ends.fetch<OneLane>(runs[i].first); },
        [&](u64 i) { cut(runs[i]); });
    for_prefetched(
        0, pieces_.size(),
        [&](u64 i) { view_.groups.bytes.prefetch<OneLane>(pieces_[i].state.at); },
        [&](u64 i) { pieces_[i].entry = Kernel::read_group(view_, pieces_[i].state); });
    for_prefetched(
        0, pieces_.size(), [&](u64 i) { prefetch(pieces_[i]); }, [&](u64 i) { copy(pieces_[i]); });

    // Periodic ranks have no list.
    answer<u64>(index_, Query::sa, periodic_, periodic_, {0, backend});
    const u64* next = periodic_.data();
    for (const Piece& piece : pieces_) {
      if (piece.state.aside == 0) continue;
      std::copy_n(next, piece.to.size(), piece.to.data());
      next += piece.to.size();
    }
  }

 private:
  using Kernel = SyncSa<OneLane>;
  /// The part of a run that lies in one group, or in one periodic segment.
  struct Piece {
    Kernel::State state;
    std::span<u64> to;
    u64 entry;  // of the lists, for its first rank
  };

  void cut(RankRun run) {
    while (!run.to.empty()) {
      const Cursor<OneLane> at = view_.group_ends.fetch<OneLane>(run.first);
      const u64 size = min_of(view_.group_ends.through_next(at), run.to.size());
      Piece& piece = pieces_.emplace_back();
      piece.state.query = run.first;
      piece.state.at = view_.groups.seek<OneLane>(view_.group_ends.rank<OneLane>(at));
      piece.to = run.to.first(size);
      run = {run.first + size, run.to.subspan(size)};
    }
  }

  void prefetch(const Piece& piece) const {
    for (u64 i = 0; i < piece.to.size(); i += 16) view_.lists.fetch<OneLane>(piece.entry + i, 1);
    view_.lists.fetch<OneLane>(piece.entry + piece.to.size(), 1);
  }

  void copy(const Piece& piece) {
    const Packed lists = view_.lists;
    const u64 delta = piece.state.answer;
    if (u64 entry = piece.entry; piece.state.aside == 0) {
      for (u64& position : piece.to) position = lists.get(entry++) - delta;
    } else {
      for (u64 i = 0; i < piece.to.size(); ++i) periodic_.push_back(piece.state.query + i);
    }
  }

  const IndexData& index_;
  const SyncView& view_;
  std::vector<Piece> pieces_;
  std::vector<u64> periodic_;
};

}  // namespace

void find_hits(const IndexData& index, Backend backend, std::span<const Interval> ranges,
               std::span<const u64> starts, std::span<u64> positions) {
  const Engine engine = engine_for(backend);
  const auto own = [&](u64 i) { return positions.subspan(starts[i], starts[i + 1] - starts[i]); };
  if (index.view.is_walk() || index.view.sync.has_wavelet != 0 || engine.device != nullptr) {
    for (u64 i = 0; i < ranges.size(); ++i)
      std::iota(own(i).begin(), own(i).end(), ranges[i].begin);
    answer<u64>(index, Query::sa, positions, positions, {0, backend});
  } else {
    for_chunks(positions.size(), u64{1} << 14, [&](u64 begin, u64 end) {
      std::vector<RankRun> runs;
      auto i = static_cast<u64>(std::ranges::upper_bound(starts, begin) - starts.begin()) - 1;
      for (; starts[i] < end; ++i) {
        const u64 from = std::max(begin, starts[i]);
        runs.push_back({ranges[i].begin + from - starts[i],
                        positions.subspan(from, min_of(end, starts[i + 1]) - from)});
      }
      ListReader(index).read(runs, backend);
    });
  }
  for_chunks(ranges.size(), 256, [&](u64 begin, u64 end) {
    PositionSorter sorter(engine.routines);
    for (u64 i = begin; i < end; ++i) sorter.sort(own(i));
  });
}

}  // namespace sufsync::detail
