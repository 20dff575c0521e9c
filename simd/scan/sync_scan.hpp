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

/// Takes the hash from every tau-mer whose period is at most P = tau / 3. Such a tau-mer holds 2P
/// symbols that start at a multiple of P. So only those windows are tried, and a periodic one is
/// grown to its whole run.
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

/// The hashes of one block's windows, and room to work on them.
struct BlockHashes {
  using H = HashLanes;
  using V = H::V;
  static constexpr u64 spare = 128;  // what whole vectors read past the last window

  alignas(64) u16 windows[scan_block + 2 * max_tau + spare];
  alignas(64) u16 hashes[scan_block + 2 * max_tau + spare];
  u64 positions;  // of the block, in whole words of bits
  u64 count;      // of the symbols

  /// Puts the symbols in `windows`. A position looks at `context` of them, at most 2 * max_tau.
  SUFSYNC_INLINE BlockHashes(const TextView& text, u64 begin, u64 context)
      : positions(min_of(scan_block, ceil_div(text.size - begin, 64) * 64)),
        count(positions + context - 1) {
    std::memset(windows + count, 0, spare * sizeof(u16));
    std::memset(hashes + positions, 0, (context + spare - 1) * sizeof(u16));
    unpack_symbols(text, begin, count, windows);
  }

  SUFSYNC_INLINE void hash(u16* to, u64 have, u64 want) {
    widen(
        windows, to, count, have, want, [](V a, V b, V c, V d) __attribute__((always_inline)) {
          const V k(hash_multiplier);
          const V sum = H::mul_add(H::mul_add(H::mul_add(a, k, b), k, c), k, d);
          return H::min(H::fold(H::mul_add(sum, k, k)), V(no_hash - 1));
        });
  }

  /// Puts in `windows` the least of the hashes from each position to `distance` after it.
  SUFSYNC_INLINE void find_least(u64 distance) {
    widen(
        hashes, windows, positions + distance, 1, distance + 1,
        [](V a, V b, V c, V d)
            __attribute__((always_inline)) { return H::min(H::min(a, b), H::min(c, d)); });
  }

  /// After find_least(), returns a bit for each lane from i on whose least hash is at either end.
  SUFSYNC_INLINE u64 least_is_at_an_end(u64 i, u64 distance) const {
    const V least = H::read(windows + i);
    return H::equal(least, H::read(hashes + i)) | H::equal(least, H::read(hashes + i + distance));
  }

  /// Writes bits(i) for each vector of positions.
  template <class Bits>
  SUFSYNC_INLINE void write_bits(u64* to, const Bits& bits) const {
    for (u64 word = 0; word < positions / 64; ++word) {
      u64 ones = 0;
      for (u64 bit = 0; bit < 64; bit += H::size) ones |= bits(word * 64 + bit) << bit;
      to[word] = ones;
    }
  }
};

inline void scan_sync(const TextView& text, u64 tau, u64 begin, const SyncBits& out) {
  using H = HashLanes;
  using V = H::V;
  BlockHashes block(text, begin, 2 * tau);
  const u16* hashes = block.hashes;
  const u64 third = tau < 3 ? 1 : tau / 3;
  if (third > 1) block.hash(block.windows, 1, third);
  block.hash(block.hashes, third, tau);
  if (tau >= 3) erase_periodic(text, tau, begin, block.count, block.windows, block.hashes);
  block.find_least(tau);

  const auto lacks_hash = [](const u16* at) { return H::equal(H::read(at), V(no_hash)); };
  const auto keep_chosen = [&](u64* words) {
    for (u64 word = 0; word < block.positions / 64; ++word) words[word] &= out.chosen[word];
  };
  block.write_bits(out.chosen, [&](u64 i) {
    return block.least_is_at_an_end(i, tau) & ~lacks_hash(block.windows + i);
  });
  if (out.beside_periodic_runs != nullptr) {
    // The context is periodic without its last symbol, or without its first.
    block.write_bits(out.beside_periodic_runs, [&](u64 i) {
      return (lacks_hash(hashes + i) & lacks_hash(hashes + i + tau - 1)) |
             (lacks_hash(hashes + i + 1) & lacks_hash(hashes + i + tau));
    });
    keep_chosen(out.beside_periodic_runs);
  }
  if (out.sampled != nullptr) {
    block.write_bits(out.sampled, [&](u64 i) {
      const V context = H::fold(
          H::mul_add(H::fold(H::read(hashes + i)), V(hash_multiplier), H::read(hashes + i + tau)));
      return H::equal(H::keep(context, V(out.sample_mask)), V(0));
    });
    keep_chosen(out.sampled);
  }
}

/// The same rule for the higher levels of a chain: the least hash of the strings of `length`
/// symbols at i..i+window sits at either end. Periodic ones count too, so every window has such a
/// position.
inline void scan_windows(const TextView& text, u64 length, u64 window, u64 begin, u64* chosen) {
  BlockHashes block(text, begin, window + length);
  block.hash(block.hashes, 1, length);
  block.find_least(window);
  block.write_bits(chosen, [&](u64 i) { return block.least_is_at_an_end(i, window); });
}

/// Sets the bits of the positions whose next `length` symbols hash to 1 under the mask. If the mask
/// is 0, it sets all.
inline void scan_sample(const TextView& text, u64 length, u16 sample_mask, u64 begin, u64* chosen) {
  using H = HashLanes;
  BlockHashes block(text, begin, length);
  block.hash(block.hashes, 1, length);
  block.write_bits(chosen, [&](u64 i) {
    return H::equal(H::keep(H::read(block.hashes + i), H::V(sample_mask)), H::V(sample_mask & 1));
  });
}

}  // namespace sufsync::detail::SUFSYNC_INSTRUCTION_SET
