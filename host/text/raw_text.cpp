#include "host/text/raw_text.hpp"

#include "host/base/bit_buffer.hpp"
#include "host/text/name_index.hpp"

namespace sufsync::detail {
namespace {

template <class Symbol>
void narrow_tokens(std::span<const u64> tokens, u8* to) {
  for (u64 i = 0; i < tokens.size(); ++i) {
    const auto symbol = static_cast<Symbol>(tokens[i]);
    std::memcpy(to + i * sizeof symbol, &symbol, sizeof symbol);
  }
}

}  // namespace

void RawText::start_record(std::string_view name) {
  constexpr std::array<u8, 4> separator{};
  if (record_bytes_ != 0) add(std::span(separator).first(symbol_bytes_));
  record_bytes_ += Records::bytes_for(name) + NameIndex::bytes_a_record;
  if (std::optional<RecordFile> file = std::exchange(next_file_, {}); file && held_) {
    file->first_record = records_.size();
    records_.files.push_back(std::move(*file));
  }
  if (held_) records_.add(size_, name);
}

bool RawText::still_held() {
  if (held_ && !memory_.holds_input(bytes_needed())) {
    // The rest is only counted, so that the error can say how much memory would do.
    note_symbols(bytes_.span());
    bytes_ = {};
    records_ = {};
    held_ = false;
  }
  return held_;
}

void RawText::widen(u64 symbol_bytes) {
  if (symbol_bytes <= symbol_bytes_) return;
  const u64 old = std::exchange(symbol_bytes_, symbol_bytes);
  if (!still_held()) return;
  bytes_.extend(size_ * (symbol_bytes - old));
  for (u64 i = size_; i-- > 0;) {
    u32 symbol = 0;
    std::memcpy(&symbol, &bytes_[i * old], old);
    std::memcpy(&bytes_[i * symbol_bytes], &symbol, symbol_bytes);
  }
}

void RawText::append(std::span<const u8> bytes) { add(bytes); }

void RawText::append(std::span<const u64> tokens) {
  u64 all = 0;
  for (const u64 token : tokens) all |= token;
  widen(all >> 16 != 0 ? 4 : 2);
  narrowed_.resize(tokens.size() * symbol_bytes_);
  symbol_bytes_ == 2 ? narrow_tokens<u16>(tokens, narrowed_.data())
                     : narrow_tokens<u32>(tokens, narrowed_.data());
  add(narrowed_);
}

void RawText::add(std::span<const u8> symbols) {
  size_ += symbols.size() >> floor_log2(symbol_bytes_);
  still_held() ? bytes_.append(symbols) : note_symbols(symbols);
}

void RawText::note_symbols(std::span<const u8> bytes) {
  for (u64 i = 0; i < bytes.size(); ++i) seen_[i & (symbol_bytes_ - 1)][bytes[i]] = true;
}

PackedText RawText::pack() && {
  if (record_bytes_ == 0) start_record("");
  if (!still_held()) {
    u64 codes = 1;
    for (const auto& seen : std::span(seen_).first(symbol_bytes_))
      codes *= std::max<u64>(1, static_cast<u64>(std::ranges::count(seen, true)));
    throw TextNotHeld({nullptr, size_, std::max<u64>(1, width_below(codes))},
                      bytes_needed() + memory_.reading_bytes());
  }
  const auto pack_as = [&]<class Symbol>(Symbol /*type*/) {
    return pack_text<Symbol>(
        {reinterpret_cast<const Symbol*>(bytes_.data()), size_}, std::move(records_),
        [&](u64 begin, u64 end) { bytes_.discard(begin * sizeof(Symbol), end * sizeof(Symbol)); });
  };
  if (symbol_bytes_ == 1) return pack_as(u8{});
  return symbol_bytes_ == 2 ? pack_as(u16{}) : pack_as(u32{});
}

}  // namespace sufsync::detail
