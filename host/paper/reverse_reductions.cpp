// Prefix queries by SA and ISA queries.
#include <sufsync/reductions.hpp>

#include "host/paper/arguments.hpp"

namespace sufsync {
namespace {

using detail::u64;
using Ranges = std::vector<std::pair<u64, u64>>;

/// Numbers every string, the empty one 0, so that the string `first` + X gets 1 + first + sigma *
/// X's.
u64 number_of(Prefix prefix, const PackedString& like) {
  u64 number = 0;
  for (u64 i = prefix.length; i-- > 0;) {
    number = 1 +
             (prefix.symbols >> (i * like.symbol_bits()) & detail::low_mask(like.symbol_bits())) +
             like.sigma() * number;
  }
  return number;
}

/// A prefix X stands as X reversed and then the largest symbol, so it comes after all that end in
/// X. On entry, `second` is the number of strings with each prefix.
void place_ranges(Ranges& ranges, u64 sigma, u64 number, u64& rank) {
  for (u64 first = 0; first < sigma && 1 + sigma * number < ranges.size(); ++first) {
    place_ranges(ranges, sigma, 1 + first + sigma * number, rank);
  }
  ranges[number] = {rank, rank + ranges[number].second};
  rank = ranges[number].second;
}

Ranges prefix_ranges(const PackedString& strings, unsigned length) {
  const u64 count = detail::count_strings(strings, length);
  const u64 most = std::max(count, u64{1} << 20);
  u64 size = 1;
  for (u64 i = 0, longest = 1; i < length; ++i, size += longest) {
    if (longest > most / strings.sigma()) {
      throw UsageError("the strings are too long: sigma^length must be at most " +
                       std::to_string(most));
    }
    longest *= strings.sigma();
  }
  Ranges ranges(size);
  for (u64 i = 0; i < count; ++i) {
    const u64 string = strings.get(i * length, length);
    for (unsigned prefix = 0; prefix <= length; ++prefix)
      ++ranges[number_of({string, prefix}, strings)].second;
  }
  u64 rank = 0;
  place_ranges(ranges, strings.sigma(), 0, rank);
  // The suffixes that start in a string's number come just before those of the empty prefix.
  const u64 digits = count * digits_for(count + 1, strings.sigma());
  ranges[0] = {ranges[0].first + digits, ranges[0].second + digits};
  return ranges;
}

}  // namespace

PackedString sequence_to_string(const PackedString& strings, unsigned length) {
  const u64 count = detail::count_strings(strings, length);
  const u64 sigma = strings.sigma();
  const PackedString backward = strings.reversed().lifted(2 * sigma + 1);
  PackedString text(backward.sigma());
  std::vector<u64> digits(digits_for(count + 1, sigma), sigma);
  for (u64 i = 0; i < count; ++i) {
    for (unsigned done = 0; done < length; done += text.symbols_per_word()) {
      const unsigned taken = std::min(text.symbols_per_word(), length - done);
      text.append(backward.get((count - 1 - i) * length + done, taken), taken);
    }
    text.append(2 * sigma);
    for (const u64 digit : digits) text.append(digit);
    for (auto digit = digits.rbegin(); ++*digit == 2 * sigma; ++digit) *digit = sigma;
  }
  return text;
}

PrefixQueriesByIndex::PrefixQueriesByIndex(PackedString strings, unsigned length,
                                           const BuildOptions& options)
    : strings_(std::move(strings)),
      length_(length),
      ranges_(prefix_ranges(strings_, length)),
      index_(Index::build(sequence_to_string(strings_, length).symbols(), options)),
      block_(length + 1 + digits_for(strings_.size() / length + 1, strings_.sigma())) {}

std::pair<u64, u64> PrefixQueriesByIndex::range(Prefix prefix) const {
  detail::Alphabet(strings_.sigma()).check(prefix, length_);
  return ranges_[number_of(prefix, strings_)];
}

void PrefixQueriesByIndex::select(std::span<const u64> ranks, std::span<const Prefix> prefixes,
                                  std::span<u64> strings, const QueryOptions& how) const {
  detail::check_sizes(ranks.size(), prefixes.size(), strings.size());
  std::vector<u64> asked;
  std::vector<bool> exists(ranks.size());
  for (u64 i = 0; i < ranks.size(); ++i) {
    const auto [begin, end] = range(prefixes[i]);
    exists[i] = ranks[i] < end - begin;
    if (exists[i]) asked.push_back(begin + ranks[i]);
  }
  index_.sa(asked, asked, how);
  for (u64 i = 0, next = 0; i < strings.size(); ++i)
    strings[i] = exists[i] ? asked[next++] / block_ : npos;
}

void PrefixQueriesByIndex::special_rank(std::span<const u64> strings,
                                        std::span<const unsigned> lengths, std::span<u64> ranks,
                                        const QueryOptions& how) const {
  detail::check_sizes(strings.size(), lengths.size(), ranks.size());
  std::vector<u64> asked(strings.size());
  for (u64 i = 0; i < strings.size(); ++i) {
    detail::check_below("string", strings[i], strings_.size() / length_);
    detail::check_below("length", lengths[i], length_ + 1);
    asked[i] = strings[i] * block_ + length_ - lengths[i];
  }
  index_.isa(asked, asked, how);
  for (u64 i = 0; i < strings.size(); ++i) {
    ranks[i] = asked[i] - range({strings_.get(strings[i] * length_, lengths[i]), lengths[i]}).first;
  }
}

u64 PrefixQueriesByIndex::select(u64 r, Prefix prefix) const {
  select({&r, 1}, {&prefix, 1}, {&r, 1});
  return r;
}
u64 PrefixQueriesByIndex::special_rank(u64 j, unsigned length) const {
  special_rank({&j, 1}, {&length, 1}, {&j, 1});
  return j;
}

}  // namespace sufsync
