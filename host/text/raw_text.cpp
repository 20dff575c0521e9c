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
  if (record_bytes_ != 0) {
    ++size_;
    if (still_held()) store_.append_separator();
  }
  record_bytes_ += Records::bytes_for(name) + NameIndex::bytes_a_record;
  if (std::optional<RecordFile> file = std::exchange(next_file_, {}); file && held_) {
    if (records_.files.empty() && records_.size() != 0) records_.files.emplace_back();
    file->first_record = records_.size();
    records_.files.push_back(std::move(*file));
  }
  if (held_) records_.add(size_, name);
}

u64 RawText::bytes_needed() const {
  const double text = stored_share_ * static_cast<double>(size_ * symbol_bytes_);
  return (held_ ? store_.bytes() : static_cast<u64>(text)) + record_bytes_;
}

bool RawText::still_held() {
  constexpr u64 between_checks = u64{1} << 12;
  if (!held_ || size_ - checked_ < between_checks) return held_;
  checked_ = size_;
  if (!memory_.holds_input(bytes_needed())) stop_holding();
  return held_;
}

/// From here on the text is only counted, so that the error can say how much memory would be
/// enough.
void RawText::stop_holding() {
  stored_share_ =
      static_cast<double>(store_.bytes()) / static_cast<double>(size_ * store_.symbol_bytes() + 1);
  note_symbols(store_.symbols().span());
  store_ = {};
  records_ = {};
  held_ = false;
}

void RawText::widen(u64 symbol_bytes) {
  if (symbol_bytes <= symbol_bytes_) return;
  const u64 more = store_.symbols().size() * (symbol_bytes / symbol_bytes_ - 1);
  if (held_ && !memory_.holds_input(bytes_needed() + more)) stop_holding();
  symbol_bytes_ = symbol_bytes;
  if (held_) store_.widen(symbol_bytes);
}

void RawText::append(std::span<const u8> bytes) {
  size_ += bytes.size() >> floor_log2(symbol_bytes_);
  still_held() ? store_.append(bytes) : note_symbols(bytes);
}

void RawText::append(std::span<const u64> tokens) {
  u64 all = 0;
  for (const u64 token : tokens) all |= token;
  widen(all >> 16 != 0 ? 4 : 2);
  narrowed_.resize(tokens.size() * symbol_bytes_);
  symbol_bytes_ == 2 ? narrow_tokens<u16>(tokens, narrowed_.data())
                     : narrow_tokens<u32>(tokens, narrowed_.data());
  append(narrowed_);
}

void RawText::append_known(std::span<const u32> chunks, u64 symbols) {
  size_ += symbols;
  if (still_held()) store_.append_known(chunks);
}

void RawText::note_symbols(std::span<const u8> bytes) {
  for (u64 i = 0; i < bytes.size(); ++i) seen_[i & (symbol_bytes_ - 1)][bytes[i]] = true;
}

void RawText::restart() {
  SUFSYNC_ASSERT(held_);
  store_ = {};
  if (symbol_bytes_ > 1) store_.widen(symbol_bytes_);
  records_ = {};
  next_file_.reset();
  size_ = record_bytes_ = checked_ = 0;
}

PackedText RawText::pack(const std::function<void(u64)>& expect) && {
  if (record_bytes_ == 0) start_record("");
  if (!still_held()) {
    u64 codes = 1;
    for (const auto& seen : std::span(seen_).first(symbol_bytes_))
      codes *= std::max<u64>(1, static_cast<u64>(std::ranges::count(seen, true)));
    throw TextNotHeld({nullptr, size_, std::max<u64>(1, width_below(codes))},
                      bytes_needed() + memory_.reading_bytes(), stored_share_ < 0.5);
  }
  ChunkList chunks = store_.finish();
  Growing<u8>& bytes = store_.symbols();
  const auto pack_as = [&]<class Symbol>(Symbol /*type*/) {
    return pack_text<Symbol>(
        {reinterpret_cast<const Symbol*>(bytes.data()), bytes.size() / sizeof(Symbol)},
        std::move(records_), store_.record_starts(),
        [&](u64 begin, u64 end) { bytes.discard(begin * sizeof(Symbol), end * sizeof(Symbol)); });
  };
  PackedText text =
      symbol_bytes_ == 1 ? pack_as(u8{}) : (symbol_bytes_ == 2 ? pack_as(u16{}) : pack_as(u32{}));
  store_ = {};
  if (expect) {
    const bool is_copied =
        size_ != text.view.size && ChunkedText::is_made_plain(text.view.size, size_);
    expect(text.bytes() + text.records.bytes() + (is_copied ? size_ * text.view.width / 8 : 0));
  }
  text.expand(std::move(chunks), size_);
  return text;
}

}  // namespace sufsync::detail
