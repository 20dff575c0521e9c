// Checks ranges of places in the text: those of a long pattern's candidates, or all of them.
#pragma once

#include "host/search/edits/seeds.hpp"

namespace sufsync::detail {

/// A place may lie before the text, so here each is counted from `most` symbols before it. A range
/// has at most this many.
inline constexpr u64 places_a_range = u64{1} << 16;

/// Returns disjoint ranges that have the place of every hit, or nothing if the budget runs out.
std::optional<std::vector<Interval>> places_of(const EditMatcher& matcher,
                                               std::span<const Candidate> candidates, bool in_pairs,
                                               Budget& budget);

/// Appends the hits of those places. Equal windows are checked once. Returns false if the hits come
/// to more than `most`.
bool check_places(EditMatcher& matcher, std::span<const Interval> places, u64 most,
                  std::vector<EditHits>& hits);

}  // namespace sufsync::detail
