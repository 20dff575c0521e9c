#include "host/search/backward_search.hpp"

#include <numeric>

#include "host/device/backends.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 entry_rank_bits = position_bits;
/// A count this large does not fit its entry, and the search then starts without the table.
constexpr u64 entry_overflow = low_mask(64 - entry_rank_bits);
constexpr u64 no_entry = entry_overflow << entry_rank_bits;
constexpr u32 uncommon = ~u32{0};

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
      jumps_(structure, codes),
      codes_(codes) {
  const u64 most_entries = min_of(4 * min_of(patterns, searches_for_largest_table), n_ / 8);
  if (most_entries < codes.count()) return;
  std::vector<u32> common;
  u64 longest = 0;
  std::tie(common, longest) = choose_digits(most_entries);
  const u64 base = common.size();
  weights_.assign(longest * codes.count(), uncommon);
  // As in the tables, a string that does not occur has an empty range, whose `begin` is the length
  // of its longest suffix that does.
  Array<Interval> shorter(base);
  for (u32 digit = 0; digit < base; ++digit) {
    for (u64 distance = 0, weight = digit; distance < longest; ++distance, weight *= base)
      weights_[distance * codes.count() + common[digit]] = static_cast<u32>(weight);
    shorter[digit] = codes.ranks(common[digit]);
  }
  for (u64 length = 2; length <= longest; ++length) {
    Array<u64>& table = tables_.emplace_back(shorter.size() * base);
    Array<Interval> longer(length < longest ? table.size() : 0);
    for_chunks(shorter.size(), ceil_div(2048, base), [&](u64 begin, u64 end) {
      std::vector<BackwardTask> tasks(end - begin);
      for (u64 digit = 0; digit < base; ++digit) {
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
  std::array<const u64*, 2 * lookahead> entries;
  const u64 longest = tables_.empty() ? 0 : tables_.size() + 1, code_count = codes_.count();
  const auto find_entry = [&](u64 i) {
    const u32* const first = patterns[i].codes.data();
    const u64 size = patterns[i].codes.size();
    const u32* next = first + size;
    u64 number = 0;
    for (const u32 *row = weights_.data(), *stop = next - min_of(size, longest);
         next != stop && row[next[-1]] != uncommon; row += code_count)
      number += row[*--next];
    tasks[i].left = static_cast<u64>(next - first);
    const u64 length = size - tasks[i].left;
    prefetch_line(entries[i % entries.size()] =
                      length < 2 ? &no_entry : &tables_[length - 2][number]);
  };
  for_prefetched(0, patterns.size(), find_entry, [&](u64 i) {
    const std::span<const u32> codes = patterns[i].codes;
    const u64 entry = *entries[i % entries.size()];
    const u64 count = entry >> entry_rank_bits, first = entry & low_mask(entry_rank_bits);
    if (const PatternSearch& known = patterns[i]; known.matched != 0) {
      tasks[i] = {codes.data(), codes.size() - known.matched, known.ranks.begin, known.ranks.end};
    } else if (count != 0 && count != entry_overflow) {
      tasks[i] = {codes.data(), tasks[i].left, first, first + count};
    } else if (count == 0 && patterns[i].want != Want::longest) {
      tasks[i] = {};
      patterns[i].matched = min_of(first, codes.size() - 1);
    } else {
      const Interval ranks = codes_.ranks(codes.back());
      tasks[i] = {codes.data(), codes.size() - 1, ranks.begin, ranks.end};
    }
  });
  return tasks;
}

void BackwardSearch::find(const Routines& routines, std::span<PatternSearch> patterns) const {
  std::vector<BackwardTask> tasks = start(patterns);
  const auto is_long = [least = jumps_.lead + structure_.steps_a_jump()](const PatternSearch& one) {
    return one.codes.size() >= least;
  };
  if (jumps_.lead != 0 && std::ranges::any_of(patterns, is_long)) {
    search_by_jumps(structure_, steps_, routines, jumps_, patterns, tasks);
  } else {
    steps_(routines, tasks);
  }
  for (u64 i = 0; i < tasks.size(); ++i) {
    if (tasks[i].codes == nullptr) continue;
    patterns[i].matched = patterns[i].codes.size() - tasks[i].left;
    patterns[i].ranks = {tasks[i].begin, tasks[i].end};
  }
}

}  // namespace sufsync::detail
