// Writes the tables of the sync layout's wavelet prefix structure
// (kernels/groups/wavelet_queries.hpp).
#pragma once

#include "host/layouts/groups/wavelet/group_table.hpp"

namespace sufsync::detail {

/// One code more than the text has stands for what lies before its start.
inline u64 wavelet_symbol_width(u64 code_count) { return std::max<u64>(1, width_of(code_count)); }

/// The tau - 1 symbols before a position must fit in a word.
inline u64 max_wavelet_tau(u64 code_count) {
  return min_of(32, 64 / wavelet_symbol_width(code_count) + 1);
}

class WaveletBuilder {
 public:
  /// Sets the view's matrix and symbol width.
  WaveletBuilder(const Context& context, u64 code_count, std::span<const Occurrence> occurrences,
                 GroupView& view, Store& store);

  /// Where the strings of a group start in the tier that its delta reaches.
  [[nodiscard]] u64 first_place(u64 first_occurrence, u64 member, u64 delta) const;

  void add_sa_tables();
  /// The view's phrase_ends must be set.
  void add_isa_tables(std::span<const PeriodicRun> runs, std::span<const Forest> forests,
                      const GroupTable& groups);

 private:
  [[nodiscard]] u64 symbols_before(u64 position, u64 count) const;

  TextView text_;
  u64 code_count_;
  std::span<const Occurrence> occurrences_;
  GroupView& view_;
  Store& store_;
};

}  // namespace sufsync::detail
