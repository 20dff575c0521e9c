#include "host/sync_set/periodic_builder.hpp"

#include <array>

#include "host/bits/bit_vector_builder.hpp"
#include "host/bits/staircase.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 task_size = 256;

}  // namespace

PeriodicBuilder::PeriodicBuilder(const Context& context, u64 tau, std::vector<PeriodicRun> runs)
    : n_(context.text.size), tau_(tau), runs_(std::move(runs)) {
  find_families();
  std::vector<u64> first_member(families_.size());
  for_each_index(families_.size(), [&](u64 number) {
    Family& family = families_[number];
    for (u64 run = family.first_run; run < family.end_run; ++run) {
      family.bands = std::max(family.bands, bands_of(runs_[run]));
      first_member[number] += bands_of(runs_[run]);
    }
  });
  u64 bands = 0;
  u64 segments = 0;
  u64 members = 0;
  for (u64 number = 0; number < families_.size(); ++number) {
    Family& family = families_[number];
    family.first_band = std::exchange(bands, bands + family.bands);
    family.first_segment =
        std::exchange(segments, segments + family.bands * runs_[family.first_run].period);
    members += std::exchange(first_member[number], members);
  }
  // Each segment also takes an entry of the finished table, and at most one group.
  context.memory.add(segments * 160 + members * 20 + families_.size() * 2 * sizeof(Family));
  bands_.resize(bands);
  members_ = Array<U40>(members);
  segments_ = Array<Segment>(segments);
  for_each_index(families_.size(), [&](u64 family) { fill_bands(family, first_member[family]); });
  find_groups();
}

double PeriodicBuilder::bits_for(double n, double runs, double periodic, Arrays arrays) {
  constexpr double bits_a_position = 2.2;
  constexpr double bands_a_run = 4;
  const auto width = [](double most) {
    return static_cast<double>(width_of(static_cast<u64>(most)));
  };
  const double members = arrays.sa ? bands_a_run * width(n) : 0;
  const double columns =
      arrays.isa ? double{PeriodicView::run_fields} * width(n) + bands_a_run * width(runs) : 0;
  return periodic * bits_a_position + runs * (members + columns);
}

u64 PeriodicBuilder::bands_of(const PeriodicRun& run) const {
  return width_of((run.anchor(tau_) - run.begin) / run.period + 1);
}

/// Counts the rows of this band and phase that the run has a one in.
u64 PeriodicBuilder::height(const PeriodicRun& run, u64 band, u64 phase) const {
  const u64 anchor = run.anchor(tau_);
  if (phase > anchor - run.begin) return 0;
  // Only the very first row can be too near the run's end to be periodic.
  if (band == 0) return anchor - phase < run.stop(tau_) ? 1 : 0;
  const u64 rows = (anchor - run.begin - phase) / run.period + 1;
  const u64 before = low_mask(band);
  return rows <= before ? 0 : min_of(rows - before, before + 1);
}

std::span<const U40> PeriodicBuilder::members_of(const Band& band) const {
  return members_.span().subspan(band.first_member, band.columns);
}

void PeriodicBuilder::find_families() {
  families_ = collect_chunks(runs_.size(), 16 * task_size, [&](u64 begin, u64 end) {
    std::vector<Family> found;
    for (u64 i = begin; i < end; ++i) {
      if (i == 0 || runs_[i].rises != runs_[i - 1].rises ||
          runs_[i].root_name != runs_[i - 1].root_name) {
        found.push_back({i, runs_.size(), 0, 0, 0});
      }
    }
    return found;
  });
  for (u64 i = 1; i < families_.size(); ++i) families_[i - 1].end_run = families_[i].first_run;
}

void PeriodicBuilder::fill_bands(u64 number, u64 first_member) {
  const Family& family = families_[number];
  const u64 period = runs_[family.first_run].period;
  for (u64 band = 0, next = first_member; band < family.bands; ++band) {
    const u64 first = next;
    if (band == 0) {
      for (u64 run = family.first_run; run < family.end_run; ++run) members_[next++] = run;
    } else {
      for (const u64 run : members_of(bands_[family.first_band + band - 1])) {
        if (bands_of(runs_[run]) > band) members_[next++] = run;
      }
    }
    bands_[family.first_band + band] = {number, first, next - first};
  }
  const u64 columns = family.end_run - family.first_run;
  for_chunks(family.bands * period, ceil_div(64 * task_size, columns), [&](u64 begin, u64 end) {
    for (u64 i = begin; i < end; ++i) {
      const u64 band = i / period;
      const u64 phase = i % period;
      Segment segment{family.first_band + band, 0, 0, 0, 0};
      for (const u64 run : members_of(bands_[segment.band])) {
        const u64 rows = height(runs_[run], band, phase);
        segment.size = segment.size + rows;
        if (rows <= segment.rows) continue;
        segment.rows = rows;
        segment.member = runs_[run].anchor(tau_) - low_mask(band) * period - phase;
      }
      segments_[family.first_segment + i] = segment;
    }
  });
}

