#include <sufsync/packed_string.hpp>

#include "host/paper/arguments.hpp"

namespace sufsync {
namespace {

using detail::low_mask;
using detail::u32;
using detail::u64;

u64 checked_sigma(u64 sigma, u64 least = 2, u64 most = u64{1} << 32) {
  if (sigma >= least && sigma <= most) return sigma;
  throw UsageError("sigma is " + std::to_string(sigma) + ", and must be from " +
                   std::to_string(least) + " to " + std::to_string(most));
}

u64 lowest(u64 word, u64 bits) { return bits == 64 ? word : word & low_mask(bits); }

/// Calls put(digit) for each digit, highest first.
template <class Put>
void put_digits(u64 value, u64 base, unsigned count, const Put& put) {
  if (count == 0) return;
  put_digits(value / base, base, count - 1, put);
  put(value % base);
}

}  // namespace

unsigned digits_for(u64 count, u64 base) {
  checked_sigma(base);
  unsigned digits = 0;
  for (u64 most = count == 0 ? 0 : count - 1; most != 0; most /= base) ++digits;
  return digits;
}

PackedString::PackedString(u64 sigma)
    : sigma_(checked_sigma(sigma)), bits_(digits_for(sigma, 2)), per_word_(64 / bits_) {}

PackedString::PackedString(std::span<const u32> symbols, u64 sigma) : PackedString(sigma) {
  words_.reserve(symbols.size() / per_word_ + 1);
  for (u64 at = 0; at < symbols.size(); at += per_word_) {
    u64 word = 0;
    for (u64 i = detail::min_of(per_word_, symbols.size() - at); i-- > 0;) {
      detail::check_below("symbol", symbols[at + i], sigma);
      word = word << bits_ | symbols[at + i];
    }
    words_.push_back(word);
  }
  size_ = symbols.size();
}

u64 PackedString::get(u64 at, unsigned count) const {
  detail::check_below("count", count, per_word_ + 1);
  if (at > size_ || count > size_ - at)
    throw RangeError("symbols from " + std::to_string(at) + " on pass the string's end, at " +
                     std::to_string(size_));
  if (count == 0) return 0;
  const u64 word = at / per_word_;
  const u64 skipped = at % per_word_;
  u64 packed = words_[word] >> (skipped * bits_);
  if (skipped + count > per_word_) packed |= words_[word + 1] << ((per_word_ - skipped) * bits_);
  return lowest(packed, u64{count} * bits_);
}

void PackedString::append(u64 packed, unsigned count) {
  detail::Alphabet(sigma_).check({packed, count}, per_word_);
  append_valid(packed, count);
}

void PackedString::append_valid(u64 packed, unsigned count) {
  const u64 room = words_.size() * per_word_ - size_;
  if (room != 0)
    words_.back() |= lowest(packed << ((per_word_ - room) * bits_), u64{per_word_} * bits_);
  if (count > room) words_.push_back(packed >> (room * bits_));
  size_ += count;
}

std::vector<u64> PackedString::words(unsigned word_bits) const {
  if (word_bits < bits_ || word_bits > 64)
    throw UsageError("a word must have from " + std::to_string(bits_) + " to 64 bits");
  const unsigned count = word_bits / bits_;
  std::vector<u64> words;
  for (u64 at = 0; at < size_; at += count)
    words.push_back(get(at, static_cast<unsigned>(detail::min_of(count, size_ - at))));
  return words;
}

std::vector<u32> PackedString::symbols() const {
  std::vector<u32> symbols;
  symbols.reserve(size_);
  for (u64 word : words_) {
    for (u64 i = 0; i < per_word_ && symbols.size() < size_; ++i, word >>= bits_)
      symbols.push_back(static_cast<u32>(word & low_mask(bits_)));
  }
  return symbols;
}

/// Replaces each symbol by the `length` that image(symbol, put) puts. As in the paper, a table of
/// about the square root of the string's size maps a block of symbols in one step.
template <class Image>
PackedString PackedString::mapped(u64 sigma, unsigned length, bool backward,
                                  const Image& image) const {
  PackedString out(sigma);
  out.words_.reserve(size_ * length / out.per_word_ + 1);
  const auto table_bits =
      static_cast<unsigned>(detail::min_of(16, detail::width_of(size_) / 2 + 1));
  const unsigned block = std::min(table_bits / bits_, out.per_word_ / length);
  std::vector<u64> table(block == 0 ? 0 : u64{1} << (block * bits_));
  for (u64 symbols = 0; symbols < table.size(); ++symbols) {
    for (u64 i = 0, bit = 0; i < block; ++i) {
      const u64 symbol = symbols >> ((backward ? block - 1 - i : i) * bits_) & low_mask(bits_);
      image(symbol,
            [&](u64 digit) { table[symbols] |= digit << std::exchange(bit, bit + out.bits_); });
    }
  }
  u64 done = 0;
  for (; block != 0 && done + block <= size_; done += block) {
    out.append_valid(table[get(backward ? size_ - done - block : done, block)], block * length);
  }
  for (; done < size_; ++done)
    image(get(backward ? size_ - 1 - done : done), [&](u64 digit) { out.append_valid(digit, 1); });
  return out;
}

PackedString PackedString::lifted(u64 sigma) const {
  return mapped(checked_sigma(sigma, sigma_), 1, false,
                [](u64 symbol, const auto& put) { put(symbol); });
}

PackedString PackedString::reversed() const {
  return mapped(sigma_, 1, true, [](u64 symbol, const auto& put) { put(symbol); });
}

PackedString PackedString::alphabet_map(u64 sigma) const {
  const unsigned k = digits_for(sigma_, checked_sigma(sigma, 2, sigma_));
  return mapped(sigma, k, false,
                [&](u64 symbol, const auto& put) { put_digits(symbol, sigma, k, put); });
}

PackedString PackedString::extended_alphabet_map(u64 sigma) const {
  const unsigned k = digits_for(sigma_, checked_sigma(sigma, 2, sigma_));
  return mapped(sigma, 2 * k + 3, false, [&](u64 symbol, const auto& put) {
    for (unsigned i = 0; i <= k; ++i) put(sigma - 1);
    put(0);
    put_digits(symbol, sigma, k, put);
    put(0);
  });
}

}  // namespace sufsync
