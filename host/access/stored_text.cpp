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

/// Returns the bits in which `count` codes differ from the text at a place. The codes must fit in
/// one chunk. A `Width` other than 0 is the text's, and lets the compiler unroll the loops.
template <u64 Width>
SUFSYNC_HOST_INLINE u64 differing_bits(const TextView& text, u64 place, const u32* codes,
                                       u64 count) {
  const u64 width = Width != 0 ? Width : text.width;
  u64 word = 0;
  u64 i = 0;
  for (; Width != 0 && i + 8 <= count;
       i += 8) {  // Two codes move at once, in the halves of a word.
    u64 halves = 0;
    for (u64 k = i; k < i + 8; k += 2)
      halves = halves << 2 * Width | load_word(reinterpret_cast<const u8*>(codes + k));
    word = word << 8 * Width | ((halves << Width | halves >> 32) & low_mask(8 * Width));
  }
  for (; i + 4 <= count; i += 4)
    word = word << 4 * width | (u64{codes[i]} << width | codes[i + 1]) << 2 * width |
           (u64{codes[i + 2]} << width | codes[i + 3]);
  for (; i < count; ++i) word = word << width | codes[i];
  return word ^ text.chunk(place * width) >> (TextView::chunk_bits - count * width);
}

template <u64 Width>
u64 same_at(const TextView& text, Direction direction, TextSpot spot, const u32* codes) {
  const u64 width = Width != 0 ? Width : text.width;
  const u64 most = Width != 0 ? 16 : TextView::chunk_bits / width;
  for (u64 done = 0, count = 0; done < spot.size; done += count) {
    count = min_of(most, spot.size - done);
    if (direction == Direction::forward) {
      if (const u64 bits = differing_bits<Width>(text, spot.place + done, codes + done, count);
          bits != 0)
        return done + count - 1 - min_of(count - 1, floor_log2(bits) / width);
    } else if (const u64 bits = differing_bits<Width>(text, spot.place + 1 - done - count,
                                                      codes - done - count, count);
               bits != 0) {
      return done + min_of(count - 1, static_cast<u64>(std::countr_zero(bits)) / width);
    }
  }
  return spot.size;
}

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

StoredText store_plain_text(const TextView& text, Store& store) {
  const u64 bytes = ceil_div(text.size * text.width, 8);
  Buffer copy(bytes + part_slack);
  if (bytes != 0) std::memcpy(copy.data(), text.data, bytes);
  return {{store.keep(std::move(copy)), bytes}, text.width, text.size, 0, {}};
}

void compare_with_text(const Structure& structure, Direction direction, std::span<Comparison> all) {
  const TextView text = text_of(structure);
  const bool is_forward = direction == Direction::forward;
  const auto same_as = text.width == 2 ? same_at<2> : (text.width == 3 ? same_at<3> : same_at<0>);
  std::array<Comparison*, spots_at_once> live{};
  std::array<TextSpot, spots_at_once> spots{};
  for (u64 count = 0, next = 0; count != 0 || next < all.size();) {
    for (; count < live.size() && next < all.size(); ++next) {
      Comparison& one = all[next];
      one.position = min_of(one.position, structure.size());
      one.most = min_of(one.most, is_forward ? structure.size() - one.position : one.position);
      if (one.most != 0) live[count++] = &one;
    }
    for (u64 i = 0; i < count; ++i)
      spots[i].place =
          is_forward ? live[i]->position + live[i]->same : live[i]->position - live[i]->same - 1;
    find_spots(structure, text, direction, {spots.data(), count});
    // Both ends of a search often lie in one distinct phrase, which is then compared once.
    const u32* last_codes = nullptr;
    u64 kept = 0;
    for (u64 i = 0, same = 0; i < count; ++i) {
      Comparison& one = *live[i];
      const u32* codes = is_forward ? one.codes + one.same : one.codes - one.same;
      spots[i].size = min_of(spots[i].size, one.most - one.same);
      if (codes != last_codes || spots[i].place != spots[i - 1].place ||
          spots[i].size != spots[i - 1].size)
        same = same_as(text, direction, spots[i], codes);
      last_codes = codes;
      one.same += same;
      live[kept] = &one;
      kept += u64{same == spots[i].size && one.same != one.most};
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
