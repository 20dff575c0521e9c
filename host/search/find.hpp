// The ranks of the suffixes that start with each of a tile of patterns. All advance together.
#pragma once

#include "host/search/codes.hpp"
#include "simd/routines.hpp"

namespace sufsync::detail {

inline constexpr u64 search_tile = walk_tile / 2;

/// In the walk layout.
void search_backward(const WalkView& view, const Codes& codes, const Routines& routines,
                     std::span<const Sought> patterns);

/// The first symbols of evenly spaced suffixes, which spare a bisection its first steps.
class Signposts {
 public:
  /// Reads them from the index, in parallel.
  Signposts(const IndexData& index, const Codes& codes, u64 count);

  struct Span {
    u64 low, high;                // The pattern's ranks lie in low..high.
    u64 low_shared, high_shared;  // symbols that it shares with the suffixes just outside
  };
  [[nodiscard]] Span span_of(std::span<const u32> codes) const;
  [[nodiscard]] u64 count() const { return keys_.size(); }

 private:
  u64 n_, step_, width_, length_;
  std::vector<u64> keys_;
};

/// In the sync layout. A symbol of the text is read as the ISA query whose rank tells it.
void search_by_bisection(const IndexData& index, const Codes& codes, const Signposts& signposts,
                         Backend backend, std::span<const Sought> patterns);

}  // namespace sufsync::detail
