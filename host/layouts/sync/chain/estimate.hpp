// Estimates a chain's shape from two samples of the text, without building it.
//
// The first sample is evenly spread stretches of text, and gives the density of every level. The
// second is all the suffixes that start with some randomly chosen strings. Once sorted, those are
// neighbours just as they are in the suffix array. How far two neighbours agree, before and after
// their start, tells how likely they are to share a piece or a table.
#pragma once

#include "host/layouts/sync/chain/shape.hpp"

namespace sufsync::detail {

class ChainEstimator {
 public:
  explicit ChainEstimator(const Context& context);

  /// Estimates the number of BWT runs, from the neighbours that differ in the symbol before them.
  [[nodiscard]] double bwt_runs() const;

  /// Estimates the least bits that any chain of this text takes. It costs far less than shapes().
  [[nodiscard]] double least_bits(Arrays arrays) const;

  [[nodiscard]] std::vector<ChainShape> shapes(std::span<const Nesting> nestings) const;

  /// On text that is mostly short periodic runs, a few strings make up most positions, so a sample
  /// of the strings misjudges it. For such a text this builds each shape of small tau on a sample,
  /// and returns the smallest with its bits. A sample repeats less than the whole text, so those
  /// bits are on the high side.
  [[nodiscard]] std::optional<std::pair<ChainShape, double>> smallest_on_short_periodic_runs(
      std::span<const ChainShape> shapes, Arrays arrays) const;

 private:
  /// How many symbols a suffix shares with its neighbour in the suffix array, before its start and
  /// from its start on.
  struct Agreement {
    float before, after;
  };

  /// Returns whether the sample is about as large as it should be.
  bool sample_neighbours(u64 length);
  [[nodiscard]] ChainShape::LevelCounts level_of(const Nesting& nesting, u64 level, double lower,
                                                 double positions, double periodic) const;

  const Context& context_;
  std::vector<Agreement> agreements_;
  double weight_ = 1;  // how many suffixes each sampled one stands for
};

}  // namespace sufsync::detail
