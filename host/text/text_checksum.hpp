// PackedText::checksum of a text that passes by, and is not held.
#pragma once

#include "host/base/checksum.hpp"
#include "host/text/codes.hpp"

namespace sufsync::detail {

class TextChecksum {
 public:
  explicit TextChecksum(const Codes& codes)
      : codes_(codes), width_(std::max<u64>(1, width_below(codes.count()))) {}

  /// Returns whether the alphabet has them all.
  template <class Symbol>
  bool add(std::span<const Symbol> symbols) {
    u64 all = 0;
    add_codes(symbols.size(), [&](u64 i) {
      const u64 code = codes_.code(symbols[i]);
      all |= code;
      return code & low_mask(width_);
    });
    return all != npos;
  }
  void add_separator() {
    add_codes(1, [](u64 /*i*/) { return u64{0}; });
  }

  [[nodiscard]] u64 finish() && {
    const u64 bytes = ceil_div(bits_, 8);
    const u64 last = bits_ == 0 ? 0 : __builtin_bswap64(word_ << (64 - bits_));
    std::memcpy(&block_[used_], &last, bytes);
    used_ += bytes;
    if (used_ != 0) end_block();
    std::vector<u32> alphabet;
    for (u64 code = 0; code < codes_.count(); ++code) {
      if (!codes_.is_separator(code)) alphabet.push_back(codes_.symbol(code));
    }
    return text_checksum(hashes_, alphabet);
  }

 private:
  template <class CodeAt>
  void add_codes(u64 count, const CodeAt& code_at) {
    u64 word = word_, bits = bits_;
    for (u64 i = 0; i < count; ++i) {
      word = word << width_ | code_at(i);
      if ((bits += width_) < 32) continue;
      bits -= 32;
      const u32 bytes = __builtin_bswap32(static_cast<u32>(word >> bits));
      std::memcpy(&block_[used_], &bytes, sizeof bytes);
      if ((used_ += sizeof bytes) == checksum_block) end_block();
    }
    std::tie(word_, bits_) = std::pair(word, bits);
  }

  void end_block() { hashes_.push_back(hash_of_bytes({block_.data(), std::exchange(used_, 0)})); }

  const Codes& codes_;
  u64 width_;
  u64 word_ = 0, bits_ = 0;  // Its low bits, fewer than 32, are not yet in the block.
  std::vector<u8> block_ = std::vector<u8>(checksum_block);
  u64 used_ = 0;
  std::vector<u64> hashes_;
};

}  // namespace sufsync::detail