void PeriodicBuilder::find_groups() {
  const auto shares_root_with_next = [&](u64 family) {
    return family + 1 < families_.size() && runs_[families_[family].first_run].root_name ==
                                                runs_[families_[family + 1].first_run].root_name;
  };
  groups_ = collect_chunks(families_.size(), task_size, [&](u64 begin, u64 end) {
    std::vector<Group> found;
    for (u64 family = begin; family < end; ++family) {
      if (family != 0 && shares_root_with_next(family - 1)) continue;
      const u16 families = shares_root_with_next(family) ? 2 : 1;
      for (u16 phase = 0; phase < runs_[families_[family].first_run].period; ++phase) {
        Group group{0, 0, family, phase, families};
        for_segments(group, [&](u64 segment, u64 size) {
          group.member = segments_[segment].member;
          group.size = group.size + size;
        });
        if (group.size != 0) found.push_back(group);
      }
    }
    return found;
  });
}

void PeriodicBuilder::place(const Group& group, u64 first_rank) {
  for_segments(group, [&](u64 segment, u64 size) {
    segments_[segment].first_rank = std::exchange(first_rank, first_rank + size);
  });
}

PeriodicView PeriodicBuilder::finish(const Sorter& sorter, Arrays arrays, Store& store) const {
  const u64 count = segments_.size();
  Array<u64> first_bit(count);
  Array<u64> first_one(count);
  for_chunks(count, 64 * task_size, [&](u64 begin, u64 end) {
    for (u64 i = begin; i < end; ++i) {
      first_bit[i] = segments_[i].rows * bands_[segments_[i].band].columns;
      first_one[i] = segments_[i].size;
    }
  });
  BitBuffer bits(sorter.exclusive_scan(first_bit.span()));
  sorter.exclusive_scan(first_one.span());

  using P = PeriodicView;
  const u64 width = width_of(std::max(n_, bits.size()));
  BitBuffer fields(count * P::segment_fields * width);
  for_chunks(count, ceil_div(count, 4 * task_size), [&](u64 begin, u64 end) {
    BitWriter writer(fields, begin * P::segment_fields * width);
    std::vector<u64> heights;
    for (u64 i = begin; i < end; ++i) {
      const Segment& segment = segments_[i];
      const Band& runs = bands_[segment.band];
      const Family& family = families_[runs.family];
      const bool rises = runs_[family.first_run].rises;
      const u64 period = runs_[family.first_run].period;
      const u64 band = segment.band - family.first_band;
      const u64 phase = (i - family.first_segment) % period;
      heights.clear();
      for (const u64 run : members_of(runs)) heights.push_back(height(runs_[run], band, phase));
      write_staircase(bits, first_bit[i], heights, segment.rows, rises);

      const u64 first_row = low_mask(band) + (rises ? segment.rows - 1 : 0);
      std::array<u64, P::segment_fields> entry{};
      entry[P::first_bit] = first_bit[i];
      entry[P::column_count] = runs.columns;
      entry[P::first_member] = runs.first_member;
      entry[P::ones_minus_rank] = first_one[i] - segment.first_rank;
      entry[P::first_offset] = -(first_row * period + phase);
      entry[P::row_step] = rises ? period : -period;
      entry[P::reversed_rows] = rises ? u64{segment.rows} : 0;
      for (const u64 field : entry) writer.append(field & low_mask(width), width);
    }
  });

  PeriodicView view;
  view.segments = {store.keep(std::move(fields)), width};
  view.bits = build_bit_vector(bits, store);
  if (arrays.sa) {
    view.ones = build_selector(view.bits, bits.size(), store);
    view.members = store.pack(members_.size(), width_below(n_),
                              [&](u64 i) { return runs_[members_[i]].anchor(tau_); });
  }
  if (arrays.isa) add_isa_tables(view, store);
  return view;
}

void PeriodicBuilder::add_isa_tables(PeriodicView& view, Store& store) const {
  using P = PeriodicView;
  const u64 width = width_of(n_);
  const u64 column_width = width_below(runs_.size());
  BitBuffer fields(runs_.size() * P::run_fields * width);
  BitBuffer columns(members_.size() * column_width);
  for_each_index(families_.size(), [&](u64 number) {
    const Family& family = families_[number];
    u64 first_column = bands_[family.first_band].first_member;
    BitWriter run_writer(fields, family.first_run * P::run_fields * width);
    BitWriter column_writer(columns, first_column * column_width);
    std::array<u64, 64> seen{};
    for (u64 i = family.first_run; i < family.end_run; ++i) {
      const PeriodicRun& run = runs_[i];
      std::array<u64, P::run_fields> entry{};
      entry[P::anchor] = run.anchor(tau_);
      entry[P::period] = run.period;
      entry[P::first_segment] = family.first_segment;
      entry[P::first_column] = first_column;
      for (const u64 field : entry) run_writer.append(field, width);
      for (u64 band = 0; band < bands_of(run); ++band, ++first_column) {
        column_writer.append(seen[band]++, column_width);
      }
    }
  });
  view.runs = {store.keep(std::move(fields)), width};
  view.columns = {store.keep(std::move(columns)), column_width};
}

}  // namespace sufsync::detail
