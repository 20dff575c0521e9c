#include "host/layouts/sync/search/bwt_run_table.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 few_runs = 3;

}  // namespace

bool BwtRunTable::pays(const PieceMap& pieces, u64 patterns) {
  constexpr u64 pieces_a_pattern = 16;
  return !pieces.has_end_bits() && patterns >= 64 + pieces.pieces() / pieces_a_pattern &&
         pieces.pieces() >> 28 == 0;
}

BwtRunTable::BwtRunTable(BwtRuns parts, const Codes& codes, u64 n)
    : n_(n), letters_(codes.count()) {
  u64 total = 2 * codes.count() + few_runs + 1;
  for (const auto& part : parts) total += part.size();
  runs_ = Array<BwtRun>(total);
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

SUFSYNC_HOST_INLINE u64 BwtRunTable::step(const u32* cell, u64 rank) const {
  const BwtRun* run = &runs_[cell[0]];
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

void BwtRunTable::search(std::span<BackwardTask> tasks) const {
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
