// One level of a chain, while it is built.
//
// A *bundle* is a range of the level's ranks whose positions have the same phrase and the same
// context. A *stop* is a position of the level below that lies in a phrase. The suffixes of a
// bundle stay neighbours as they step back through their phrase. So at each stop, the bundle has a
// range of the lower level's ranks, which is an *entry*.
//
// Below the top level, a build's work grows with the number of entries and not with the text.
#pragma once

#include "host/base/buffer.hpp"
#include "host/sort/context.hpp"

namespace sufsync::detail {

/// A bundle as the level above finds it. These come in the order of their ranks.
struct __attribute__((packed)) BundleStart {
  U40 phrase, first_rank;
};

struct __attribute__((packed)) Bundle {
  U40 phrase, first_rank, size;
};

/// Where a phrase's own parts of a level's arrays start.
struct __attribute__((packed)) PhraseParts {
  U40 first_bundle, first_stop, first_entry;
  u16 length;
};

/// Where the entries of one bundle are. They make its table.
struct Table {
  u64 length, stops;
  u64 first_stop, first_entry, step;
  u64 text;  // from Level::texts, or 0

  [[nodiscard]] u64 entry(u64 stop) const { return first_entry + stop * step; }
};

struct Level {
  u64 number = 0;  // from 1
  u64 ranks = 0, lower_ranks = 0;
  Array<Bundle> bundles;       // by phrase, and then by rank
  Array<PhraseParts> phrases;  // and one more, for the ends
  Array<u16> deltas;  // above the first level: from each stop to its phrase's last position
  // These two are for ISA, and have a number for each entry. A phrase's entries are ordered by
  // stop, and then by bundle.
  Array<U40> offsets;        // its first rank less its bundle's
  Array<U40> lower_bundles;  // above the first level

  Array<U40> texts;  // At the top, if the text is stored: where each phrase's symbols start in it.

  /// Fills `bundles`, and each phrase's first_bundle. Returns the index in `bundles` of each of
  /// `starts`.
  Array<U40> take_bundles(const Sorter& sorter, Array<BundleStart> starts, u64 phrase_count);

  [[nodiscard]] Table table(u64 bundle) const {
    const PhraseParts* own = &phrases[bundles[bundle].phrase];
    return {own->length,
            own[1].first_stop - own->first_stop,
            own->first_stop,
            own->first_entry + bundle - own->first_bundle,
            own[1].first_bundle - own->first_bundle,
            texts.size() == 0 ? 0 : u64{texts[bundles[bundle].phrase]}};
  }
  /// Returns the distance from a stop to its phrase's last position. `stop` counts from the
  /// phrase's first stop.
  [[nodiscard]] u64 delta(u64 length, u64 first_stop, u64 stop) const {
    return number == 1 ? length - 1 - stop : deltas[first_stop + stop];
  }
};

}  // namespace sufsync::detail
