#include "host/layouts/walk/walk_structure.hpp"

#include "host/base/fast_paths.hpp"
#include "host/layouts/walk/batches.hpp"

namespace sufsync::detail {
namespace {

const WalkRoutines& walk_routines(const Routines& routines, Query query) {
  return query == Query::sa ? routines.walk_sa : routines.walk_isa;
}

/// Returns the table that SearchRoutines::flat_search takes. It is empty if that search does not
/// apply, or is not worth its table.
std::vector<u64> leaves_of(const WalkView& view, const Codes& codes, u64 searches) {
  const u64 full_blocks = (view.last + 1) >> block_shift;
  if (view.tiers != 1 || view.is_compact != 0 || view.nodes.size > view.lines.size / 16 ||
      codes.count() > view.letters ||
      view.lines.size < ceil_div(view.last + 1, unit_digits) * WalkView::line_bytes ||
      full_blocks * view.letters > 8 * searches)
    return {};
  std::vector<u64> leaves((full_blocks + 1) * view.letters, npos);
  for (u64 i = 0; i < full_blocks * view.letters; ++i) {
    const u64 path = view.paths.get(i);
    const u64 digit = path >> 1 & 3;
    const u64 entry = load_word(
        view.roots.data + view.roots.clamp<OneLane>(i / view.letters * WalkView::entries_bytes) +
        8 * digit);
    if (path % 2 == 0 && entry + 2 * block_digits <= view.last) leaves[i] = entry << 2 | digit;
  }
  return leaves;
}

}  // namespace

std::unique_ptr<Structure> blank_walk(const Contents& contents) {
  return std::make_unique<WalkStructure>(contents.n, WalkView{});
}

const char* WalkStructure::unbacked_field() const {
  if (size() > 8 * view_.lines.size) return "n";
  return view_.last + 1 != std::max<u64>(size(), 1) ? "last" : nullptr;
}

void WalkStructure::describe(Info& info) const {
  info.layout = Layout::walk;
  info.stride = static_cast<unsigned>(view_.stride);
}

u64 WalkStructure::answer_one(const Routines& routines, Query query, u64 value) const {
  return walk_routines(routines, query).one(view_, value);
}

void WalkStructure::answer(const Routines& routines, Query query, Regrouping regrouping,
                           std::span<const u64> queries, u64* answers) const {
  answer_walk(view_, walk_routines(routines, query), regrouping, queries, answers);
}

void WalkStructure::answer(const Routines& routines, Query query, Regrouping regrouping,
                           std::span<const u32> queries, u32* answers) const {
  answer_walk(view_, walk_routines(routines, query), regrouping, queries, answers);
}

DeviceCall WalkStructure::device_call(Query query) const {
  return {query == Query::sa ? DeviceKernel::walk_sa : DeviceKernel::walk_isa, &view_};
}

Steps WalkStructure::steps(const Codes& codes, u64 searches) const {
  return [this, &codes, leaves = leaves_of(view_, codes, searches)](const Routines& routines,
                                                                    std::span<BackwardTask> tasks) {
    if (!leaves.empty()) {
      note_use(FastPath::flat_search);
      return routines.search->flat_search(view_, leaves.data(), tasks.data(), tasks.size());
    }
    // Few tasks would not fill the lanes, and short ones have few steps left once they have one
    // row.
    constexpr u64 least_tasks = 32, least_mean_steps = 16;
    u64 steps = 0;
    for (const BackwardTask& task : tasks) steps += task.left;
    const bool takes_lf =
        arrays.isa && tasks.size() >= least_tasks && steps >= least_mean_steps * tasks.size();
    routines.search->walk_search(view_, tasks.data(), tasks.size(), takes_lf);
    for (u64 at = 0; takes_lf && at < tasks.size(); at += walk_tile)
      step_single_rows(routines, codes, tasks.subspan(at, min_of(walk_tile, tasks.size() - at)));
  };
}

/// A step from one row is LF, which is vectorized. It holds if the row that it leads to starts with
/// the pattern's symbol. Nothing comes before position 0.
void WalkStructure::step_single_rows(const Routines& routines, const Codes& codes,
                                     std::span<BackwardTask> tasks) const {
  const u64 row_bits = width_of(view_.last), first_row = view_.rows.get(0);
  std::array<BackwardTask*, walk_tile> open;
  std::array<u64, walk_tile> rows{};
  std::array<u64, walk_tile + widest_lanes> live{}, unfinished;
  const WalkRound round{1, row_bits, row_bits + 1, rows.data()};
  u64 count = 0;
  const auto go_on = [&](BackwardTask& task) {
    open[count] = &task;
    live[count] = round.live(count, 1, task.begin & low_mask(row_bits));
    count += u64{task.left != 0 && task.begin != first_row};
  };
  for (BackwardTask& task : tasks) {
    if (task.end - task.begin == 1) go_on(task);
  }
  while (count != 0) {
    note_use(FastPath::lf_of_one_row);
    routines.walk_isa.round(view_, round, live.data(), count, unfinished.data());
    for (u64 i = 0, taken = std::exchange(count, 0); i < taken; ++i) {
      BackwardTask& task = *open[i];
      if (!codes.starts_with(rows[i], task.codes[task.left - 1])) continue;
      go_on(task = {task.codes, task.left - 1, rows[i], rows[i] + 1});
    }
  }
}

/// Each excerpt is cut after its sampled positions, whose rows ISA has with no step. So the chains
/// of LF are short, and even a few excerpts have many misses that overlap.
void WalkStructure::read_text(const Routines& routines, const Codes& codes,
                              std::span<const Excerpt> excerpts) const {
  std::array<Excerpt, walk_tile> parts;
  u64 count = 0;
  for (auto [begin, rest] : excerpts) {
    u64 size = view_.stride;  // One that is no longer than this stays whole.
    if (rest.size() > size) size = ceil_div(begin, size) * size + 1 - begin;
    for (; !rest.empty(); size = view_.stride) {
      if (count == parts.size())
        read_by_lf(routines, codes, {parts.data(), std::exchange(count, 0)});
      size = min_of(size, rest.size());
      parts[count++] = {begin, rest.first(size)};
      begin += size;
      rest = rest.subspan(size);
    }
  }
  read_by_lf(routines, codes, {parts.data(), count});
}

/// The symbol at j is the first of the suffix of rank ISA(j). ISA is asked for the last position of
/// each part, and LF gives the rest, from right to left.
void WalkStructure::read_by_lf(const Routines& routines, const Codes& codes,
                               std::span<Excerpt> parts) const {
  std::array<u64, walk_tile> rows;  // by part
  for (u64 i = 0; i < parts.size(); ++i) rows[i] = parts[i].begin + parts[i].codes.size() - 1;
  answer_walk<u64>(view_, routines.walk_isa, {}, {rows.data(), parts.size()}, rows.data());

  // An ISA query with one step left is one LF, and its answer goes back to `rows`.
  const u64 row_bits = width_of(view_.last);
  const WalkRound round{1, row_bits, row_bits + 1, rows.data()};
  std::array<u64, walk_tile + widest_lanes> live, unfinished;
  for (u64 count = parts.size(); count != 0;) {
    for (u64 i = 0, taken = std::exchange(count, 0); i < taken; ++i) {
      const std::span<u32> unread = parts[i].codes;
      unread.back() = static_cast<u32>(codes.code_at_rank(rows[i]));
      parts[count].codes = unread.first(unread.size() - 1);
      live[count] = round.live(count, 1, rows[i] & low_mask(row_bits));
      count += u64{unread.size() > 1};
    }
    std::fill_n(&live[count], widest_lanes, 0);
    routines.walk_isa.round(view_, round, live.data(), count, unfinished.data());
  }
}

}  // namespace sufsync::detail
