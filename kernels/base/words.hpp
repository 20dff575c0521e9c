// Integer types, and what is done to the bits of one word, on a CPU or a GPU.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

#if defined(__BMI2__) && !defined(__CUDACC__)
#include <immintrin.h>
#endif

// Inlining is forced so that no copy compiled for a wide instruction set reaches the linker, which
// might keep it for callers on every CPU.
#define SUFSYNC_HOST_INLINE inline __attribute__((always_inline))
#define SUFSYNC_LAMBDA __attribute__((always_inline))
#ifdef __CUDACC__
#define SUFSYNC_INLINE __host__ __device__ __forceinline__
#else
#define SUFSYNC_INLINE SUFSYNC_HOST_INLINE
#endif

namespace sufsync::detail {

using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;

/// A text has fewer than 2^40 symbols. So every position, rank and size fits this many bits, and so
/// does n itself.
inline constexpr u64 position_bits = 40;

SUFSYNC_INLINE constexpr u64 low_mask(u64 bits) { return (u64{1} << (bits & 63)) - 1; }
SUFSYNC_INLINE constexpr u64 ceil_div(u64 a, u64 b) { return (a + b - 1) / b; }
SUFSYNC_INLINE constexpr u64 min_of(u64 a, u64 b) { return a < b ? a : b; }

SUFSYNC_INLINE u64 count_ones(u64 x) {
#if defined(__CUDA_ARCH__)
  return static_cast<u64>(__popcll(x));
#elif defined(__x86_64__) && !defined(__POPCNT__)
  // The builtin would be a library call.
  x -= (x >> 1) & 0x5555555555555555;
  x = (x & 0x3333333333333333) + ((x >> 2) & 0x3333333333333333);
  return (((x + (x >> 4)) & 0x0f0f0f0f0f0f0f0f) * 0x0101010101010101) >> 56;
#else
  return static_cast<u64>(__builtin_popcountll(x));
#endif
}

/// x must not be 0.
SUFSYNC_INLINE u64 leading_zeros(u64 x) {
#ifdef __CUDA_ARCH__
  return static_cast<u64>(__clzll(static_cast<long long>(x)));
#else
  return static_cast<u64>(__builtin_clzll(x));
#endif
}

SUFSYNC_INLINE u64 floor_log2(u64 x) { return 63 - leading_zeros(x | 1); }

/// Returns how many bits it takes to hold every value up to `most`. That is 0 for 0.
SUFSYNC_INLINE u64 width_of(u64 most) { return most == 0 ? 0 : floor_log2(most) + 1; }

/// Returns the place of the r-th one of x, counting from 0. If x has too few ones, the result is at
/// most 64.
SUFSYNC_INLINE u64 select_one(u64 x, u64 r) {
#if defined(__BMI2__) && !defined(__CUDACC__)
  return _tzcnt_u64(_pdep_u64(u64{1} << (r & 63), x));
#else
  u64 at = 0;
  for (u64 half = 32; half != 0; half /= 2) {
    const u64 below = count_ones((x >> at) & low_mask(half));
    at += r >= below ? half : 0;
    r -= r >= below ? below : 0;
  }
  return at;
#endif
}

/// Counts the bytes of a word that are below `key`, from the lowest byte up to the first that is
/// not. `key` is a byte.
SUFSYNC_INLINE u64 leading_bytes_below(u64 word, u64 key) {
  constexpr u64 tops = 0x8080808080808080;
  const u64 keys = key * 0x0101010101010101;
  // The top bit of each byte first says whether the byte's low seven bits are at least the key's,
  // and then whether the whole byte is at least the key.
  const u64 low_reaches = (word | tops) - (keys & ~tops);
  const u64 reaches = ((word & ~keys) | (~(word ^ keys) & low_reaches)) & tops;
  return count_ones((reaches - 1) & ~reaches & tops);
}

/// Eight little-endian bytes at any alignment. A GPU reads the aligned words around them.
SUFSYNC_INLINE u64 load_word(const u8* at) {
#ifdef __CUDA_ARCH__
  const auto address = reinterpret_cast<std::uintptr_t>(at);
  const auto* words = reinterpret_cast<const u64*>(address & ~std::uintptr_t{7});
  const u64 shift = (address & 7) * 8;
  return shift == 0 ? words[0] : (words[0] >> shift) | (words[1] << (64 - shift));
#else
  u64 word = 0;
  std::memcpy(&word, at, sizeof word);
  return word;
#endif
}

/// Every prefetch goes through this. The parameters are those of __builtin_prefetch.
template <int ForWrite = 0, int Locality = 3>
SUFSYNC_INLINE void prefetch_line([[maybe_unused]] const void* at) {
#ifndef __CUDA_ARCH__
  __builtin_prefetch(at, ForWrite, Locality);
  // GCC takes a function that only prefetches to have no effect, and drops the calls to it.
  __asm__ volatile("" : :);
#endif
}

}  // namespace sufsync::detail
