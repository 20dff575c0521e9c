// Owned memory: zeroed, aligned to a cache line, and on huge pages when it is large.
#pragma once

#include <span>
#include <type_traits>
#include <utility>

#include "host/base/assertions.hpp"
#include "kernels/base/words.hpp"

namespace sufsync::detail {

class Buffer {
 public:
  Buffer() = default;
  /// Large buffers take memory only as their pages are touched. Throws std::bad_alloc.
  explicit Buffer(u64 bytes);
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    Buffer(std::move(other)).swap(*this);
    return *this;
  }
  ~Buffer();

  /// Maps the first `bytes` of a file, read-only and shared. If that fails, the result is empty and
  /// errno is set.
  static Buffer map(int descriptor, u64 bytes);

  /// Enlarges the buffer and keeps its contents. The pages of a large buffer move without being
  /// copied.
  void grow(u64 bytes);

  /// Says that these bytes will not be read again, so that their whole pages can go.
  void discard(u64 begin, u64 end);

  /// For a mapped file: asks the system to read all of it now, which is faster than page by page.
  void read_ahead() const;
  /// For a mapped file: takes its pages out of this process. They come back when they are read.
  void drop_pages() const;

  [[nodiscard]] u8* data() { return data_; }
  [[nodiscard]] const u8* data() const { return data_; }
  [[nodiscard]] u64 size() const { return size_; }

 private:
  void swap(Buffer& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(mapped_, other.mapped_);
  }

  u8* data_ = nullptr;
  u64 size_ = 0;
  u64 mapped_ = 0;  // the length of the mapping, or 0 on the heap
};

/// An array of a fixed size, whose entries start as zeros.
template <class T>
class Array {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Array() = default;
  explicit Array(u64 size) : buffer_(size * sizeof(T)) {}

  [[nodiscard]] u64 size() const { return buffer_.size() / sizeof(T); }
  [[nodiscard]] T* data() { return reinterpret_cast<T*>(buffer_.data()); }
  [[nodiscard]] const T* data() const { return reinterpret_cast<const T*>(buffer_.data()); }
  [[nodiscard]] std::span<T> span() { return {data(), size()}; }
  [[nodiscard]] std::span<const T> span() const { return {data(), size()}; }
  T& operator[](u64 at) { return data()[at]; }
  const T& operator[](u64 at) const { return data()[at]; }

  /// As Buffer::discard, for the entries from `size` on.
  void discard_from(u64 size) { buffer_.discard(size * sizeof(T), buffer_.size()); }

  /// Prefetches an entry, if there is one.
  void prefetch(u64 at) const { prefetch_line(data() + min_of(at, size())); }

  /// Makes room for `size` entries, dropping the contents if it must grow.
  void reserve(u64 size) {
    if (size <= this->size()) return;
    buffer_ = {};
    buffer_ = Buffer((size + size / 8) * sizeof(T));
  }

 private:
  Buffer buffer_;
};

/// An array that grows at its end. Unlike a vector, it never holds two copies of itself.
template <class T>
class Growing {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  [[nodiscard]] u64 size() const { return size_; }
  [[nodiscard]] T* data() { return reinterpret_cast<T*>(buffer_.data()); }
  [[nodiscard]] const T* data() const { return reinterpret_cast<const T*>(buffer_.data()); }
  [[nodiscard]] std::span<T> span() { return {data(), size_}; }
  [[nodiscard]] std::span<const T> span() const { return {data(), size_}; }
  T& operator[](u64 at) { return data()[at]; }
  const T& operator[](u64 at) const { return data()[at]; }

  /// Adds `count` entries, and returns the first. They are zeros, unless truncate() has left
  /// others.
  T* extend(u64 count) {
    size_ += count;
    if (size_ * sizeof(T) > buffer_.size()) buffer_.grow(room_for(size_ * sizeof(T)));
    return data() + size_ - count;
  }
  void push_back(const T& value) { *extend(1) = value; }
  void append(std::span<const T> values) {
    if (!values.empty()) std::memcpy(extend(values.size()), values.data(), values.size_bytes());
  }
  void truncate(u64 size) { size_ = min_of(size_, size); }
  void discard(u64 begin, u64 end) { buffer_.discard(begin * sizeof(T), end * sizeof(T)); }
  /// Prefetches an entry, if there is one.
  void prefetch(u64 at) const { prefetch_line(data() + min_of(at, size())); }

 private:
  static u64 room_for(u64 bytes) {
    return bytes <= u64{1} << 26 ? u64{1} << width_of(bytes - 1)
                                 : ((bytes + bytes / 8) >> 21) << 21;
  }

  Buffer buffer_;
  u64 size_ = 0;
};

/// A position or rank in five bytes, so that texts of every size take one path through the
/// builders.
class __attribute__((packed)) U40 {
 public:
  U40() = default;
  U40(u64 value) : low_(static_cast<u32>(value)), high_(static_cast<u8>(value >> 32)) {
    SUFSYNC_ASSERT(value >> position_bits == 0);
  }
  operator u64() const { return u64{high_} << 32 | low_; }

 private:
  u32 low_;
  u8 high_;
};
static_assert(8 * sizeof(U40) == position_bits);

}  // namespace sufsync::detail
