// The top level of a chain. Building it is the only stage that reads the whole text, and whose
// memory grows with the text.
//
// The text is parsed into the top level's phrases, which go into a dictionary. Take each phrase
// with the symbol before it and with its context. Then no phrase is a prefix of another, so the
// suffixes at the level's positions sort as the sequences of phrases that follow them do. This is
// prefix-free parsing (Boucher and others), with synchronizing positions as the cuts.
#pragma once

#include "host/layouts/sync/chain/dictionary.hpp"
#include "host/layouts/sync/chain/shape.hpp"
#include "host/sync_set/periodic_runs.hpp"

namespace sufsync::detail {

struct TopLevel {
  Dictionary dictionary;
  // These three have an entry for each position, in the order of the text.
  Growing<U40> positions;
  Growing<U40> phrases;  // the one that ends there
  Array<U40> ranks;      // of its suffix, among these

  std::vector<PeriodicRun> runs;  // sorted
};

TopLevel build_top_level(const Context& context, MemoryWatch& watch);

}  // namespace sufsync::detail
