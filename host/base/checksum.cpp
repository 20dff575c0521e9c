#include "host/base/checksum.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "host/base/parallel.hpp"

namespace sufsync::detail {

u64 hash_of_bytes(std::span<const u8> bytes, u64 seed) {
  return XXH3_64bits_withSeed(bytes.data(), bytes.size(), seed);
}

u64 checksum_of(std::span<const u8> bytes, u64 zeros) {
  const std::vector<u64> hashes =
      map_chunks(bytes.size() + zeros, checksum_block, [&](u64 begin, u64 end) -> u64 {
        if (end <= bytes.size()) return XXH3_64bits(bytes.data() + begin, end - begin);
        std::vector<u8> padded(end - begin);
        std::ranges::copy(bytes.subspan(min_of(begin, bytes.size())), padded.begin());
        return XXH3_64bits(padded.data(), padded.size());
      });
  return XXH3_64bits(hashes.data(), hashes.size() * sizeof(u64));
}

}  // namespace sufsync::detail
