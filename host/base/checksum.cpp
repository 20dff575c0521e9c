#include "host/base/checksum.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

#include "host/base/parallel.hpp"

namespace sufsync::detail {

u64 checksum_of(std::span<const u8> bytes, u64 zeros) {
  const std::vector<u64> pieces =
      map_chunks(bytes.size() + zeros, u64{1} << 20, [&](u64 begin, u64 end) -> u64 {
        if (end <= bytes.size()) return XXH3_64bits(bytes.data() + begin, end - begin);
        std::vector<u8> padded(end - begin);
        std::ranges::copy(bytes.subspan(min_of(begin, bytes.size())), padded.begin());
        return XXH3_64bits(padded.data(), padded.size());
      });
  return XXH3_64bits(pieces.data(), pieces.size() * sizeof(u64));
}

}  // namespace sufsync::detail
