#include "host/text/packed_text.hpp"

#include <atomic>
#include <numeric>

#include <sufsync/error.hpp>
#include <sufsync/index.hpp>

#include "host/base/bit_buffer.hpp"
#include "host/base/checksum.hpp"
#include "host/base/message.hpp"

namespace sufsync::detail {
namespace {

constexpr u64 symbols_a_task = u64{1} << 18;
/// Symbols below this get their codes from a table, and larger ones by bisection.
constexpr u64 table_limit = u64{1} << 24;

/// Calls visit(symbols) for the stretches of begin..end between separators.
template <class Symbol, class Visit>
void for_stretches(std::span<const Symbol> symbols, std::span<const U40> starts, u64 begin, u64 end,
                   const Visit& visit) {
  for (auto next = std::upper_bound(starts.begin(), starts.end(), begin); begin < end;) {
    const u64 stop = next == starts.end() ? end : min_of(end, *next++ - 1);
    visit(symbols.subspan(begin, stop - begin));
    begin = stop + 1;
  }
}

template <class Symbol>
u64 table_size(std::span<const Symbol> symbols) {
  if constexpr (sizeof(Symbol) == 1) return 256;
  u64 most = 0;
  for (const u64 part : map_chunks(symbols.size(), symbols_a_task, [&](u64 begin, u64 end) {
         return u64{*std::max_element(symbols.data() + begin, symbols.data() + end)};
       })) {
    most = std::max(most, part);
  }
  return most + 1;
}

template <class Symbol>
std::vector<u32> alphabet_by_table(std::span<const Symbol> symbols, std::span<const U40> starts,
                                   u64 size) {
  Array<u8> seen(size);
  for_chunks(symbols.size(), symbols_a_task, [&, flags = seen.data()](u64 begin, u64 end) {
    for_stretches(symbols, starts, begin, end, [flags](std::span<const Symbol> stretch) {
      for (const Symbol symbol : stretch) {
        const std::atomic_ref flag(flags[symbol]);
        if (flag.load(std::memory_order_relaxed) == 0) flag.store(1, std::memory_order_relaxed);
      }
    });
  });
  std::vector<u32> alphabet;
  for (u32 symbol = 0; symbol < size; ++symbol) {
    if (seen[symbol] != 0) alphabet.push_back(symbol);
  }
  return alphabet;
}

template <class Symbol>
std::vector<u32> alphabet_by_sorting(std::span<const Symbol> symbols, std::span<const U40> starts) {
  auto parts = map_chunks(symbols.size(), 8 * symbols_a_task, [&](u64 begin, u64 end) {
    std::vector<u32> part;
    for_stretches(symbols, starts, begin, end, [&](std::span<const Symbol> stretch) {
      part.insert(part.end(), stretch.begin(), stretch.end());
    });
    std::ranges::sort(part);
    return std::vector<u32>(part.begin(), std::unique(part.begin(), part.end()));
  });
  while (parts.size() > 1) {
    parts = map_chunks(parts.size(), 2, [&](u64 begin, u64 end) {
      std::vector<u32> both;
      std::ranges::set_union(parts[begin], parts[end - 1], std::back_inserter(both));
      parts[begin] = parts[end - 1] = std::vector<u32>();
      return both;
    });
  }
  return std::move(parts.front());
}

/// Writes the codes of 8 symbols, which fill `width` bytes.
template <class Symbol, class Code>
SUFSYNC_HOST_INLINE void pack_eight(const Symbol* from, u64 width, const Code& code, u8* to,
                                    bool last) {
  if (width <= 8 && !last) {  // The bytes past `width` are the next eight's to overwrite.
    u64 word = 0;
#pragma GCC unroll 8
    for (u64 i = 0; i < 8; ++i) word = word << width | code(from[i]);
    word = __builtin_bswap64(word << (64 - 8 * width));
    std::memcpy(to, &word, sizeof word);
    return;
  }
  for (u64 i = 0, word = 0, held = 0; i < 8; ++i) {
    word = word << width | code(from[i]);
    for (held += width; held >= 8; held -= 8) *to++ = static_cast<u8>(word >> (held - 8));
  }
}

void clear_code(u8* bits, u64 width, u64 position) {
  for (u64 bit = position * width; bit < (position + 1) * width; ++bit) {
    bits[bit / 8] &= static_cast<u8>(~(0x80U >> (bit % 8)));
  }
}

template <class Symbol, class Code>
void write_codes(std::span<const Symbol> symbols, const Code& code,
                 const std::function<void(u64, u64)>& used, std::span<const U40> starts, u8* bits,
                 u64 width) {
  const u64 whole = symbols.size() / 8;
  for_chunks(whole, symbols_a_task, [=, &used](u64 begin, u64 end) {
    for (u64 i = begin; i < end; ++i) {
      pack_eight(symbols.data() + 8 * i, width, code, bits + i * width, i + 8 >= end);
    }
    if (used) used(8 * begin, 8 * end);
  });
  std::array<Symbol, 8> rest{};
  std::ranges::copy(symbols.subspan(8 * whole), rest.begin());
  pack_eight(rest.data(), width, code, bits + whole * width, true);
  for (u64 at = symbols.size(); at < 8 * whole + 8; ++at) clear_code(bits, width, at);
  // A chunk of symbols is whole bytes, so no two threads clear the same one.
  for_chunks(symbols.size(), symbols_a_task, [&](u64 begin, u64 end) {
    for (auto next = std::upper_bound(starts.begin(), starts.end(), begin);
         next != starts.end() && *next <= end; ++next)
      clear_code(bits, width, *next - 1);
  });
}

}  // namespace

u64 PackedText::checksum() const {
  const u64 bytes = ceil_div(view.size * view.width, 8);
  std::vector<GrowingText> rooms(thread_count());
  const std::vector<u64> blocks = map_chunks(bytes, checksum_block, [&](u64 begin, u64 end) {
    const u64 first = begin / view.width * 8;  // Eight symbols are whole bytes.
    const u64 count = min_of(view.size, ceil_div(end, view.width) * 8) - first;
    return hash_of_bytes(
        {window(first, count, rooms[thread_number()]).data + begin % view.width, end - begin});
  });
  return text_checksum(blocks, alphabet);
}

u64 text_checksum(std::span<const u64> blocks, std::span<const u32> alphabet) {
  return hash_of_bytes({reinterpret_cast<const u8*>(blocks.data()), blocks.size() * sizeof(u64)}) ^
         checksum_of({reinterpret_cast<const u8*>(alphabet.data()), alphabet.size() * sizeof(u32)});
}

std::vector<u64> PackedText::first_ranks() const {
  std::vector<u64> counts(code_count() + 1);
  for_windows(symbols_a_task, 0, [&](u64 /*first*/, const TextView text) {
    u64 begin = 0;
    const u64 end = text.size;
    const auto add = [&](u64 code, u64 count) {
      std::atomic_ref(counts[code]).fetch_add(count, std::memory_order_relaxed);
    };
    if (text.width <= 8) {
      std::array<std::array<u32, 256>, 7>
          tallies{};  // several, so that a repeat does not wait on its own count
      for (; begin + tallies.size() <= end; begin += tallies.size()) {
        u64 chunk =
            text.chunk(begin * text.width) >> (TextView::chunk_bits - tallies.size() * text.width);
#pragma GCC unroll 7
        for (auto& tally : tallies)
          ++tally[std::exchange(chunk, chunk >> text.width) & low_mask(text.width)];
      }
      for (const auto& tally : tallies) {
        for (u64 code = 0; code < code_count(); ++code) add(code, tally[code]);
      }
    }
    for (; begin < end; ++begin) add(text[begin], 1);
  });
  std::exclusive_scan(counts.begin(), counts.end(), counts.begin(), u64{0});
  return counts;
}

template <class Symbol>
PackedText pack_text(std::span<const Symbol> symbols, Records records, std::span<const U40> starts,
                     const std::function<void(u64, u64)>& used) {
  check_text_size(symbols.size());
  PackedText text;
  const u64 size = table_size(symbols);
  text.alphabet = size <= table_limit ? alphabet_by_table(symbols, starts, size)
                                      : alphabet_by_sorting(symbols, starts);
  text.symbol_bytes = sizeof(Symbol);
  if (sizeof(Symbol) != 1)
    text.origin.found = text.origin.rules.format = sizeof(Symbol) == 2 ? Format::u16 : Format::u32;
  text.records = std::move(records);
  if (text.code_count() > max_code_count)
    throw Error("the text has all 2^32 symbols, which leaves no code for its records' separator");
  const u64 width = std::max<u64>(1, width_below(text.code_count()));
  Buffer memory(ceil_div(symbols.size() * width, 8) + 2 * TextView::padding);
  u8* bits = memory.data() + TextView::padding;
  static_cast<ChunkedText&>(text) = ChunkedText({bits, symbols.size(), width}, std::move(memory));

  const std::span<const u32> alphabet = text.alphabet;
  const u64 first_code = text.code_count() - alphabet.size();
  if (size <= table_limit) {
    Array<u32> codes(size);
    for (u64 i = 0; i < alphabet.size(); ++i) codes[alphabet[i]] = static_cast<u32>(first_code + i);
    write_codes(
        symbols, [table = codes.data()](Symbol symbol) { return u64{table[symbol]}; }, used, starts,
        bits, width);
  } else {
    write_codes(
        symbols,
        [=](Symbol symbol) {
          const auto place =
              static_cast<u64>(std::ranges::lower_bound(alphabet, symbol) - alphabet.begin());
          return (first_code + place) & low_mask(width);
        },
        used, starts, bits, width);
  }
  return text;
}

template PackedText pack_text(std::span<const u8>, Records, std::span<const U40>,
                              const std::function<void(u64, u64)>&);
template PackedText pack_text(std::span<const u16>, Records, std::span<const U40>,
                              const std::function<void(u64, u64)>&);
template PackedText pack_text(std::span<const u32>, Records, std::span<const U40>,
                              const std::function<void(u64, u64)>&);

}  // namespace sufsync::detail
