#include "host/access/stored_text.hpp"

namespace sufsync::detail {
namespace {

/// Finds where the stored text has each spot, clamps the spot to the stored text, and starts to
/// fetch it.
void find_spots(const Structure& structure, const TextView& text, Direction direction,
                std::span<TextSpot> spots) {
  structure.find_text(direction, spots);
  const bool is_forward = direction == Direction::forward;
  for (TextSpot& spot : spots) {
    spot.place = min_of(spot.place, text.size - 1);
    spot.size = std::clamp<u64>(spot.size, 1, is_forward ? text.size - spot.place : spot.place + 1);
    const u64 byte = spot.place * text.width / 8;
    prefetch_line(text.data + byte);
    prefetch_line(text.data + (is_forward ? byte + 40 : byte - min_of(byte, 40)));
  }
}

TextView text_of(const Structure& structure) { return structure.search_tables.value().text.view(); }

/// Turns codes into symbols.
template <class Symbol>
class Unpacker {
 public:
  Unpacker(const TextView& text, std::span<const Symbol> symbol_of, u64 total)
      : text_(text), symbol_of_(symbol_of), in_chunk_(TextView::chunk_bits / text.width) {
    if (text.width > 3 || total < u64{1} << 15) return;
    fours_.resize(u64{1} << 4 * text.width);
    for (u64 codes = 0; codes < fours_.size(); ++codes) {
      for (u64 i = 0; i < 4; ++i)
        fours_[codes][i] = symbol(codes >> (3 - i) * text.width & low_mask(text.width));
    }
  }

  void operator()(TextSpot spot, Symbol* to) const {
    const TextView text = text_;
    const std::array<Symbol, 4>* fours = fours_.data();
    u64 done = 0;
    for (; fours != nullptr && done + 16 <= spot.size; done += 16) {
      const u64 chunk = text.chunk((spot.place + done) * text.width);
      for (u64 i = 0; i < 4; ++i) {
        const u64 codes =
            chunk >> (TextView::chunk_bits - 4 * (i + 1) * text.width) & low_mask(4 * text.width);
        std::memcpy(to + done + 4 * i, fours + codes, sizeof *fours);
      }
    }
    const std::span<const Symbol> symbol_of = symbol_of_;
    while (done < spot.size) {
      u64 chunk = text.chunk((spot.place + done) * text.width) << (64 - TextView::chunk_bits);
      for (const u64 end = min_of(spot.size, done + in_chunk_); done < end; chunk <<= text.width) {
        const u64 code = chunk >> (64 - text.width);
        to[done++] = symbol_of.empty() ? static_cast<Symbol>(code)
                                       : symbol_of[min_of(code, symbol_of.size() - 1)];
      }
    }
  }

 private:
  [[nodiscard]] Symbol symbol(u64 code) const {
    return symbol_of_.empty() ? static_cast<Symbol>(code)
                              : symbol_of_[min_of(code, symbol_of_.size() - 1)];
  }

  TextView text_;
  std::span<const Symbol> symbol_of_;
  u64 in_chunk_;
  std::vector<std::array<Symbol, 4>> fours_;  // the symbols of any four codes
};

constexpr u64 spots_at_once = 128;

}  // namespace

void compare_with_text(const Structure& structure, const Routines& routines,
                       std::span<Comparison> all) {
  const TextView text = text_of(structure);
  std::array<Comparison*, spots_at_once> live{};
  std::array<TextSpot, spots_at_once> spots{};
  for (u64 count = 0, next = 0; count != 0 || next < all.size();) {
    for (; count < live.size() && next < all.size(); ++next) {
      Comparison& one = all[next];
      one.position = min_of(one.position, structure.size());
      one.most = min_of(one.most, one.position);
      if (one.most != 0) live[count++] = &one;
    }
    for (u64 i = 0; i < count; ++i) spots[i].place = live[i]->position - live[i]->same - 1;
    find_spots(structure, text, Direction::backward, {spots.data(), count});
    // Both ends of a search often lie in one distinct phrase, which is then compared once.
    const u32* last_codes = nullptr;
    u64 kept = 0;
    for (u64 i = 0, same = 0; i < count; ++i) {
      Comparison& one = *live[i];
      const u64 size = spots[i].size = min_of(spots[i].size, one.most - one.same);
      const u32* codes = one.codes - one.same - size;
      if (codes != last_codes || spots[i].place != spots[i - 1].place || size != spots[i - 1].size)
        same = routines.search->same_codes(text, spots[i].place + 1 - size, codes, size);
      last_codes = codes;
      one.same += same;
      live[kept] = &one;
      kept += u64{same == size && one.same != one.most};
    }
    count = kept;
  }
}

template <class Symbol>
void copy_text(const Structure& structure, std::span<const Symbol> symbol_of,
               std::span<TextCopy<Symbol>> copies) {
  const TextView text = text_of(structure);
  u64 total = 0;
  for (const TextCopy<Symbol>& copy : copies) total += copy.size;
  const Unpacker<Symbol> unpack(text, symbol_of, total);
  std::array<TextCopy<Symbol>*, spots_at_once> live{};
  std::array<TextSpot, spots_at_once> spots{};
  for (u64 count = 0, next = 0; count != 0 || next < copies.size();) {
    while (count < live.size() && next < copies.size()) live[count++] = &copies[next++];
    for (u64 i = 0; i < count; ++i) spots[i].place = live[i]->begin;
    find_spots(structure, text, Direction::forward, {spots.data(), count});
    u64 kept = 0;
    for (u64 i = 0; i < count; ++i) {
      TextCopy<Symbol>& copy = *live[i];
      const u64 size = min_of(spots[i].size, copy.size);
      unpack({spots[i].place, size}, copy.to);
      copy = {copy.begin + size, copy.size - size, copy.to + size};
      live[kept] = &copy;
      kept += u64{copy.size != 0};
    }
    count = kept;
  }
}

template void copy_text(const Structure&, std::span<const u8>, std::span<TextCopy<u8>>);
template void copy_text(const Structure&, std::span<const u32>, std::span<TextCopy<u32>>);

}  // namespace sufsync::detail
