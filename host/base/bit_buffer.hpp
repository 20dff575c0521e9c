// Writable bits, and the store that keeps them alive behind the kernels' views.
#pragma once

#include <atomic>
#include <bit>
#include <vector>

#include "host/base/assertions.hpp"
#include "host/base/buffer.hpp"
#include "host/base/parallel.hpp"
#include "kernels/base/packed.hpp"

namespace sufsync::detail {

static_assert(std::endian::native == std::endian::little);

/// Bits that start as zeros. Threads may write different ones at once.
class BitBuffer {
 public:
  BitBuffer() = default;
  explicit BitBuffer(u64 size) : size_(size), buffer_(word_count() * 8 + part_slack) {}

  [[nodiscard]] u64 size() const { return size_; }
  [[nodiscard]] u64 word_count() const { return ceil_div(size_, 64); }
  [[nodiscard]] u64* words() { return reinterpret_cast<u64*>(buffer_.data()); }
  [[nodiscard]] const u64* words() const { return reinterpret_cast<const u64*>(buffer_.data()); }
  [[nodiscard]] Bytes bytes() const { return {buffer_.data(), word_count() * 8}; }
  [[nodiscard]] Buffer release() && { return std::move(buffer_); }

  [[nodiscard]] bool operator[](u64 bit) const {
    return (words()[bit / 64] >> (bit % 64) & 1) != 0;
  }
  [[nodiscard]] u64 get(u64 bit, u64 width) const {
    return (load_word(buffer_.data() + bit / 8) >> (bit % 8)) & low_mask(width);
  }

  void prefetch(u64 bit) const { prefetch_line<1>(words() + bit / 64); }

  /// Sets the ones of `value`, from `bit` on.
  void put(u64 bit, u64 value) {
    merge(bit / 64, value << (bit % 64));
    if (bit % 64 != 0) merge(bit / 64 + 1, value >> (64 - bit % 64));
  }

  /// Gives the bits from `begin` up to `end` one value. No other thread may write meanwhile.
  void fill(u64 begin, u64 end, bool value) {
    for (u64 count = 0; begin < end; begin += count) {
      count = min_of(end - begin, 64 - begin % 64);
      const u64 ones = ~u64{0} >> (64 - count) << begin % 64;
      value ? words()[begin / 64] |= ones : words()[begin / 64] &= ~ones;
    }
  }

  void merge(u64 word, u64 ones) {
    if (ones != 0) std::atomic_ref(words()[word]).fetch_or(ones, std::memory_order_relaxed);
  }

  [[nodiscard]] u64 count_words(u64 begin, u64 end) const {
    u64 ones = 0;
    for (u64 word = begin; word < end; ++word) ones += count_ones(words()[word]);
    return ones;
  }

  [[nodiscard]] u64 count() const {
    std::atomic<u64> ones = 0;
    for_chunks(word_count(), u64{1} << 15,
               [&](u64 begin, u64 end) { ones += count_words(begin, end); });
    return ones;
  }

  /// Returns the first bit from `begin` up to `end` that has this value, or else `end`.
  [[nodiscard]] u64 find(u64 begin, u64 end, bool value) const {
    for (; begin < end; begin += 64 - begin % 64) {
      const u64 rest = (value ? words()[begin / 64] : ~words()[begin / 64]) >> begin % 64;
      if (rest != 0) return min_of(end, begin + static_cast<u64>(std::countr_zero(rest)));
    }
    return end;
  }

  /// Calls visit(first, stop) for each longest stretch from `begin` up to `end` that has this
  /// value.
  template <class Visit>
  void for_stretches(u64 begin, u64 end, bool value, const Visit& visit) const {
    while ((begin = find(begin, end, value)) < end) {
      const u64 stop = find(begin, end, !value);
      visit(std::exchange(begin, stop), stop);
    }
  }

  /// Calls visit(position) for each bit that is set in the words from `begin` to `end`.
  template <class Visit>
  void for_ones(u64 begin, u64 end, const Visit& visit) const {
    for (u64 word = begin; word < end; ++word) {
      for (u64 rest = words()[word]; rest != 0; rest &= rest - 1) {
        visit(word * 64 + static_cast<u64>(std::countr_zero(rest)));
      }
    }
  }

 private:
  u64 size_ = 0;
  Buffer buffer_;
};

/// Fills a stretch of a BitBuffer in order. Only its first and last words can be shared with
/// another thread's stretch, so only they are written atomically.
class BitWriter {
 public:
  BitWriter(BitBuffer& bits, u64 bit)
      : bits_(bits), first_(bit / 64), word_(bit / 64), used_(bit % 64) {}
  BitWriter(const BitWriter&) = delete;
  BitWriter& operator=(const BitWriter&) = delete;
  ~BitWriter() { bits_.merge(word_, pending_); }

  /// `value` fits in `width` bits, which are at most 64.
  void append(u64 value, u64 width) {
    SUFSYNC_ASSERT(width_of(value) <= width && 64 * word_ + used_ + width <= bits_.size());
    pending_ |= value << used_;
    if (used_ + width < 64) {
      used_ += width;
      return;
    }
    if (word_ == first_) {
      bits_.merge(word_, pending_);
    } else {
      bits_.words()[word_] = pending_;
    }
    ++word_;
    pending_ = used_ == 0 ? 0 : value >> (64 - used_);
    used_ = used_ + width - 64;
  }

 private:
  BitBuffer& bits_;
  u64 first_, word_, used_;
  u64 pending_ = 0;
};

/// Owns the memory that views point to.
class Store {
 public:
  const u8* keep(Buffer buffer) { return buffers_.emplace_back(std::move(buffer)).data(); }

  Bytes keep(BitBuffer bits) {
    const Bytes bytes = bits.bytes();
    keep(std::move(bits).release());
    return bytes;
  }

  [[nodiscard]] u64 bytes() const {
    u64 sum = 0;
    for (const Buffer& buffer : buffers_) sum += buffer.size();
    return sum;
  }

  /// Packs value(0), value(1), ..., each modulo 2^width, in parallel.
  template <class Value>
  Packed pack(u64 count, u64 width, const Value& value) {
    BitBuffer bits(count * width);
    for_chunks(count, u64{1} << 16, [&](u64 begin, u64 end) {
      BitWriter writer(bits, begin * width);
      for (u64 i = begin; i < end; ++i) writer.append(value(i) & low_mask(width), width);
    });
    return {keep(std::move(bits)), width};
  }

 private:
  std::vector<Buffer> buffers_;
};

/// Returns how many bits it takes to hold every value below `count`.
inline u64 width_below(u64 count) { return count == 0 ? 0 : width_of(count - 1); }

}  // namespace sufsync::detail
