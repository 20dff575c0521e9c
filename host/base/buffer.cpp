#include "host/base/buffer.hpp"

#include <sys/mman.h>

#include <cstdlib>
#include <new>

namespace sufsync::detail {
namespace {

constexpr u64 line = 64;
constexpr u64 page = u64{1} << 16;  // the largest base page of the supported systems
constexpr u64 huge_page = u64{2} << 20;

#ifdef SUFSYNC_SANITIZED
constexpr u64 least_mapped = u64{1} << 26;  // The sanitizer watches only the heap.
#else
constexpr u64 least_mapped = u64{1} << 18;
#endif

u64 round_up(u64 value, u64 step) { return ceil_div(value, step) * step; }

/// Anonymous memory that starts on a huge page.
u8* map_aligned(u64 length) {
  void* raw =
      mmap(nullptr, length + huge_page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (raw == MAP_FAILED) throw std::bad_alloc();
  const auto address = reinterpret_cast<std::uintptr_t>(raw);
  const u64 before = round_up(address, huge_page) - address;
  u8* start = static_cast<u8*>(raw) + before;
  if (before != 0) munmap(raw, before);
  munmap(start + length, huge_page - before);
  madvise(start, length, MADV_HUGEPAGE);
  return start;
}

}  // namespace

Buffer::Buffer(u64 bytes) : size_(bytes) {
  if (bytes >= least_mapped) {
    data_ = map_aligned(round_up(bytes, page));
    mapped_ = round_up(bytes, page);
  } else if (bytes != 0) {
    data_ = static_cast<u8*>(::operator new (bytes, std::align_val_t{line}));
    std::memset(data_, 0, bytes);
  }
}

Buffer::~Buffer() {
  if (mapped_ != 0) {
    munmap(data_, mapped_);
  } else {
    ::operator delete (data_, std::align_val_t{line});
  }
}

Buffer Buffer::map(int descriptor, u64 bytes) {
  Buffer buffer;
  void* data = mmap(nullptr, bytes, PROT_READ, MAP_SHARED, descriptor, 0);
  if (data != MAP_FAILED) {
    buffer.data_ = static_cast<u8*>(data);
    buffer.size_ = buffer.mapped_ = bytes;
  }
  return buffer;
}

void Buffer::discard(u64 begin, u64 end) {
  const u64 first = round_up(begin, page);
  if (mapped_ != 0 && first < end)
    madvise(data_ + first, (end - first) / page * page, MADV_DONTNEED);
}

void Buffer::read_ahead() const {
  constexpr u64 most = huge_page;  // One call reads no more than the disk takes at once.
  for (u64 at = 0; at < mapped_; at += most)
    madvise(data_ + at, min_of(most, mapped_ - at), MADV_WILLNEED);
}

void Buffer::drop_pages() const { madvise(data_, mapped_, MADV_DONTNEED); }

void Buffer::grow(u64 bytes) {
  if (bytes <= size_) return;
  if (mapped_ == 0) {
    Buffer larger(bytes);
    if (size_ != 0) std::memcpy(larger.data_, data_, size_);
    swap(larger);
    return;
  }
  void* moved = mremap(data_, mapped_, round_up(bytes, page), MREMAP_MAYMOVE);
  if (moved == MAP_FAILED) throw std::bad_alloc();
  data_ = static_cast<u8*>(moved);
  size_ = bytes;
  mapped_ = round_up(bytes, page);
}

}  // namespace sufsync::detail
