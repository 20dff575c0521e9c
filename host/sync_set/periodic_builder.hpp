// Builds the tables of kernels/sync/periodic.hpp, whose comment defines the terms.
#pragma once

#include "host/base/arrays.hpp"
#include "host/sync_set/periodic_runs.hpp"
#include "kernels/sync/periodic.hpp"

namespace sufsync::detail {

class PeriodicBuilder {
 public:
  /// A *periodic group* is the periodic suffixes that share their first 3 * tau - 1 symbols. They
  /// have one root and one phase.
  struct Group {
    U40 member;  // the position of one of them
    U40 size;
    U40 family;  // the first family of the root
    u16 phase;
    u16 families;  // 2 if the root has runs that fall and runs that rise
  };

  PeriodicBuilder(const Context& context, u64 tau, std::vector<PeriodicRun> runs);

  /// Estimates the bits that finish() makes, for a text of n symbols that has this many periodic
  /// runs and periodic positions.
  static double bits_for(double n, double runs, double periodic, Arrays arrays);

  [[nodiscard]] const std::vector<PeriodicRun>& runs() const { return runs_; }
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
  /// Returns a run that has the group's root.
  [[nodiscard]] const PeriodicRun& run_of(const Group& group) const {
    return runs_[families_[group.family].first_run];
  }
  [[nodiscard]] u64 segment_count() const { return segments_.size(); }

  /// Calls visit(segment, size) for the group's segments that are not empty, in rank order.
  template <class Visit>
  void for_segments(const Group& group, const Visit& visit) const {
    for (u64 number = group.family; number < group.family + group.families; ++number) {
      const Family& family = families_[number];
      const PeriodicRun& run = runs_[family.first_run];
      for (u64 i = 0; i < family.bands; ++i) {
        const u64 band = run.rises ? family.bands - 1 - i : i;
        const u64 segment = family.first_segment + band * run.period + group.phase;
        if (segments_[segment].size != 0) visit(segment, u64{segments_[segment].size});
      }
    }
  }

  [[nodiscard]] u64 first_rank(u64 segment) const { return segments_[segment].first_rank; }

  /// Says where a group starts in the suffix array. Threads may place different groups at once.
  void place(const Group& group, u64 first_rank);

  /// Writes the tables. Every group must have been placed.
  [[nodiscard]] PeriodicView finish(const Sorter& sorter, Arrays arrays, Store& store) const;

 private:
  struct Family {
    u64 first_run, end_run, bands, first_band, first_segment;
  };
  struct Band {
    u64 family, first_member, columns;
  };
  struct Segment {
    U40 band, rows, size, member, first_rank;
  };

  [[nodiscard]] u64 bands_of(const PeriodicRun& run) const;
  [[nodiscard]] u64 height(const PeriodicRun& run, u64 band, u64 phase) const;
  [[nodiscard]] std::span<const U40> members_of(const Band& band) const;
  void find_families();
  void fill_bands(u64 family, u64 first_member);
  void find_groups();
  void add_isa_tables(PeriodicView& view, Store& store) const;

  u64 n_, tau_;
  std::vector<PeriodicRun> runs_;
  std::vector<Family> families_;
  std::vector<Band> bands_;
  Array<U40> members_;  // the runs of each band
  Array<Segment> segments_;
  std::vector<Group> groups_;
};

}  // namespace sufsync::detail
