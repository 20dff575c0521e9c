// Computes the BWT by induced sorting, which is faster than sort_bwt and takes more memory.
#pragma once

#include <optional>

#include "host/layouts/walk/builder/bwt_sort.hpp"

namespace sufsync::detail {

/// Returns nothing if there is too little memory, if a code needs more than a byte, or if the text
/// has too much in periodic runs. Otherwise it empties `set`.
std::optional<Bwt> induce_bwt(const Context& context, RankedSyncSet& set, u64 stride);

/// Returns about how much memory it borrows, on ordinary text.
u64 usual_inducing_bytes(const TextView& text);

}  // namespace sufsync::detail
