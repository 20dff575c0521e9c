// Answers ranges of consecutive queries on a chain. Such queries stay together as long as they lie
// in one piece. So a range costs one search for each piece that it meets, and its answers are
// copied from the last table.
#pragma once

#include "kernels/base/prefetch_loop.hpp"
#include "simd/interface/routines.hpp"
#include "simd/sync/sync_batch.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

template <template <class> class Kernel>
class RangeReader {
 public:
  explicit RangeReader(const ChainView& view)
      : view_(view), chain_(Query::chain_of(view)), aside_(view.periodic) {}

  void read(const Consecutive* ranges, std::size_t count) {
    Stretch stretches[most];
    for (std::size_t begin = 0; begin < count; begin += most) {
      const std::size_t used = min_of(most, count - begin);
      for (std::size_t i = 0; i < used; ++i) stretches[i] = {ranges[begin + i], 0};
      take_level(0, stretches, used);
    }
    aside_.finish();
  }

 private:
  using Query = Kernel<One>;
  static constexpr std::size_t most = 64;

  /// Consecutive places of one level, and the sum of the values so far.
  struct Stretch : Consecutive {
    u64 sum;
  };

  /// Cuts the stretches where their pieces end, and takes the parts on to the next level.
  void take_level(u64 level, const Stretch* stretches, std::size_t count) {
    if (level == view_.levels) return copy(stretches, count);
    const PieceMap map = chain_.maps[level];
    const u64 periodic_value = level == 0 ? chain_.periodic_value : ~u64{0};
    PieceSearch<One> searches[most];
    for (std::size_t i = 0; i < count; ++i) searches[i].locate(map, stretches[i].first);
    for (std::size_t i = 0; i < count && !map.has_end_bits(); ++i) {
      searches[i].narrow(map);
      const u64 bit = searches[i].first() * map.record_width();
      map.records.prefetch<One>(map.records.seek<One>(bit), part_slack);
    }
    Stretch parts[most];
    std::size_t used = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const Stretch whole = stretches[i];
      PieceSearch<One> search = searches[i];
      PieceExtent piece = piece_from(map, search, whole.first);
      for (const u64 end = whole.first + whole.count; piece.begin < end;) {
        Stretch part{{piece.begin, min_of(piece.end, end) - piece.begin,
                      whole.answers + (piece.begin - whole.first)},
                     whole.sum};
        u64 shift = 0;
        u64 value = 0;
        PieceSearch<One>{map.records.seek<One>(piece.number * map.record_width())}.read(map, shift,
                                                                                        value);
        if (value == periodic_value) {
          set_aside(part, shift);
        } else {
          Query::step(map, shift, value, part.first, part.sum);
          parts[used++] = part;
        }
        if (used == most) {
          take_level(level + 1, parts, used);
          used = 0;
        }
        if (piece.end >= end) break;
        piece = next_piece(map, search, piece);
      }
    }
    take_level(level + 1, parts, used);
  }

  /// Returns the piece after this one. That takes a search only at the end of a bucket.
  static SUFSYNC_INLINE PieceExtent next_piece(const PieceMap& map, PieceSearch<One>& search,
                                               const PieceExtent& piece) {
    const u64 mask = low_mask(map.bucket_shift);
    if ((piece.end & mask) != 0) return extent_of(map, search, piece.number + 1, piece.end);
    search.locate(map, piece.end);
    search.narrow(map);
    return piece_from(map, search, piece.end);
  }

  void set_aside(const Stretch& stretch, u64 entry) {
    for (u64 i = 0; i < stretch.count; ++i) {
      aside_.add(stretch.first + i, entry, stretch.answers + i);
    }
  }

  void copy(const Stretch* stretches, std::size_t count) const {
    const Packed last = chain_.last;
    const auto prefetch = [&](std::size_t i) {
      const u64 bytes = stretches[i].count * last.width / 8;
      const u64 first = last.seek<One>(stretches[i].first).byte;
      prefetch_line(last.bytes.data + first);
      prefetch_line(last.bytes.data + first + min_of(bytes, part_slack - 1));
      if (bytes >= part_slack) {
        for (u64 more = 128; more <= 256; more += 64)
          prefetch_line(last.bytes.data + last.bytes.clamp<One>(first + min_of(bytes, more)));
      }
    };
    for_prefetched<1, 16>(0, count, prefetch, [&](std::size_t i) SUFSYNC_LAMBDA {
      const Stretch stretch = stretches[i];
      for (u64 k = 0, bit = stretch.first * last.width; k < stretch.count; ++k, bit += last.width)
        stretch.answers[k] =
            Query::finish(last, last.bytes.read<One>(last.bytes.seek<One>(bit)), stretch.sum);
    });
  }

  const ChainView& view_;
  const Chain& chain_;
  Aside<typename Query::template Periodic<One>, u64> aside_;
};

inline void chain_ranges(const ChainView& view, bool inverse, const Consecutive* ranges,
                         std::size_t count) {
  if (inverse) return RangeReader<ChainIsa>(view).read(ranges, count);
  RangeReader<ChainSa>(view).read(ranges, count);
}

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
