#include "host/text/raw_text.hpp"

#include <sufsync/error.hpp>
#include <sufsync/index.hpp>

#include "host/base/bit_buffer.hpp"

namespace sufsync::detail {

namespace {

/// A vector that doubles holds its old memory and its new at once.
constexpr u64 growth = 3;

}  // namespace

void RawText::start_record(std::string_view name) {
  constexpr std::array<u8, 4> separator{};
  if (record_bytes_ != 0) append(std::span(separator).first(symbol_bytes_));
  record_bytes_ += 2 * sizeof(u64) + name.size();
  if (!held_) return;
  records_.starts.push_back(size_ / symbol_bytes_);
  records_.names += name;
  records_.name_ends.push_back(records_.names.size());
}

void RawText::expect(u64 bytes, const std::string& source) {
  if ((size_ + bytes) / symbol_bytes_ > max_text_size)
    throw Error(source + ": the text is past the limit of 2^40 symbols");
}

void RawText::append(std::span<const u8> bytes) {
  if (bytes.empty()) return;
  const u64 end = size_ + bytes.size();
  if (held_ && !memory_.holds_input(end + growth * record_bytes_)) {
    // The rest is only counted, so that the error can say how much memory would do.
    note_symbols({bytes_.data(), size_}, 0);
    bytes_ = {};
    records_ = {};
    held_ = false;
  }
  if (held_) {
    if (end > bytes_.size())
      bytes_.grow(std::bit_ceil(end) <= u64{1} << 26 ? std::bit_ceil(end)
                                                     : ((end + end / 8) >> 21) << 21);
    std::memcpy(bytes_.data() + size_, bytes.data(), bytes.size());
  } else {
    note_symbols(bytes, size_);
  }
  size_ = end;
}

void RawText::note_symbols(std::span<const u8> bytes, u64 offset) {
  for (const u8 byte : bytes) seen_[offset++ & (symbol_bytes_ - 1)][byte] = true;
}

PackedText RawText::pack() && {
  if (record_bytes_ == 0) start_record("");
  const u64 n = size_ / symbol_bytes_;
  if (!held_) {
    u64 codes = 1;
    for (const auto& seen : std::span(seen_).first(symbol_bytes_))
      codes *= static_cast<u64>(std::ranges::count(seen, true));
    throw TextNotHeld({nullptr, n, std::max<u64>(1, width_below(codes))},
                      size_ + growth * record_bytes_ + MemoryBudget::reading_overhead);
  }
  const auto pack_as = [&]<class Symbol>(Symbol /*type*/) {
    return pack_text<Symbol>(
        {reinterpret_cast<const Symbol*>(bytes_.data()), n}, std::move(records_),
        [&](u64 begin, u64 end) { bytes_.discard(begin * sizeof(Symbol), end * sizeof(Symbol)); });
  };
  if (symbol_bytes_ == 1) return pack_as(u8{});
  return symbol_bytes_ == 2 ? pack_as(u16{}) : pack_as(u32{});
}

}  // namespace sufsync::detail
