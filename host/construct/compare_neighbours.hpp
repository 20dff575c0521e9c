// Finds the lengths of the LCP array from an index's suffix array and its text.
#pragma once

#include "host/base/progress.hpp"
#include "host/index/index_data.hpp"
#include "host/lcp/prefix_ends.hpp"

namespace sufsync::detail {

/// If the layout can list where the BWT changes, the memory that this takes is in proportion to
/// that list. Otherwise it makes the text plain. It calls `needs` with the bytes that it is about
/// to take.
std::unique_ptr<PrefixEnds> compare_neighbours(const IndexData& index, ChunkedText& text,
                                               Reporter& reporter,
                                               const std::function<void(u64)>& needs);

}  // namespace sufsync::detail
