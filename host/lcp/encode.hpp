// Writes the LCP array in the smaller of its two forms.
#pragma once

#include "host/base/bit_buffer.hpp"
#include "host/lcp/prefix_ends.hpp"
#include "host/text/packed_text.hpp"
#include "kernels/lcp/prefix_lengths.hpp"

namespace sufsync::detail {

/// Returns the most bits that the array takes.
double lcp_bits(u64 n);

/// A common prefix stops at its record's end.
LcpView encode_lcp(const PackedText& text, const PrefixEnds& neighbours, Store& store);

}  // namespace sufsync::detail
