#include "host/text/growing_text.hpp"

namespace sufsync::detail {

void GrowingText::append(const TextView& from, u64 begin, u64 count) {
  const u64 start = size_ * width_;
  const u64 end = (size_ += count) * width_;
  if (const u64 needed = ceil_div(end, 8) + 2 * TextView::padding; needed > bytes_.size())
    bytes_.extend(needed - bytes_.size());
  u8* data = bytes_.data() + TextView::padding;

  u64 bit = begin * width_;
  if (const u64 room = -start % 8; room != 0) {
    data[start / 8] |= static_cast<u8>(from.chunk(bit) >> (TextView::chunk_bits - room));
    bit += room;
  }
  // Each word has seven good bytes, and the next one overwrites its eighth.
  const u8* source = from.data + bit / 8;
  for (u8* to = data + ceil_div(start, 8); to < data + ceil_div(end, 8); to += 7, source += 7) {
    const u64 word = __builtin_bswap64(__builtin_bswap64(load_word(source)) << bit % 8);
    std::memcpy(to, &word, sizeof word);
  }
  data[end / 8] &= static_cast<u8>(~(0xffU >> end % 8));
  std::memset(data + end / 8 + 1, 0, 2 * sizeof(u64));
}

}  // namespace sufsync::detail
