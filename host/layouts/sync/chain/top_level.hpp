// The top level of a chain: the one part of a build that reads the whole text, and that grows with
// it.
//
// The text is parsed into the top level's phrases, which go to a dictionary. A phrase with the
// symbol before it and its context is no prefix of another, so the suffixes at the level's
// positions are in the order of the sequences of phrases that follow them. This is prefix-free
// parsing (Boucher and others), with synchronizing positions as the cuts.
#pragma once

#include "host/layouts/sync/chain/dictionary.hpp"
#include "host/layouts/sync/chain/shape.hpp"
#include "host/sync_set/runs.hpp"

namespace sufsync::detail {

struct TopLevel {
  Dictionary dictionary;
  // For each position, in the order of the text:
  Growing<U40> positions;
  Growing<U40> phrases;  // the one that ends there
  Array<U40> ranks;      // of its suffix, among these

  std::vector<Run> runs;  // sorted
};

TopLevel build_top_level(const Context& context, MemoryWatch& watch);

}  // namespace sufsync::detail
