// Queries in buckets by the top bits of their rows. Taken bucket by bucket, they read an index
// nearly in order, which saves most misses of the cache and of the TLB.
#pragma once

#include <vector>

#include "host/base/buffer.hpp"
#include "simd/routines.hpp"

namespace sufsync::detail {

/// A bucket is a list of pages. A page that has been read is the next to be filled, while it is
/// still in cache, so a round needs no counting pass and no second array.
class Regrouper {
 public:
  static constexpr u64 page = walk_tile;

  /// Holds up to `capacity` queries, each with its row in its low `row_bits`.
  Regrouper(u64 capacity, u64 row_bits, u64 bucket_bits)
      : row_mask_(low_mask(row_bits)),
        shift_(row_bits - min_of(row_bits, bucket_bits)),
        cursors_(u64{1} << bucket_bits),
        filling_(cursors_.size()),
        reading_(cursors_.size()),
        memory_(capacity + (2 * cursors_.size() + 4) * page),
        fresh_(memory_.data() + page - offset_in_page(memory_.data())) {}

  void add(std::span<const u64> queries) {
    const u64 row_mask = row_mask_;
    const u64 shift = shift_;
    u64** cursors = cursors_.data();
    for (const u64 query : queries) {
      const u64 bucket = (query & row_mask) >> shift;
      u64* at = cursors[bucket];
      if (offset_in_page(at) == 0) [[unlikely]]
        at = open_page(bucket);
      __builtin_prefetch(at + 8, 1, 2);  // There are too many streams for the hardware to prefetch.
      *at = query;
      cursors[bucket] = at + 1;
    }
    size_ += queries.size();
  }

  [[nodiscard]] u64 size() const { return size_; }

  /// Calls visit(queries) for each page held, in bucket order. What it adds is for the next call.
  template <class Visit>
  void drain(const Visit& visit) {
    filling_.swap(reading_);
    const std::vector<u64*> ends = std::exchange(cursors_, std::vector<u64*>(cursors_.size()));
    size_ = 0;
    for (u64 bucket = 0; bucket < ends.size(); ++bucket) {
      for (u64* const& start : reading_[bucket]) {
        const bool last = &start == &reading_[bucket].back();
        if (!last) {
          for (u64 i = 0; i < 32; i += 8) prefetch_line((&start)[1] + i);
        }
        visit(std::span<const u64>(start, last ? ends[bucket] : start + page));
        free_.push_back(start);
      }
      reading_[bucket].clear();
    }
  }

 private:
  static u64 offset_in_page(const u64* at) {
    return reinterpret_cast<std::uintptr_t>(at) / sizeof(u64) % page;
  }

  u64* open_page(u64 bucket) {
    if (free_.empty()) free_.push_back(std::exchange(fresh_, fresh_ + page));
    u64* start = filling_[bucket].emplace_back(free_.back());
    free_.pop_back();
    return start;
  }

  u64 row_mask_, shift_;
  std::vector<u64*> cursors_;
  std::vector<std::vector<u64*>> filling_, reading_;
  std::vector<u64*> free_;
  Array<u64> memory_;
  u64* fresh_;
  u64 size_ = 0;
};

}  // namespace sufsync::detail
