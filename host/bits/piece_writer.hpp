// Writes a PieceMap, in parts that threads fill at once.
#pragma once

#include "host/base/assertions.hpp"
#include "host/base/bit_buffer.hpp"
#include "kernels/bits/pieces.hpp"

namespace sufsync::detail {

struct PieceShape {
  u64 places, pieces;
  u64 shift_width, value_width;

  /// Returns the shift that gives the smallest fast map, or 0 if a bit vector is smaller.
  [[nodiscard]] u64 bucket_shift() const;
  [[nodiscard]] double bits() const;

 private:
  [[nodiscard]] double bucket_bits(u64 shift) const;
};

class PieceWriter {
 public:
  explicit PieceWriter(const PieceShape& shape);

  /// Writes one part of the map, in the order of its places. The part starts at `place`, which lies
  /// in the piece with number `piece`.
  class Part {
   public:
    Part(PieceWriter& writer, u64 place, u64 piece)
        : writer_(writer),
          place_(place),
          piece_(piece),
          bucket_(ceil_div(place, u64{1} << writer.shift_)),
          firsts_(writer.firsts_, bucket_ * writer.first_width_),
          records_(writer.records_,
                   piece * (writer.shape_.shift_width + writer.shape_.value_width)) {}

    [[nodiscard]] u64 place() const { return place_; }

    /// Adds places to the current piece.
    void cover(u64 count) {
      place_ += count;
      for (; writer_.shift_ != 0 && bucket_ << writer_.shift_ < place_; ++bucket_)
        firsts_.append(piece_, writer_.first_width_);
    }

    /// Ends the current piece. Its shift and value are taken modulo their widths.
    void end_piece(u64 shift, u64 value) {
      const PieceShape& shape = writer_.shape_;
      SUFSYNC_ASSERT(piece_ < shape.pieces && place_ != 0 && place_ <= shape.places);
      if (writer_.shift_ == 0) {
        writer_.ends_.put(place_ - 1, 1);
      } else if (writer_.shift_ > PieceMap::most_narrow_shift) {
        const auto low = static_cast<u16>((place_ - 1) & low_mask(writer_.shift_));
        std::memcpy(reinterpret_cast<u8*>(writer_.ends_.words()) + 2 * piece_, &low, sizeof low);
      } else {
        reinterpret_cast<u8*>(writer_.ends_.words())[piece_] =
            static_cast<u8>((place_ - 1) & low_mask(writer_.shift_));
      }
      records_.append(shift & low_mask(shape.shift_width), shape.shift_width);
      records_.append(value & low_mask(shape.value_width), shape.value_width);
      ++piece_;
    }

   private:
    PieceWriter& writer_;
    u64 place_, piece_, bucket_;
    BitWriter firsts_, records_;
  };

  /// Returns the map. The parts must have covered every place, and must have been destroyed.
  PieceMap finish(Store& store) &&;

 private:
  PieceShape shape_;
  u64 shift_, first_width_;
  BitBuffer firsts_, records_;
  BitBuffer ends_;  // the lows, or a bit for each place
};

}  // namespace sufsync::detail
