#include "host/layouts/groups/group_structure.hpp"

#include <numeric>

#include "host/layouts/groups/list_reader.hpp"
#include "host/layouts/sync/batches.hpp"

namespace sufsync::detail {
namespace {

const SyncRoutines<GroupView>& group_routines(const Routines& routines, const GroupView& view,
                                              Query query) {
  if (view.has_wavelet != 0) return query == Query::sa ? routines.wavelet_sa : routines.wavelet_isa;
  return query == Query::sa ? routines.list_sa : routines.list_isa;
}

/// In format version 1, the slots of a phrase lie side by side, and name the groups of its
/// positions. This reads them up to the first periodic run, and leaves the rest in `range`.
void read_slots(const GroupView& view, Consecutive& range) {
  while (range.count != 0) {
    const Cursor<OneLane> at = view.phrase_ends.fetch<OneLane>(range.first);
    const u64 record = view.phrase_ends.rank<OneLane>(at) * view.record_width();
    const u64 head = view.phrases.read<OneLane>(view.phrases.seek<OneLane>(record));
    if ((head >> view.slot_index_width & GroupView::periodic_width) == GroupView::periodic_width)
      return;
    const u64 slot = (head - range.first) & low_mask(view.slot_index_width);
    const u64 size = min_of(view.phrase_ends.through_next(at), range.count);
    for (u64 i = 0; i < size; ++i)
      range.answers[i] = view.slots.get(slot - i) & low_mask(view.rank_width);
    range = {range.first + size, range.count - size, range.answers + size};
  }
}

}  // namespace

const char* GroupStructure::unbacked_field() const {
  return size() > 8 * std::max(view_.group_ends.words.size, view_.phrase_ends.words.size) ? "n"
                                                                                          : nullptr;
}

void GroupStructure::describe(Info& info) const {
  info.layout = Layout::sync;
  info.prefix = view_.has_wavelet != 0 ? PrefixStructure::wavelet : PrefixStructure::direct;
  info.tau = static_cast<unsigned>(view_.tau);
  info.levels = 1;
}

u64 GroupStructure::answer_one(const Routines& routines, Query query, u64 value) const {
  return group_routines(routines, view_, query).one(view_, value);
}

void GroupStructure::answer(const Routines& routines, Query query, Regrouping regrouping,
                            std::span<const u64> queries, u64* answers) const {
  answer_sync(view_, size(), group_routines(routines, view_, query), regrouping, queries, answers);
}

void GroupStructure::answer(const Routines& routines, Query query, Regrouping regrouping,
                            std::span<const u32> queries, u32* answers) const {
  answer_sync(view_, size(), group_routines(routines, view_, query), regrouping, queries, answers);
}

DeviceCall GroupStructure::device_call(Query query) const {
  if (view_.has_wavelet != 0)
    return {query == Query::sa ? DeviceKernel::wavelet_sa : DeviceKernel::wavelet_isa, &view_};
  return {query == Query::sa ? DeviceKernel::list_sa : DeviceKernel::list_isa, &view_};
}

void GroupStructure::answer_ranges(const Routines& routines, Query /*query*/,
                                   std::span<const Consecutive> ranges) const {
  ListReader(view_).read(ranges, routines);
}

void GroupStructure::read_first_symbols(const Routines& routines,
                                        std::span<const Consecutive> ranges) const {
  std::vector<Consecutive> rests(ranges.begin(), ranges.end());
  std::vector<u64> asked(ranges.size());
  if (view_.has_wavelet == 0) {
    // One query for each range brings its first record and slot to the cache.
    std::ranges::transform(ranges, asked.begin(), &Consecutive::first);
    answer(routines, Query::isa, {}, asked, asked.data());
    for (Consecutive& rest : rests) read_slots(view_, rest);
  }
  asked.clear();
  for (const Consecutive& rest : rests) {
    for (u64 i = 0; i < rest.count; ++i) asked.push_back(rest.first + i);
  }
  answer(routines, Query::isa, {}, asked, asked.data());
  for (const u64* next = asked.data(); const Consecutive& rest : rests) {
    std::copy_n(next, rest.count, rest.answers);
    next += rest.count;
  }
}

void GroupStructure::find_alike(std::span<const u64> ranks, Interval* alike) const {
  for_prefetched(
      0, ranks.size(), [&](u64 i) { view_.group_ends.fetch<OneLane>(ranks[i]); },
      [&](u64 i) { alike[i] = between_ones(view_.group_ends, ranks[i]); });
}

}  // namespace sufsync::detail
