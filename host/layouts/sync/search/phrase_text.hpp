// Finds positions of the text among a chain's distinct phrases.
#pragma once

#include "host/layouts/common/structure.hpp"

namespace sufsync::detail {

/// Implements Structure::find_text for a chain. `phrases` is StoredText::map.
void find_phrase_text(const ChainView& chain, const PieceMap& phrases, Direction direction,
                      std::span<TextSpot> spots);

}  // namespace sufsync::detail
