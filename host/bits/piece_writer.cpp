#include "host/bits/piece_writer.hpp"

#include "host/bits/marks_builder.hpp"

namespace sufsync::detail {
namespace {

/// With this many ends in a bucket on average, a search seldom needs a second turn.
constexpr u64 ends_a_bucket = 10;

double mark_bits(u64 places) { return static_cast<double>(places) * 64 / Marks::per_word; }

}  // namespace

double PieceShape::bucket_bits(u64 shift) const {
  return static_cast<double>(8 * pieces + (places >> shift) * width_of(pieces));
}

u64 PieceShape::bucket_shift() const {
  const u64 shift = std::clamp<u64>(floor_log2(ends_a_bucket * places / (pieces + 1)), 1,
                                    PieceMap::most_bucket_shift);
  return bucket_bits(shift) < mark_bits(places) ? shift : 0;
}

double PieceShape::bits() const {
  const u64 shift = bucket_shift();
  return (shift == 0 ? mark_bits(places) : bucket_bits(shift)) +
         static_cast<double>(pieces * (shift_width + value_width));
}

PieceWriter::PieceWriter(const PieceShape& shape)
    : shape_(shape),
      shift_(shape.bucket_shift()),
      first_width_(shift_ == 0 ? 0 : width_of(shape.pieces)),
      firsts_((ceil_div(shape.places, u64{1} << shift_) + 1) * first_width_),
      records_(shape.pieces * (shape.shift_width + shape.value_width)),
      ends_(shift_ == 0 ? shape.places : 8 * shape.pieces) {}

PieceMap PieceWriter::finish(Store& store) && {
  PieceMap map;
  map.bucket_shift = shift_;
  if (map.has_marks()) {
    map.ends = build_marks(ends_, store);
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
