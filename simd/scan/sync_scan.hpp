// Finds the synchronizing positions (def:sss) in a block of text.
//
// Position i is chosen when the least hash of the tau-mers at i..i+tau sits at either end. Periodic
// tau-mers have no hash. Hashes are 16 bits: a collision chooses a position too many, which costs
// space and nothing else. Periods are checked on the symbols themselves.
#pragma once

#include "simd/interface/routines.hpp"
#include "simd/lanes/lanes.hpp"

namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET {

inline constexpr u16 no_hash = 0xffff;
inline constexpr u16 hash_multiplier = 0x9e35;

/// Writes the codes of `count` symbols, rounded up to 8, folded to 16 bits. 8 divides `begin`.
inline void unpack_symbols(const TextView& text, u64 begin, u64 count, u16* out) {
#ifdef SUFSYNC_WIDE
  if (text.width <= 8) {
    u16 pairs[8];
    u16 scale[8];
    for (u64 i = 0; i < 8; ++i) {
      const u64 byte = i * text.width / 8;
      pairs[i] = static_cast<u16>(byte << 8 | (byte + 1));
      scale[i] = static_cast<u16>(1U << (i * text.width % 8));
    }
    const u64 width = text.width;
    const u8* from = text.data + begin / 8 * width;
    for (u64 i = 0; i < count; i += 8, from += width) {
      pick_fields(from, pairs, scale, static_cast<int>(16 - width), out + i);
    }
    return;
  }
#endif
  for (u64 i = 0; i < ceil_div(count, 8) * 8; ++i) {
    const u64 code = text[begin + i];
    out[i] = static_cast<u16>(code + (code >> 16) * hash_multiplier);
  }
}

/// Given a value for each window of `have` symbols, makes one for each window of `want`, by joining
/// four overlapping windows at a time. `to` may be `from`.
template <class Join>
SUFSYNC_INLINE void widen(const u16* from, u16* to, u64 count, u64 have, u64 want, Join join) {
  using H = HashLanes;
  do {
    const u64 next = min_of(4 * have, want);
    const u64 last = next - have;
    const u64 second = min_of(have, last);
    const u64 third = min_of(2 * have, last);
    for (u64 i = 0; i + next <= count; i += H::size) {
      H::write(to + i, join(H::read(from + i), H::read(from + i + second),
                            H::read(from + i + third), H::read(from + i + last)));
    }
    have = next;
    from = to;
  } while (have < want);
}

/// The least p up to `most` for which the `most` symbols at `at` recur p later, or 0. `hashes` are
/// those of such windows, from `at` on.
SUFSYNC_INLINE u64 period_at(const TextView& text, u64 at, const u16* hashes, u64 most) {
  using H = HashLanes;
  for (u64 first = 1; first <= most; first += H::size) {
    u64 same = H::equal(H::read(hashes + first), H::V(*hashes)) &
               low_mask(min_of(H::size, most + 1 - first));
    for (; same != 0; same &= same - 1) {
      const u64 period = first + static_cast<u64>(__builtin_ctzll(same));
      if (text.same(at, at + period, most)) return period;
    }
  }
  return 0;
}

/// Takes the hash from every tau-mer of period at most P = tau / 3. Each holds 2P symbols that
/// start at a multiple of P, so only those windows are tried, and a periodic one is grown to its
/// run.
inline void erase_periodic(const TextView& text, u64 tau, u64 begin, u64 count, const u16* windows,
                           u16* hashes) {
  const u64 most = tau / 3;
  for (u64 at = 0; at + 2 * most <= count; at += most) {
    const u64 start = begin + at;
    const u64 period = period_at(text, start, windows + at, most);
    if (period == 0) continue;
    const u64 left = at - text.common_before(start, start + period, at);
    const u64 bits = text.common_bits(start * text.width, (start + period) * text.width,
                                      (count - at - period) * text.width);
    const u64 right = at + period + static_cast<u32>(bits) / static_cast<u32>(text.width);
    for (u64 i = left; i + tau <= right; ++i) hashes[i] = no_hash;
    while (at + 3 * most <= right) at += most;
  }
}

inline void scan_sync(const TextView& text, u64 tau, u64 begin, u64* marks, u64* sampled,
                      u16 sample_mask) {
  using H = HashLanes;
  using V = H::V;
  constexpr u64 spare = 128;  // what whole vectors read past the last window
  alignas(64) u16 windows[scan_block + 2 * max_tau + spare];
  alignas(64) u16 hashes[scan_block + 2 * max_tau + spare];
  const u64 positions = min_of(scan_block, ceil_div(text.size - begin, 64) * 64);
  const u64 count = positions + 2 * tau - 1;
  std::memset(windows + count, 0, spare * sizeof(u16));
  std::memset(hashes + positions, 0, (2 * tau + spare - 1) * sizeof(u16));

  const auto hash = [](V a, V b, V c, V d) __attribute__((always_inline)) {
    const V k(hash_multiplier);
    const V sum = H::mul_add(H::mul_add(H::mul_add(a, k, b), k, c), k, d);
    return H::min(H::fold(H::mul_add(sum, k, k)), V(no_hash - 1));
  };
  const auto least = [](V a, V b, V c, V d) __attribute__((always_inline)) {
    return H::min(H::min(a, b), H::min(c, d));
  };
  const u64 third = tau < 3 ? 1 : tau / 3;
  unpack_symbols(text, begin, count, windows);
  if (third > 1) widen(windows, windows, count, 1, third, hash);
  widen(windows, hashes, count, third, tau, hash);
  if (tau >= 3) erase_periodic(text, tau, begin, count, windows, hashes);
  widen(hashes, windows, positions + tau, 1, tau + 1, least);

  for (u64 word = 0; word < positions / 64; ++word) {
    u64 chosen = 0;
    u64 picked = 0;
    for (u64 bit = 0, i = word * 64; bit < 64; bit += H::size, i += H::size) {
      const V smallest = H::read(windows + i);
      const V first = H::read(hashes + i);
      const V last = H::read(hashes + i + tau);
      chosen |=
          ((H::equal(smallest, first) | H::equal(smallest, last)) & ~H::equal(smallest, V(no_hash)))
          << bit;
      if (sampled != nullptr) {
        const V context = H::fold(H::mul_add(H::fold(first), V(hash_multiplier), last));
        picked |= H::equal(H::keep(context, V(sample_mask)), V(0)) << bit;
      }
    }
    marks[word] = chosen;
    if (sampled != nullptr) sampled[word] = chosen & picked;
  }
}

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
