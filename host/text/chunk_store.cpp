#include "host/text/chunk_store.hpp"

#include <array>

#include "host/base/checksum.hpp"

namespace sufsync::detail {
namespace {

/// Symbols are cut once there are this many, while they are still in the cache.
constexpr u64 symbols_a_cut = u64{1} << 15;

/// Returns the size of the chunk that starts at `symbols`, or 0 if it goes on beyond `size`. On
/// average, one place in 256 can end a chunk.
template <class Symbol>
u64 first_cut(const u8* symbols, u64 size) {
  const u64 most = min_of(size, ChunkStore::most_chunk);
  constexpr u64 window = 32;
  u64 recent = 0;  // Each symbol is shifted out after the window.
  for (u64 at = ChunkStore::least_chunk - window; at < most; ++at) {
    Symbol symbol = 0;
    std::memcpy(&symbol, symbols + at * sizeof symbol, sizeof symbol);
    recent = (recent << 2) + symbol;
    if (recent * 0x9e3779b97f4a7c15 >> 56 == 0 && at >= ChunkStore::least_chunk) return at + 1;
  }
  return most == ChunkStore::most_chunk ? most : 0;
}

}  // namespace

u64 ChunkStore::bytes() const {
  return bytes_.size() + record_starts_.size() * sizeof(U40) + chunks_.size() * sizeof(Chunk) +
         index_.bytes() + list_.size() * sizeof(u32);
}

void ChunkStore::for_stretches(const std::function<void(u64, u64)>& visit) const {
  u64 first = 0, count = 0;
  const auto add = [&](u64 start, u64 size) {
    if (start != first + count) visit(std::exchange(first, start), std::exchange(count, 0));
    count += size;
  };
  for (const u32 chunk : list_.span()) add(chunks_[chunk].start, stretch_of(chunk).size);
  const u64 cut = chunks_[chunks_.size() - 1].start;
  add(cut, held() - cut);
  visit(first, count);
}

void ChunkStore::append(std::span<const u8> symbols) {
  while (!symbols.empty()) {
    const u64 size = min_of(symbols.size(), symbols_a_cut * symbol_bytes_);
    bytes_.append(symbols.first(size));
    symbols = symbols.subspan(size);
    if (held() - chunks_[chunks_.size() - 1].start >= symbols_a_cut) cut_chunks(false);
  }
}

ChunkStore::Cut ChunkStore::look_up(std::span<const u8> bytes, u64 previous) const {
  const auto is_at_front = [&](u64 chunk) {
    const Stretch known = stretch_of(chunk);
    return known.separators == 0 && known.size <= bytes.size() &&
           std::memcmp(&bytes_[known.start], bytes.data(), known.size) == 0;
  };
  if (symbol_bytes_ != 1) return {bytes.size(), HashIndex::missing};
  if (previous != HashIndex::missing) {
    if (const u64 guess = chunks_[previous].successor; is_at_front(guess))
      return {stretch_of(guess).size, guess};
  }
  const u64 size = first_cut<u8>(bytes.data(), bytes.size());
  if (size == 0) return {0, HashIndex::missing};
  return {size, index_.find(hash_of_bytes(bytes.first(size), 0), is_at_front).number};
}

void ChunkStore::append_known(std::span<const u32> chunks) {
  const auto is_all_cut = [&] { return held() == chunks_[chunks_.size() - 1].start; };
  for (const u32 chunk : chunks) {
    if (!is_all_cut()) cut_chunks(false);
    if (is_all_cut()) {
      add_to_list(chunk);
      continue;
    }
    // The text before does not end in a cut. Two ways to cut one text soon fall in step.
    const Stretch known = stretch_of(chunk);
    u8* const copy = bytes_.extend(known.size);
    std::memcpy(copy, &bytes_[known.start], known.size);
  }
}

void ChunkStore::append_separator() {
  constexpr std::array<u8, 4> zero{};
  record_starts_.push_back(held() + 1);
  append(std::span(zero).first(symbol_bytes_));
}

void ChunkStore::widen(u64 symbol_bytes) {
  const u64 count = held();
  const u64 old = std::exchange(symbol_bytes_, symbol_bytes);
  bytes_.extend(count * (symbol_bytes - old));
  for (u64 i = count; i-- > 0;) {
    u32 symbol = 0;
    std::memcpy(&symbol, &bytes_[i * old], old);
    std::memcpy(&bytes_[i * symbol_bytes], &symbol, symbol_bytes);
  }
  index_.rebuild([&](u64 chunk) { return hash_of(stretch_of(chunk)); });
}

ChunkStore::Stretch ChunkStore::stretch_of(u64 chunk) const {
  const Chunk own = chunks_[chunk], next = chunks_[chunk + 1];
  return {own.start, next.start - own.start, own.first_separator,
          next.first_separator - own.first_separator};
}

ChunkStore::Stretch ChunkStore::front(const Stretch& rest, u64 size) const {
  u64 separators = 0;
  while (separators < rest.separators &&
         record_starts_[rest.first_separator + separators] <= rest.start + size)
    ++separators;
  return {rest.start, size, rest.first_separator, separators};
}

u64 ChunkStore::next_cut(const Stretch& rest) const {
  const u8* symbols = &bytes_[rest.start * symbol_bytes_];
  if (symbol_bytes_ == 1) return first_cut<u8>(symbols, rest.size);
  return symbol_bytes_ == 2 ? first_cut<u16>(symbols, rest.size)
                            : first_cut<u32>(symbols, rest.size);
}

u64 ChunkStore::hash_of(const Stretch& stretch) const {
  u64 seed = 0;
  for (const u64 start : record_starts().subspan(stretch.first_separator, stretch.separators))
    seed = seed * 0x9e3779b97f4a7c15 + start - stretch.start;
  return hash_of_bytes(
      bytes_.span().subspan(stretch.start * symbol_bytes_, stretch.size * symbol_bytes_), seed);
}

bool ChunkStore::same(const Stretch& a, const Stretch& b) const {
  if (a.size != b.size || a.separators != b.separators) return false;
  for (u64 i = 0; i < a.separators; ++i) {
    if (record_starts_[a.first_separator + i] - a.start !=
        record_starts_[b.first_separator + i] - b.start)
      return false;
  }
  return std::memcmp(&bytes_[a.start * symbol_bytes_], &bytes_[b.start * symbol_bytes_],
                     a.size * symbol_bytes_) == 0;
}

void ChunkStore::move_down(const Stretch& stretch) {
  const Chunk end = chunks_[chunks_.size() - 1];
  if (stretch.start == end.start || stretch.size == 0) return;
  std::memmove(&bytes_[end.start * symbol_bytes_], &bytes_[stretch.start * symbol_bytes_],
               stretch.size * symbol_bytes_);
  for (u64 i = 0; i < stretch.separators; ++i) {
    record_starts_[end.first_separator + i] =
        record_starts_[stretch.first_separator + i] - stretch.start + end.start;
  }
}

u64 ChunkStore::chunk_at_front(const Stretch& rest, bool is_end) {
  // Where a chunk ends depends on its own symbols alone, so a right guess needs no cut and no hash.
  if (list_.size() != 0) {
    const u64 guess = chunks_[list_[list_.size() - 1]].successor;
    const Stretch known = stretch_of(guess);
    const u8* after = &bytes_[chunks_[chunks_[guess].successor].start * symbol_bytes_];
    for (u64 byte = 0; byte < least_chunk; byte += 64) prefetch_line(after + byte);
    if (known.size <= rest.size && same(known, front(rest, known.size))) return guess;
  }
  const u64 size = next_cut(rest);
  if (size == 0 && !is_end) return HashIndex::missing;
  const Stretch own = front(rest, size != 0 ? size : rest.size);
  const u64 hash = hash_of(own);
  const u64 found =
      index_.find(hash, [&](u64 chunk) { return same(stretch_of(chunk), own); }).number;
  if (found != HashIndex::missing) return found;
  move_down(own);
  const Chunk end = chunks_[chunks_.size() - 1];
  chunks_.push_back({end.start + own.size, end.first_separator + own.separators, 0});
  index_.add(hash, [&](u64 chunk) { return hash_of(stretch_of(chunk)); });
  return chunks_.size() - 2;
}

void ChunkStore::add_to_list(u32 chunk) {
  if (list_.size() != 0) chunks_[list_[list_.size() - 1]].successor = chunk;
  list_.push_back(chunk);
}

void ChunkStore::cut_chunks(bool is_end) {
  Chunk end = chunks_[chunks_.size() - 1];
  Stretch rest{end.start, held() - end.start, end.first_separator,
               record_starts_.size() - end.first_separator};
  while (rest.size != 0) {
    const u64 chunk = chunk_at_front(rest, is_end);
    if (chunk == HashIndex::missing) break;
    add_to_list(static_cast<u32>(chunk));
    const Stretch taken = stretch_of(chunk);
    rest = {rest.start + taken.size, rest.size - taken.size,
            rest.first_separator + taken.separators, rest.separators - taken.separators};
  }
  move_down(rest);
  end = chunks_[chunks_.size() - 1];
  bytes_.truncate((end.start + rest.size) * symbol_bytes_);
  record_starts_.truncate(end.first_separator + rest.separators);
}

ChunkList ChunkStore::finish() {
  cut_chunks(true);
  index_ = {};
  ChunkList list{std::move(list_), Array<U40>(chunks_.size())};
  for (u64 i = 0; i < chunks_.size(); ++i) list.starts[i] = chunks_[i].start;
  chunks_ = {};
  return list;
}

}  // namespace sufsync::detail
