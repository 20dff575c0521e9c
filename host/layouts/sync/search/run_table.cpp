#include "host/layouts/sync/search/run_table.hpp"

#include "host/device/backends.hpp"

namespace sufsync::detail {
namespace {

using RunOfRanks = RunTable::Run;

constexpr u64 few_runs = 3;

/// Ranks that start with one code, and the `next` of the first and the last.
struct RankRange {
  u64 first, last;
  u64 first_next = npos, last_next = npos;
};

/// Cut where pieces and codes end, and after the last suffix, which has no next.
std::vector<RankRange> cut_ranks(const PieceMap& pieces, const Codes& codes, u64 last_suffix,
                                 u64 begin, u64 end) {
  std::vector<RankRange> ranges;
  u64 at = begin;
  u64 code = codes.code_at_rank(begin);
  const auto cut_at = [&](u64 stop) {
    while (at < min_of(stop, end)) {
      while (code + 1 < codes.count() && codes.first_rank(code + 1) <= at) ++code;
      const u64 next = at == last_suffix
                           ? at + 1
                           : std::clamp(codes.first_rank(code + 1), at + 1, min_of(stop, end));
      ranges.push_back({std::exchange(at, next), next - 1});
    }
  };
  for (u64 bucket = begin >> pieces.bucket_shift; bucket << pieces.bucket_shift < end; ++bucket) {
    const u64 first = pieces.firsts.get(bucket);
    const u64 stop = std::min({pieces.firsts.get(bucket + 1), first + 256, pieces.lows.size});
    for (u64 piece = first; piece < stop; ++piece)
      cut_at((bucket << pieces.bucket_shift) + pieces.lows.data[piece] + 1);
  }
  cut_at(end);
  return ranges;
}

/// A range whose ends are as far apart as their nexts is one run. Any other is halved. It stops
/// when the ranges that it has tried use up `budget`.
std::vector<RunOfRanks> find_runs(const SyncStructure& index, std::vector<RankRange> ranges,
                                  std::atomic<std::int64_t>& budget) {
  const Routines& routines = engine_for(Backend::automatic).routines;
  const u64 n = index.size();
  std::vector<RunOfRanks> runs;
  std::vector<u64> positions, nexts;
  while (!ranges.empty() && (budget -= static_cast<std::int64_t>(ranges.size())) >= 0) {
    positions.clear();
    for (const RankRange& range : ranges) {
      if (range.first_next == npos) positions.push_back(range.first);
      if (range.last_next == npos && range.last != range.first) positions.push_back(range.last);
    }
    index.answer(routines, Query::sa, {}, positions, positions.data());
    nexts.resize(positions.size());
    std::ranges::transform(positions, nexts.begin(),
                           [&](u64 position) { return min_of(position + 1, n - 1); });
    index.answer(routines, Query::isa, {}, nexts, nexts.data());
    u64 used = 0;
    const auto take = [&] {
      return positions[used++] >= n - 1 ? n : min_of(nexts[used - 1], n - 1);
    };
    const auto sorted = static_cast<std::ptrdiff_t>(runs.size());
    for (RankRange range : std::exchange(ranges, {})) {
      if (range.first_next == npos) range.first_next = take();
      if (range.last_next == npos && range.last != range.first) range.last_next = take();
      if (range.last == range.first ||
          range.last_next - range.first_next == range.last - range.first) {
        runs.push_back({range.first, range.first_next});
        continue;
      }
      const u64 middle = (range.first + range.last + 1) / 2;
      ranges.push_back({range.first, middle - 1, range.first_next, npos});
      ranges.push_back(
          {middle, range.last, middle == range.last ? range.last_next : npos, range.last_next});
    }
    std::ranges::inplace_merge(runs, runs.begin() + sorted, {},
                               [](const RunOfRanks& run) { return u64{run.rank}; });
  }
  return runs;
}

}  // namespace

bool RunTable::pays(const PieceMap& pieces, u64 patterns) {
  constexpr u64 pieces_a_pattern = 16;
  return !pieces.has_marks() && patterns >= 64 + pieces.lows.size / pieces_a_pattern &&
         pieces.lows.size >> 28 == 0;
}

RunTable::Parts RunTable::find(const SyncStructure& index, const PieceMap& pieces,
                               const Codes& codes) {
  const u64 n = index.size();
  if (n == 0 || codes.count() >> 24 != 0) return {};
  const u64 last_suffix =
      index.answer_one(engine_for(Backend::automatic).routines, Query::isa, n - 1);
  std::atomic<std::int64_t> budget =
      static_cast<std::int64_t>(4 * pieces.lows.size + codes.count() + 64);
  const u64 grain = ceil_div(n, pieces.lows.size / 4096 + 1);
  auto parts = map_chunks(n, grain, [&](u64 begin, u64 end) {
    std::vector<Run> runs =
        find_runs(index, cut_ranks(pieces, codes, last_suffix, begin, end), budget);
    const auto goes_on = [&](const Run& run, const Run& later) {
      return later.next - run.next == later.rank - run.rank && later.next != n &&
             codes.code_at_rank(run.rank) == codes.code_at_rank(later.rank);
    };
    return std::vector<Run>(runs.begin(), std::unique(runs.begin(), runs.end(), goes_on));
  });
  if (budget < 0) parts.clear();
  return parts;
}

RunTable::RunTable(Parts parts, const Codes& codes, u64 n) : n_(n), letters_(codes.count()) {
  u64 total = 2 * codes.count() + few_runs + 1;
  for (const auto& part : parts) total += part.size();
  runs_ = Array<Run>(total);
  u64 used = 0, cells = 0, part = 0, at = 0;
  for (u64 code = 0; code < codes.count(); ++code) {
    const u64 first = used++;
    const u64 end = codes.first_rank(code + 1);
    for (; part < parts.size(); parts[part++] = {}, at = 0) {
      for (; at < parts[part].size() && parts[part][at].rank < end; ++at) {
        if (parts[part][at].next != n) runs_[used++] = parts[part][at];
      }
      if (at < parts[part].size()) break;
    }
    runs_[used] = {end, 0};
    runs_[first] = {runs_[first + 1].rank, 0};
    const u64 shift = floor_log2(n / (used - first));
    letters_[code] = {cells, shift, first, used++};
    cells += (n >> shift) + 2;
  }
  cells_ = Array<u32>(cells);
  for_chunks(letters_.size(), ceil_div(letters_.size(), 256), [&](u64 begin, u64 end) {
    for (const Letter& letter : std::span(letters_).subspan(begin, end - begin)) {
      for (u64 cell = 0, run = letter.first_run; cell < (n >> letter.shift) + 2; ++cell) {
        while (run + 1 < letter.end_run && runs_[run + 1].next < cell << letter.shift) ++run;
        cells_[letter.first_cell + cell] = static_cast<u32>(run);
      }
    }
  });
}

SUFSYNC_HOST_INLINE u64 RunTable::step(const u32* cell, u64 rank) const {
  const Run* run = &runs_[cell[0]];
  const u64 count = cell[1] - cell[0];
  const auto is_passed = [&](u64 i) { return run[i + 1].next <= rank; };
  if (count <= few_runs) {  // as nearly always, so that no branch is mispredicted
    u64 passed = 0;
#pragma GCC unroll 4
    for (u64 i = 0; i < few_runs; ++i) passed += u64{i < count} & u64{is_passed(i)};
    run += passed;
  } else {
    run += partition_point(count, is_passed);
  }
  return min_of(run[0].rank + (rank - run[0].next), run[1].rank);
}

void RunTable::search(std::span<BackwardTask> tasks) const {
  std::vector<BackwardTask*> live;
  for (BackwardTask& task : tasks) {
    if (task.left != 0) live.push_back(&task);
  }
  // Each kind of prefetch has a loop of its own, in which their misses of the TLB overlap.
  constexpr u64 group = 32;
  std::array<std::array<const u32*, 2 * group>, 4> cells;
  for (u64 kept = 0; !live.empty(); live.resize(std::exchange(kept, 0))) {
    const auto size_of = [&](u64 number) { return min_of(group, live.size() - number * group); };
    const auto find_cells = [&](u64 number) {
      const u32** to = cells[number % 4].data();
      for (const BackwardTask* task : std::span(live).subspan(number * group, size_of(number))) {
        const Letter& letter = letters_[task->codes[task->left - 1]];
        *to++ = &cells_[letter.first_cell + (task->begin >> letter.shift)];
        *to++ = &cells_[letter.first_cell + (task->end >> letter.shift)];
      }
      for (const u32* cell : std::span(cells[number % 4].data(), to)) prefetch_line(cell);
    };
    const auto find_runs = [&](u64 number) {
      for (u64 i = 0; i < size_of(number); ++i) {
        prefetch_line(&runs_[cells[number % 4][2 * i][0]]);
        prefetch_line(&runs_[cells[number % 4][2 * i + 1][0]] + few_runs + 1);
      }
    };
    run_pipeline<true>(ceil_div(live.size(), group), 1, find_cells, find_runs, [&](u64 number) {
      for (u64 i = 0; i < size_of(number); ++i) {
        BackwardTask* task = live[number * group + i];
        const u64 begin = step(cells[number % 4][2 * i], task->begin);
        const u64 end = step(cells[number % 4][2 * i + 1], task->end);
        if (begin >= end || end > n_) continue;
        *task = {task->codes, task->left - 1, begin, end};
        if (task->left != 0) live[kept++] = task;
      }
    });
  }
}

}  // namespace sufsync::detail
