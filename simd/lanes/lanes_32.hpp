// Lanes of 32 bits, for chains whose places and offsets fit them. A vector holds twice as many
// queries. What needs whole words is done by the 64-bit lanes, once for the even lanes and once for
// the odd.
//
// The arithmetic is in the compiler's own vector types, which every instruction set here has.
#pragma once

#include "simd/lanes/lanes.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

#ifdef SUFSYNC_WIDE

struct HalfWords {
  using Lanes = u32 __attribute__((vector_size(sizeof(Words))));
  Lanes lanes;

  HalfWords() = default;
  SUFSYNC_INLINE HalfWords(Lanes own) : lanes(own) {}
  SUFSYNC_INLINE explicit HalfWords(u64 value) : lanes(Lanes{} + static_cast<u32>(value)) {}

  SUFSYNC_INLINE HalfWords operator+(HalfWords other) const { return lanes + other.lanes; }
  SUFSYNC_INLINE HalfWords operator-(HalfWords other) const { return lanes - other.lanes; }
  SUFSYNC_INLINE HalfWords operator&(HalfWords other) const { return lanes & other.lanes; }
  SUFSYNC_INLINE HalfWords operator~() const { return ~lanes; }
  SUFSYNC_INLINE HalfWords operator>>(int count) const { return lanes >> count; }
};

template <bool Gathers>
struct Lanes32 {
  using V = HalfWords;
  using Mask = int __attribute__((vector_size(sizeof(Words))));
  static constexpr std::size_t size = 2 * Words::size;
  static constexpr bool is_32_bits = true;

  static SUFSYNC_INLINE void prefetch(const u8* base, const V& offset, u64 span) {
    Wide::prefetch(base, even(offset), span);
    Wide::prefetch(base, odd(offset), span);
  }
  static SUFSYNC_INLINE V read_field(const u8* base, const V& byte, const V& shift) {
    return joined(field(base, even(byte), even(shift)), field(base, odd(byte), odd(shift)));
  }
  /// The second field starts `apart` bits after the first, and both lie in one word.
  static SUFSYNC_INLINE void read_fields(const u8* base, const V& byte, const V& shift, u64 apart,
                                         V& first, V& second) {
    const Words evens = field(base, even(byte), even(shift));
    const Words odds = field(base, odd(byte), odd(shift));
    first = joined(evens, odds);
    second = joined(Wide::shr(evens, Words(apart)), Wide::shr(odds, Words(apart)));
  }
  template <bool IsWide>
  static SUFSYNC_INLINE V leading_below(const u8* base, const V& offset, const V& key) {
    return joined(detail::leading_below<Wide, IsWide>(base, even(offset), even(key)),
                  detail::leading_below<Wide, IsWide>(base, odd(offset), odd(key)));
  }

  /// The count is below 32.
  static SUFSYNC_INLINE V shr(V x, V count) { return x.lanes >> count.lanes; }
  static SUFSYNC_INLINE V min(V a, V b) { return a.lanes < b.lanes ? a.lanes : b.lanes; }
  static SUFSYNC_INLINE V mul(V a, V b) { return a.lanes * b.lanes; }
  static SUFSYNC_INLINE V short_min(V a, V b) { return min(a, b); }
  static SUFSYNC_INLINE V short_mul(V a, V b) { return mul(a, b); }
  static SUFSYNC_INLINE Mask less(V a, V b) { return a.lanes < b.lanes; }
  static SUFSYNC_INLINE Mask equal(V a, V b) { return a.lanes == b.lanes; }
  static SUFSYNC_INLINE V select(Mask mask, V yes, V no) { return mask ? yes.lanes : no.lanes; }
  static SUFSYNC_INLINE u64 bits(Mask mask) {
    return half_mask_bits(words(reinterpret_cast<V::Lanes>(mask)));
  }

  static SUFSYNC_INLINE V read(const u32* from) {
    V x;
    std::memcpy(&x, from, sizeof x);
    return x;
  }
  static SUFSYNC_INLINE V read(const u64* from) {
    Long wide;
    std::memcpy(&wide, from, sizeof wide);
    return __builtin_convertvector(wide, V::Lanes);
  }
  static SUFSYNC_INLINE void write(u32* to, V x) { std::memcpy(to, &x, sizeof x); }
  static SUFSYNC_INLINE void write(u64* to, V x) {
    const Long wide = __builtin_convertvector(x.lanes, Long);
    std::memcpy(to, &wide, sizeof wide);
  }

 private:
  using Wide = Lanes<Gathers>;
  using Long = u64 __attribute__((vector_size(2 * sizeof(Words))));

  static SUFSYNC_INLINE Words words(V x) { return reinterpret_cast<Words::register_type>(x.lanes); }
  static SUFSYNC_INLINE Words even(V x) { return words(x) & Words(0xffffffff); }
  static SUFSYNC_INLINE Words odd(V x) { return words(x) >> 32; }
  static SUFSYNC_INLINE V joined(Words evens, Words odds) {
    const Words::register_type both = (evens & Words(0xffffffff)) | odds << 32;
    return reinterpret_cast<V::Lanes>(both);
  }
  static SUFSYNC_INLINE Words field(const u8* base, Words byte, Words shift) {
    return Wide::shr(Wide::load(base, byte), shift);
  }
};

#else

template <bool Gathers>
using Lanes32 = Lanes<Gathers>;

#endif

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
