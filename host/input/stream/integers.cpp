#include "host/input/stream/integers.hpp"

#include <sufsync/error.hpp>

namespace sufsync::detail {
namespace {

template <class Stored>
void widen_integers(const u8* from, std::span<u64> to) {
  for (u64 i = 0; i < to.size(); ++i) {
    Stored value = 0;
    std::memcpy(&value, from + i * sizeof value, sizeof value);
    to[i] = value;
  }
}

}  // namespace

void IntegerReader::discard(u64 count) {
  bytes_read_ = count * type_.bytes;
  source_->discard(bytes_read_);
}

void IntegerReader::convert(std::span<const u8> bytes) {
  values_.resize(bytes.size() / type_.bytes);
  if (type_.bytes == 1) widen_integers<u8>(bytes.data(), values_);
  if (type_.bytes == 2) widen_integers<u16>(bytes.data(), values_);
  if (type_.bytes == 4) widen_integers<u32>(bytes.data(), values_);
  if (type_.bytes == 8) widen_integers<u64>(bytes.data(), values_);
  const u64 unused = 64 - 8 * type_.bytes;
  if (type_.big_endian) {
    for (u64& value : values_) value = __builtin_bswap64(value) >> unused;
  }
  if (type_.is_signed) {
    const u64 sign = u64{1} << (63 - unused);
    for (u64& value : values_) value = (value ^ sign) - sign;
  }
}

void IntegerReader::check_size(bool ended) const {
  const u64 expected = count_.value_or(bytes_read_ / type_.bytes) * type_.bytes;
  if (bytes_read_ == expected || (!ended && (!count_ || bytes_read_ < expected))) return;
  throw Error(name() + ": it has " + (ended ? "" : "at least ") + std::to_string(bytes_read_) +
              " bytes of " + noun_ + ", which is not " +
              (count_ ? "the " + std::to_string(expected) + " that its header gives"
                      : "a multiple of " + std::to_string(type_.bytes)));
}

std::span<const u64> IntegerReader::next() {
  constexpr u64 most = u64{1} << 12;
  for (;;) {
    if (partial_.empty() && rest_.size() >= type_.bytes) {
      const u64 size = min_of(rest_.size() / type_.bytes, most) * type_.bytes;
      convert(rest_.first(size));
      rest_ = rest_.subspan(size);
      return values_;
    }
    for (; !rest_.empty() && partial_.size() < type_.bytes; rest_ = rest_.subspan(1))
      partial_.push_back(rest_.front());
    if (partial_.size() == type_.bytes) {
      convert(partial_);
      partial_.clear();
      return values_;
    }
    rest_ = source_->next();
    bytes_read_ += rest_.size();
    check_size(rest_.empty());
    if (rest_.empty()) return {};
  }
}

}  // namespace sufsync::detail
