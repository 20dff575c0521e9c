// The text of a chain: the distinct phrases of its top level, without their contexts.
#pragma once

#include "host/base/bit_buffer.hpp"
#include "host/layouts/common/search_tables.hpp"
#include "host/layouts/sync/chain/dictionary.hpp"

namespace sufsync::detail {

/// Writes the text's codes. Returns where each phrase of the dictionary starts in them.
Array<U40> store_phrases(const Dictionary& dictionary, StoredText& text, Store& store);

}  // namespace sufsync::detail
