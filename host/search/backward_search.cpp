#include "host/search/backward_search.hpp"

#include <numeric>

#include "host/device/backends.hpp"
#include "host/search/jumps.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 entry_rank_bits = position_bits;
/// A count this large does not fit its entry, and the search then starts without the table.
constexpr u64 entry_overflow = low_mask(64 - entry_rank_bits);

/// Copies the outcome of a task to its pattern. A task without codes stands for a search that the
/// tables have ended already.
void settle(PatternSearch& pattern, const BackwardTask& task, bool jumps) {
  if (task.codes == nullptr) return;
  pattern.matched = pattern.codes.size() - min_of(task.left, pattern.codes.size());
  const bool has_ranks =
      task.begin < task.end && (!jumps || (task.left == 0 && pattern.wants_ranks));
  pattern.ranks = has_ranks ? Interval{task.begin, task.end} : Interval{};
}

u64 lead_of(const Structure& structure, const Codes& codes) {
  if (!structure.has_text() || !structure.arrays.sa || !structure.arrays.isa) return 0;
  const SearchTables& tables = structure.search_tables.value();
  const u64 distinct = tables.has_bwt != 0 ? tables.bwt.runs : structure.size();
  return 1 + static_cast<u64>(1.25 * static_cast<double>(width_of(distinct)) /
                              std::max(0.5, codes.entropy()));
}

}  // namespace

std::pair<std::vector<u32>, u64> BackwardSearch::choose_digits(u64 most_entries) const {
  std::vector<u32> common(codes_.count());
  std::iota(common.begin(), common.end(), 0);
  std::ranges::stable_sort(common, std::greater(),
                           [&](u64 code) { return codes_.frequency(code); });
  u64 best_base = 0, best_length = 0;
  double best_steps = 1, share = 0;
  for (u64 base = 1; base <= common.size() && base * base <= most_entries; ++base) {
    share += static_cast<double>(codes_.frequency(common[base - 1])) / static_cast<double>(n_);
    u64 length = 1;
    double steps = 1, chance = share;  // the chance that the tables spare a pattern this step
    for (u64 size = base * base; base > 1 && size <= most_entries; size *= base, ++length)
      steps += chance *= share;
    if (steps > best_steps)
      std::tie(best_base, best_length, best_steps) = std::tuple(base, length, steps);
  }
  common.resize(best_base);
  std::ranges::sort(common);
  return {common, best_length};
}

BackwardSearch::BackwardSearch(Steps steps, const Structure& structure, const Codes& codes,
                               u64 patterns)
    : steps_(std::move(steps)),
      structure_(structure),
      n_(structure.size()),
      lead_(lead_of(structure, codes)),
      codes_(codes) {
  const u64 most_entries = min_of(4 * patterns, min_of(n_ / 8, u64{1} << 22));
  if (most_entries < codes.count()) return;
  std::vector<u32> common;
  u64 longest = 0;
  std::tie(common, longest) = choose_digits(most_entries);
  base_ = common.size();
  digits_.assign(codes.count(), static_cast<u32>(base_));
  // As in the tables, a string that does not occur has an empty range, whose `begin` is the length
  // of its longest suffix that does.
  Array<Interval> shorter(base_);
  for (u32 digit = 0; digit < base_; ++digit) {
    digits_[common[digit]] = digit;
    shorter[digit] = codes.ranks(common[digit]);
  }
  for (u64 length = 2; length <= longest; ++length) {
    Array<u64>& table = tables_.emplace_back(shorter.size() * base_);
    Array<Interval> longer(length < longest ? table.size() : 0);
    for_chunks(shorter.size(), ceil_div(2048, base_), [&](u64 begin, u64 end) {
      std::vector<BackwardTask> tasks(end - begin);
      for (u64 digit = 0; digit < base_; ++digit) {
        for (u64 i = begin; i < end; ++i)
          tasks[i - begin] = {&common[digit], u64{shorter[i].size() != 0}, shorter[i].begin,
                              shorter[i].end};
        steps_(engine_for(Backend::automatic).routines, tasks);
        for (u64 i = begin; i < end; ++i) {
          const BackwardTask& task = tasks[i - begin];
          const Interval ranks =
              task.left != 0 ? Interval{length - 1, length - 1} : Interval{task.begin, task.end};
          table[digit * shorter.size() + i] =
              min_of(ranks.size(), entry_overflow) << entry_rank_bits | ranks.begin;
          if (length < longest) longer[digit * shorter.size() + i] = ranks;
        }
      }
    });
    shorter = std::move(longer);
  }
}

std::vector<BackwardTask> BackwardSearch::start(std::span<PatternSearch> patterns) const {
  std::vector<BackwardTask> tasks(patterns.size());
  std::vector<const u64*> entries(patterns.size());
  const auto find_entry = [&](u64 i) {
    const std::span<const u32> codes = patterns[i].codes;
    const u64 most = tables_.empty() ? 0 : min_of(codes.size(), tables_.size() + 1);
    u64 length = 0, number = 0;
    for (u64 weight = 1; length < most; ++length, weight *= base_) {
      const u64 digit = digits_[codes[codes.size() - 1 - length]];
      if (digit == base_) break;
      number += digit * weight;
    }
    entries[i] = length < 2 ? nullptr : &tables_[length - 2][number];
    tasks[i].left = codes.size() - length;
  };
  for (u64 i = 0; i < patterns.size(); ++i) find_entry(i);
  for_prefetched(
      0, patterns.size(), [&](u64 i) { prefetch_line(entries[i]); },
      [&](u64 i) {
        const std::span<const u32> codes = patterns[i].codes;
        const u64 count = entries[i] == nullptr ? entry_overflow : *entries[i] >> entry_rank_bits;
        if (count == entry_overflow) {
          const Interval ranks = codes_.ranks(codes.back());
          tasks[i] = {codes.data(), codes.size() - 1, ranks.begin, ranks.end};
          return;
        }
        const u64 first = *entries[i] & low_mask(entry_rank_bits);
        tasks[i] = count == 0 ? BackwardTask{}
                              : BackwardTask{codes.data(), tasks[i].left, first, first + count};
        if (count == 0)
          patterns[i] = {codes, patterns[i].wants_ranks, min_of(first, codes.size() - 1)};
      });
  return tasks;
}

void BackwardSearch::find(const Routines& routines, std::span<PatternSearch> patterns) const {
  std::vector<BackwardTask> tasks = start(patterns);
  const auto is_long = [&](const PatternSearch& one) {
    return one.room != 0 || one.codes.size() >= lead_ + structure_.steps_a_jump();
  };
  if (lead_ != 0 && std::ranges::any_of(patterns, is_long)) {
    search_by_jumps(structure_, *this, routines, lead_, patterns, tasks);
  } else {
    steps_(routines, tasks);
  }
  for (u64 i = 0; i < tasks.size(); ++i)
    settle(patterns[i], tasks[i], lead_ != 0 && is_long(patterns[i]));
}

}  // namespace sufsync::detail
