// Checks the candidates of a short pattern. A range of ranks is split until all of a part have the
// same window, which is then checked once. So a pangenome's copies cost no more than one.
#pragma once

#include "host/search/edits/seeds.hpp"

namespace sufsync::detail {

/// Appends each hit once. Returns false if the budget runs out. The search must take steps.
bool check_by_ranks(EditMatcher& matcher, std::span<const Seed> seeds,
                    std::span<const Candidate> candidates, Budget& budget,
                    std::vector<EditHits>& hits);

}  // namespace sufsync::detail
