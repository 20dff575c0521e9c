// Estimates a chain's shape from two samples of the text, without building it.
//
// Evenly spread stretches give the density of every level. Suffixes that start with a sample of the
// strings, in order, are neighbours as they are in the suffix array, and how far two neighbours
// agree before and after their start says whether a piece or a table parts them.
#pragma once

#include "host/layouts/sync/chain/shape.hpp"

namespace sufsync::detail {

class ChainEstimator {
 public:
  explicit ChainEstimator(const Context& context);

  /// About the least bits of any chain. It costs far less than shapes do.
  [[nodiscard]] double least_bits(Arrays arrays) const;

  [[nodiscard]] std::vector<ChainShape> shapes(std::span<const Nesting> nestings) const;

  /// On text that is mostly short runs, few strings make up most positions, and a sample of the
  /// strings misjudges it. There this builds the shapes of small tau on a sample of the text, and
  /// returns the smallest with its bits. A sample repeats less than the text, so those err on the
  /// high side.
  [[nodiscard]] std::optional<std::pair<ChainShape, double>> smallest_on_short_runs(
      std::span<const ChainShape> shapes, Arrays arrays) const;

 private:
  /// How many symbols a suffix shares with the one before it in the suffix array.
  struct Agreement {
    float before, after;
  };

  /// Returns whether the sample is about as large as it should be.
  bool sample_neighbours(u64 length);
  [[nodiscard]] ChainShape::Level level_of(const Nesting& nesting, u64 level, double lower,
                                           double positions, double periodic) const;

  const Context& context_;
  std::vector<Agreement> agreements_;
  double weight_ = 1;  // the suffixes that each stands for
};

}  // namespace sufsync::detail
