// Queries over any alphabet by queries over a binary one.
#include <sufsync/reductions.hpp>

#include "host/paper/arguments.hpp"

namespace sufsync {
namespace {

using detail::u64;

/// Checks the queries, and returns value * scale + shift for each.
std::vector<u64> translated(const char* what, std::span<const u64> queries, u64 limit, u64 scale,
                            u64 shift) {
  std::vector<u64> asked;
  asked.reserve(queries.size());
  for (const u64 query : queries) {
    detail::check_below(what, query, limit);
    asked.push_back(query * scale + shift);
  }
  return asked;
}

/// def:alphabet-map of a word: each symbol's bits, highest first. One step moves a bit of every
/// symbol.
Prefix in_binary(Prefix prefix, u64 bits) {
  u64 lowest = 0;
  for (u64 i = 0; i < prefix.length; ++i) lowest |= u64{1} << (i * bits);
  u64 mapped = 0;
  for (u64 bit = 0; bit < bits; ++bit)
    mapped |= (prefix.symbols >> bit & lowest) << (bits - 1 - bit);
  return {mapped, static_cast<unsigned>(prefix.length * bits)};
}

unsigned binary_length(const PackedString& strings, unsigned length) {
  detail::count_strings(strings, length);
  return length * strings.symbol_bits();
}

}  // namespace

// The suffixes that start where a symbol's block does are the largest, and keep their order.
BinaryIndex::BinaryIndex(const PackedString& text, const BuildOptions& options)
    : index_(Index::build(text.extended_alphabet_map(2).symbols(), options)),
      size_(text.size()),
      block_(2 * text.symbol_bits() + 3) {}

void BinaryIndex::sa(std::span<const u64> ranks, std::span<u64> positions,
                     const QueryOptions& how) const {
  index_.sa(translated("rank", ranks, size_, 1, index_.size() - size_), positions, how);
  for (u64& position : positions) position /= block_;
}

void BinaryIndex::isa(std::span<const u64> positions, std::span<u64> ranks,
                      const QueryOptions& how) const {
  index_.isa(translated("position", positions, size_, block_, 0), ranks, how);
  for (u64& rank : ranks) rank -= index_.size() - size_;
}

u64 BinaryIndex::sa(u64 rank) const {
  sa({&rank, 1}, {&rank, 1});
  return rank;
}
u64 BinaryIndex::isa(u64 position) const {
  isa({&position, 1}, {&position, 1});
  return position;
}

BinaryPrefixIndex::BinaryPrefixIndex(const PackedString& strings, unsigned length, unsigned threads)
    : sigma_(strings.sigma()),
      length_(length),
      index_(strings.alphabet_map(2), binary_length(strings, length), threads) {}

void BinaryPrefixIndex::select(std::span<const u64> ranks, std::span<const Prefix> prefixes,
                               std::span<u64> strings, const QueryOptions& how) const {
  const detail::Alphabet alphabet(sigma_);
  std::vector<Prefix> binary;
  binary.reserve(prefixes.size());
  for (const Prefix prefix : prefixes) {
    alphabet.check(prefix, length_);
    binary.push_back(in_binary(prefix, alphabet.bits()));
  }
  index_.select(ranks, binary, strings, how);
}

void BinaryPrefixIndex::special_rank(std::span<const u64> strings,
                                     std::span<const unsigned> lengths, std::span<u64> ranks,
                                     const QueryOptions& how) const {
  std::vector<unsigned> binary;
  binary.reserve(lengths.size());
  for (const unsigned length : lengths) {
    detail::check_below("length", length, length_ + 1);
    binary.push_back(length * static_cast<unsigned>(detail::width_below(sigma_)));
  }
  index_.special_rank(strings, binary, ranks, how);
}

u64 BinaryPrefixIndex::select(u64 r, Prefix prefix) const {
  select({&r, 1}, {&prefix, 1}, {&r, 1});
  return r;
}
u64 BinaryPrefixIndex::special_rank(u64 j, unsigned length) const {
  special_rank({&j, 1}, {&length, 1}, {&j, 1});
  return j;
}

}  // namespace sufsync
