// Scores whose contexts and counts take both strands.
#pragma once

#include "host/search/search.hpp"

namespace sufsync::detail {

/// Turns the scores of the forward strand into those of both. If the search has spellings, it does
/// not read the scores that it is given.
void add_reverse_scores(const Search& search, const Patterns& patterns, std::span<Score> scores);

}  // namespace sufsync::detail
