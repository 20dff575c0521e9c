// Chooses how an index is searched. Nothing else does.
#pragma once

#include "host/index/index_data.hpp"
#include "host/search/backward_search.hpp"

namespace sufsync::detail {

/// The engines of an index that has no steps of its own.
enum class SearchEngine {
  steps_in_memory,  // backward search on a run-length BWT that is made for the purpose
  bisection,        // of the suffix array, until there are enough searches to repay that BWT
};

/// Returns the finder for a batch of this many searches, and makes it on all threads if need be.
/// The index keeps it, and gets a better one each time that the number of all its searches has
/// grown fourfold.
std::shared_ptr<const Finder> finder_for(const IndexData& index, u64 searches);

/// For tests: makes an index that has no steps of its own take one of the other engines.
void force_engine(const IndexData& index, SearchEngine engine);

}  // namespace sufsync::detail
