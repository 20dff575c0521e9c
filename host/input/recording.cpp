#include "host/input/recording.hpp"

namespace sufsync::detail {
namespace {

/// Bytes are cut once there are this many. No event has many more symbols than this, so that the
/// bound on memory is checked on the way.
constexpr u64 symbols_a_turn = u64{1} << 15;

}  // namespace

void Recording::add(Kind kind, u64 size, u64 symbols) {
  Event* const last = events_.size() == 0 ? nullptr : &events_[events_.size() - 1];
  const bool can_grow = kind != Kind::expect && kind != Kind::record;
  if (can_grow && last != nullptr && last->kind == kind &&
      last->size + last->symbols < symbols_a_turn) {
    *last = {kind, last->size + size, last->symbols + symbols};
  } else {
    events_.push_back({kind, size, symbols});
  }
}

void Recording::charge() {
  const u64 held = events_.span().size_bytes() + bytes_.size() + tokens_.span().size_bytes() +
                   chunks_.span().size_bytes();
  if (held - charged_ < symbols_a_turn) return;
  if ((room_ -= static_cast<std::int64_t>(held - std::exchange(charged_, held))) < 0) throw Full();
}

void Recording::expect(u64 symbol_bytes, u64 count) {
  cut(true);
  add(Kind::expect, symbol_bytes, count);
}

void Recording::start_record(std::string_view name, Bookmark /*start*/) {
  cut(true);
  bytes_.append(as_bytes(name));
  add(Kind::record, name.size());
}

void Recording::append(std::span<const u8> bytes) {
  waiting_.insert(waiting_.end(), bytes.begin(), bytes.end());
  if (waiting_.size() >= symbols_a_turn) cut(false);
}

void Recording::append(std::span<const u64> tokens) {
  cut(true);
  tokens_.append(tokens);
  add(Kind::tokens, tokens.size());
}

void Recording::cut(bool is_end) {
  std::span<const u8> rest = waiting_;
  const auto keep_bytes = [&](u64 size) {
    bytes_.append(rest.first(size));
    add(Kind::bytes, size);
  };
  // Bytes that are fewer than a few chunks would seldom fall in step with the store's cuts.
  while (rest.size() >=
         (is_end && previous_ == HashIndex::missing ? 4 * ChunkStore::most_chunk : 1)) {
    const ChunkStore::Cut next = store_.look_up(rest, previous_);
    if (next.size == 0) break;
    if ((previous_ = next.chunk) == HashIndex::missing) {
      keep_bytes(next.size);
    } else {
      chunks_.push_back(static_cast<u32>(next.chunk));
      add(Kind::chunks, 1, next.size);
    }
    rest = rest.subspan(next.size);
  }
  if (is_end && !rest.empty()) keep_bytes(rest.size());
  if (is_end) previous_ = HashIndex::missing;
  waiting_.erase(waiting_.begin(), waiting_.end() - (is_end ? 0 : std::ssize(rest)));
  charge();
}

void Recording::finish() {
  cut(true);
  waiting_ = std::vector<u8>();
}

void Recording::play(ChunkSink& sink) const {
  const u8* bytes = bytes_.data();
  const u64* tokens = tokens_.data();
  const u32* chunks = chunks_.data();
  for (const auto [kind, size, symbols] : events_.span()) {
    const auto next = [count = size](auto*& data) {
      return std::span(std::exchange(data, data + count), count);
    };
    if (kind == Kind::expect) sink.expect(size, symbols);
    if (kind == Kind::record) sink.start_record(as_text(next(bytes)), {});
    if (kind == Kind::bytes) sink.append(next(bytes));
    if (kind == Kind::tokens) sink.append(next(tokens));
    if (kind == Kind::chunks) sink.append_known(next(chunks), symbols);
  }
}

}  // namespace sufsync::detail
