// A bundle is a range of a level's ranks whose positions have one phrase and one context. Its
// suffixes stay neighbours as they step back through the phrase, so one member stands for them all,
// and a build's work grows with the bundles and not with the text.
#pragma once

#include "host/sync_set/occurrences.hpp"

namespace sufsync::detail {

struct __attribute__((packed)) Bundle {
  U40 member;  // the leftmost
  U40 first_rank;
  U40 first_entry;  // See Level.
  u16 length;       // of the phrase
  u16 entries;

  [[nodiscard]] u64 phrase_start() const { return member + 1 - length; }
};

class Bundles {
 public:
  Bundles() = default;
  /// Joins neighbours that have one phrase and one context. Item i stands for the ranks from
  /// first_rank(i) to first_rank(i + 1).
  Bundles(const TextView& text, u64 context, std::span<const Occurrence> items,
          const std::function<u64(u64)>& first_rank);

  static double bytes_for(double items, double bundles);

  [[nodiscard]] u64 count() const { return all_.size() - 1; }
  /// Of the level.
  [[nodiscard]] u64 ranks() const { return all_[count()].first_rank; }
  [[nodiscard]] Bundle& operator[](u64 bundle) const { return all_[bundle]; }
  [[nodiscard]] u64 size(u64 bundle) const {
    return all_[bundle + 1].first_rank - all_[bundle].first_rank;
  }
  void prefetch(u64 bundle) const {
    all_.prefetch(bundle);
    all_.prefetch(bundle + 2);
  }

  /// The bundle that an item went to.
  [[nodiscard]] u64 of_item(u64 item) const { return starts_.rank(item + 1) - 1; }

 private:
  Array<Bundle> all_;  // and one more, for the end of the last
  Store store_;
  Marks starts_;
};

}  // namespace sufsync::detail
