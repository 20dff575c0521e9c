#include "host/layouts/walk/builder/walk_builder.hpp"

#include "host/base/assertions.hpp"
#include "host/base/fast_paths.hpp"
#include "host/layouts/walk/builder/bwt_induce.hpp"
#include "host/layouts/walk/builder/bwt_trees.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 stretches_a_task = 16;

Packed positions_by_row(const Context& context, const Bwt& bwt, Store& store) {
  const u64 width = bwt.position_width;
  std::vector<u64> starts;
  starts.reserve(bwt.stretches.size());
  for (const Bwt::Samples& stretch : bwt.stretches) starts.push_back(stretch.count);
  BitBuffer positions(context.sorter.exclusive_scan(starts) * width);
  for_chunks(starts.size(), stretches_a_task, [&](u64 begin, u64 end) {
    BitWriter writer(positions, starts[begin] * width);
    for (const Bwt::Samples& stretch : std::span(bwt.stretches).subspan(begin, end - begin)) {
      const u64 stop = (stretch.first + stretch.count) * width;
      for (u64 bit = stretch.first * width; bit < stop; bit += max_field_width) {
        const u64 taken = min_of(max_field_width, stop - bit);
        writer.append(bwt.positions.get(bit, taken), taken);
      }
    }
  });
  return {store.keep(std::move(positions)), width};
}

Packed rows_by_position(u64 n, u64 stride, const Bwt& bwt, Store& store) {
  const u64 width = width_below(n);
  const u64 last = n == 0 ? 0 : ceil_div(n - 1, stride);
  BitBuffer rows((last + 1) * width);
  rows.put(last * width, bwt.last_row);
  for_chunks(bwt.stretches.size(), stretches_a_task, [&](u64 begin, u64 end) {
    std::vector<Keyed> samples;
    for (const Bwt::Samples& stretch : std::span(bwt.stretches).subspan(begin, end - begin)) {
      samples.clear();
      bwt.marks.for_ones(stretch.first_row / 64, ceil_div(stretch.end_row, 64), [&](u64 row) {
        if (row < stretch.first_row || row >= stretch.end_row) return;
        const u64 at = (stretch.first + samples.size()) * bwt.position_width;
        samples.push_back({bwt.positions.get(at, bwt.position_width) * width, row});
      });
      for_prefetched(
          0, samples.size(),
          [&](u64 i) {
            rows.prefetch(samples[i].key);
            rows.prefetch(samples[i].key + width);
          },
          [&](u64 i) { rows.put(samples[i].key, samples[i].value); });
    }
  });
  return {store.keep(std::move(rows)), width};
}

}  // namespace

WalkView build_walk(const Context& context, u64 code_count, WalkForm form, Arrays arrays,
                    Store& store) {
  const u64 stride = form.stride;
  RankedSyncSet set = rank_sync_set(context, sparse_sync_set(context));
  std::optional<Bwt> induced = induce_bwt(context, set, stride);
  if (induced) note_use(FastPath::induced_sorting);
  Bwt bwt = induced ? std::move(*induced) : sort_bwt(context, std::move(set), stride);
  SUFSYNC_ASSERT(bwt.marks.count() == ceil_div(context.text.size, stride));
  SUFSYNC_ASSERT(context.text.size == 0 || bwt.marks[bwt.first_row]);
  WalkView view;
  view.stride = stride;
  view.is_compact = u64{form.is_compact};
  build_trees(context, code_count, bwt, view, store);
  bwt.symbols = {};
  context.reporter.start("writing samples");
  if (arrays.isa) view.rows = rows_by_position(context.text.size, stride, bwt, store);
  bwt.marks = {};
  if (arrays.sa) view.positions = positions_by_row(context, bwt, store);
  return view;
}

}  // namespace sufsync::detail
