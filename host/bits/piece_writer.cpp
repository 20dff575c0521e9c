#include "host/bits/piece_writer.hpp"

#include "host/bits/bit_vector_builder.hpp"

namespace sufsync::detail {
namespace {

/// With this many ends in a bucket on average, a search seldom needs a second turn.
constexpr u64 ends_a_bucket = 10, wide_ends_a_bucket = 6;
/// Wide lows are a little slower, so they must save this much.
constexpr double wide_saving = 1.1;

double end_bits(u64 places) { return static_cast<double>(places) * 64 / BitVector::per_word; }

}  // namespace

double PieceShape::bucket_bits(u64 shift) const {
  return static_cast<double>((shift > PieceMap::most_narrow_shift ? 16 : 8) * pieces +
                             (places >> shift) * width_of(pieces));
}

u64 PieceShape::bucket_shift() const {
  const auto holding = [&](u64 ends, u64 most) {
    return std::clamp<u64>(floor_log2(ends * places / (pieces + 1)), 1, most);
  };
  const u64 narrow = holding(ends_a_bucket, PieceMap::most_narrow_shift);
  const u64 wide = holding(wide_ends_a_bucket, PieceMap::most_bucket_shift);
  const u64 shift =
      wide > narrow && wide_saving * bucket_bits(wide) < bucket_bits(narrow) ? wide : narrow;
  return bucket_bits(shift) < end_bits(places) ? shift : 0;
}

double PieceShape::bits() const {
  const u64 shift = bucket_shift();
  return (shift == 0 ? end_bits(places) : bucket_bits(shift)) +
         static_cast<double>(pieces * (shift_width + value_width));
}

PieceWriter::PieceWriter(const PieceShape& shape)
    : shape_(shape),
      shift_(shape.bucket_shift()),
      first_width_(shift_ == 0 ? 0 : width_of(shape.pieces)),
      firsts_((ceil_div(shape.places, u64{1} << shift_) + 1) * first_width_),
      records_(shape.pieces * (shape.shift_width + shape.value_width)),
      ends_(shift_ == 0 ? shape.places
                        : (shift_ > PieceMap::most_narrow_shift ? 16 : 8) * shape.pieces) {}

PieceMap PieceWriter::finish(Store& store) && {
  PieceMap map;
  map.bucket_shift = shift_;
  if (map.has_end_bits()) {
    map.ends = build_bit_vector(ends_, store);
  } else {
    firsts_.put(firsts_.size() - first_width_, shape_.pieces);
    map.firsts = {store.keep(std::move(firsts_)), first_width_};
    map.lows = store.keep(std::move(ends_));
  }
  map.records = store.keep(std::move(records_));
  map.shift_width = shape_.shift_width;
  map.value_width = shape_.value_width;
  return map;
}

}  // namespace sufsync::detail
