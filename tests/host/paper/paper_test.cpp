// The paper's results against brute force, and its worked examples, shifted to 0-based.
#include <gmock/gmock.h>

#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

using Symbols = std::vector<u32>;
using testing::Optional;
using testing::StartsWith;

PackedString letters(std::string_view text, u64 sigma) {
  PackedString string(sigma);
  for (const char letter : text)
    string.append(static_cast<u64>(letter - (letter >= 'a' ? 'a' : '0')));
  return string;
}

/// With `skew`, most symbols are 0 and the rest come in bursts.
Symbols random_symbols(Random& random, u64 size, u64 sigma, bool skew = false) {
  Symbols symbols(size);
  for (u64 i = 0; i < size; ++i)
    symbols[i] = skew && random() % (i % 90'000 < 500 ? 2 : 3000) != 0
                     ? 0
                     : static_cast<u32>(random() % sigma);
  return symbols;
}

TEST(PackedString, WorkedExample) { EXPECT_EQ(letters("cabac", 3).words(8), (Numbers{18, 2})); }

TEST(PackedString, OperationsMatchSymbolBySymbol) {
  Random random(1);
  for (const u64 sigma : Numbers{2, 3, 4, 5, 27, 256, 70'000, u64{1} << 32}) {
    for (const u64 size : {0U, 1U, 63U, 64U, 65U, 1000U, 70'001U}) {
      const Symbols symbols = random_symbols(random, size, sigma);
      const PackedString string(symbols, sigma);
      ASSERT_EQ(string.symbols(), symbols);
      ASSERT_TRUE(string.reversed() ==
                  PackedString(Symbols(symbols.rbegin(), symbols.rend()), sigma));
      const u64 larger = std::min(sigma * 5, u64{1} << 32);
      ASSERT_TRUE(string.lifted(larger) == PackedString(symbols, larger));
      for (const u64 base : {u64{2}, std::min<u64>(sigma, 3)}) {
        Symbols plain;
        Symbols extended;
        for (const u32 symbol : symbols) {
          Symbols digits;
          for (u64 weight = 1; weight < sigma; weight *= base)
            digits.insert(digits.begin(), symbol / weight % base);
          plain.insert(plain.end(), digits.begin(), digits.end());
          extended.insert(extended.end(), digits.size() + 1, base - 1);
          extended.push_back(0);
          extended.insert(extended.end(), digits.begin(), digits.end());
          extended.push_back(0);
        }
        ASSERT_TRUE(string.alphabet_map(base) == PackedString(plain, base));
        ASSERT_TRUE(string.extended_alphabet_map(base) == PackedString(extended, base));
      }
    }
  }
}

TEST(PackedString, RefusesInvalidArguments) {
  EXPECT_THROW(PackedString(1), Error);
  EXPECT_THROW(letters("d", 3), Error);
  EXPECT_THROW(PackedString(Symbols{3}, 3), Error);
  EXPECT_THROW((void)letters("ab", 3).get(2), Error);
  EXPECT_THROW((void)letters("ab", 3).lifted(2), Error);
  EXPECT_THROW((void)letters("ab", 3).alphabet_map(4), Error);
}

TEST(SynchronizingSet, WorkedExample) {
  const Text text = text_of("cdefghxaaaaaaaaaaaycdefgh");
  const auto fault = [&](const Numbers& set) { return synchronizing_set_fault(text, 3, set); };
  EXPECT_EQ(fault({0, 3, 6, 13, 16, 19}), std::nullopt);
  EXPECT_EQ(fault(synchronizing_set(text, 3)), std::nullopt);
  EXPECT_THAT(fault({0, 3, 6, 13, 16, 18}),
              Optional(StartsWith("consistency: 0 is in the set and 19")));
  EXPECT_THAT(fault({0, 6, 13, 16, 19}),
              Optional(StartsWith("density: position 1 is not periodic")));
  EXPECT_THAT(fault({0, 3, 6, 7, 8, 9, 10, 11, 12, 13, 16, 19}),
              Optional(StartsWith("density: position 7 is periodic")));
  EXPECT_THAT(fault({20}), Optional(StartsWith("range")));
  EXPECT_THROW(synchronizing_set(text, 0), Error);
  EXPECT_THROW(synchronizing_set(text, 13), Error);
}

bool naive_is_synchronizing(const Text& text, u64 tau, const Numbers& set) {
  const auto has = [&](u64 begin, u64 end) {
    return std::ranges::lower_bound(set, begin) != std::ranges::lower_bound(set, end);
  };
  std::map<Text, bool> chosen;
  for (u64 i = 0; i + 2 * tau <= text.size(); ++i) {
    const u8* at = text.data() + i;
    if (chosen.emplace(Text(at, at + 2 * tau), has(i, i + 1)).first->second != has(i, i + 1))
      return false;
    if (i + 3 * tau - 1 > text.size()) continue;
    bool periodic = false;
    for (u64 period = 1; 3 * period <= tau; ++period)
      periodic |= std::equal(at + period, at + 3 * tau - 1, at);
    if (periodic == has(i, i + tau)) return false;
  }
  return true;
}

TEST(SynchronizingSet, MeetsTheDefinitionAndTheCheckerAgrees) {
  Random random(2);
  for (unsigned round = 0; round < 400; ++round) {
    const unsigned tau = 1 + round % 25;
    const Text text = text_of_runs(random, u64{2} * tau + random() % 600, tau);
    Numbers set = synchronizing_set(text, tau);
    ASSERT_TRUE(naive_is_synchronizing(text, tau, set));
    ASSERT_EQ(synchronizing_set_fault(text, tau, set), std::nullopt);
    const u64 flipped = random() % (text.size() - u64{2} * tau + 1);
    if (std::erase(set, flipped) == 0) set.insert(std::ranges::lower_bound(set, flipped), flipped);
    ASSERT_EQ(!synchronizing_set_fault(text, tau, set), naive_is_synchronizing(text, tau, set));
  }
}

TEST(RangeCounter, WorkedExample) {
  const RangeCounter counter(Numbers{5, 1, 2, 8, 4, 7, 6, 2, 9});
  EXPECT_EQ(counter.count(6, 4), 4);
  EXPECT_EQ(counter.select(3, 5), 6);
  EXPECT_EQ(counter.select(5, 5), npos);
  EXPECT_THROW((void)counter.count(10, 1), Error);
  EXPECT_THROW(RangeCounter(Numbers{1, npos}), Error);
}

TEST(RangeCounter, MatchesBruteForceAtEveryThreshold) {
  Random random(3);
  for (const u64 size : {0U, 1U, 2U, 31U, 33U, 64U, 200U, 3000U}) {
    for (const u64 most : {1U, 2U, 9U, 300U}) {
      Numbers values(size);
      for (u64& value : values) value = random() % (random() % 20 == 0 ? most : 1 + most / 30);
      const RangeCounter counter(values);
      EXPECT_LT(counter.bytes(), 3000 + std::reduce(values.begin(), values.end()) + 3 * size);
      for (u64 threshold = 0; threshold <= most + 1; ++threshold) {
        Numbers counts{0};
        Numbers matches;
        for (u64 i = 0; i < size; ++i) {
          if (values[i] >= threshold) matches.push_back(i);
          counts.push_back(matches.size());
        }
        matches.resize(size + 1, npos);
        const Numbers thresholds(size + 1, threshold);
        Numbers got(size + 1);
        counter.count(iota(size + 1), thresholds, got);
        ASSERT_EQ(got, counts);
        counter.select(iota(size + 1), thresholds, got);
        ASSERT_EQ(got, matches);
      }
    }
  }
}

/// A query for each string, with a prefix of it of random length, and the answers by counting.
struct PrefixCases {
  PrefixCases(Random& random, const PackedString& strings, unsigned length) {
    std::vector<std::map<u64, u64>> seen(length + 1);
    for (u64 i = 0; i < strings.size() / length; ++i) {
      const auto asked = static_cast<unsigned>(random() % (length + 1));
      lengths.push_back(asked);
      prefixes.push_back({strings.get(i * length, asked), asked});
      ranks.push_back(seen[asked][prefixes.back().symbols]);
      for (unsigned cut = 0; cut <= length; ++cut) ++seen[cut][strings.get(i * length, cut)];
    }
    for (const Prefix prefix : prefixes) totals.push_back(seen[prefix.length][prefix.symbols]);
  }

  template <class Structure>
  void check(const Structure& structure, const QueryOptions& how = {}) const {
    Numbers got = iota(ranks.size());
    structure.special_rank(got, lengths, got, how);
    ASSERT_EQ(got, ranks);
    structure.select(got, prefixes, got, how);
    ASSERT_EQ(got, iota(ranks.size()));
    structure.select(totals, prefixes, got, how);
    ASSERT_EQ(got, Numbers(ranks.size(), npos));
  }

  std::vector<unsigned> lengths;
  std::vector<Prefix> prefixes;
  Numbers ranks, totals;
};

template <class Structure>
void check_worked_example(const Structure& structure) {
  const Prefix bb = Prefix::of(letters("bb", 3));
  EXPECT_EQ(structure.special_rank(6, 2), 1);
  EXPECT_EQ(structure.select(2, bb), 8);
  EXPECT_EQ(structure.select(3, bb), npos);
  EXPECT_EQ(structure.select(npos, bb), npos);
  EXPECT_EQ(structure.select(0, Prefix::of(letters("cc", 3))), npos);
  EXPECT_THROW((void)structure.special_rank(9, 2), Error);
  EXPECT_THROW((void)structure.special_rank(0, 5), Error);
  EXPECT_THROW((void)structure.select(0, {3, 1}), Error);
  EXPECT_THROW((void)structure.select(0, {4, 1}), Error);
}

TEST(PrefixQueries, WorkedExample) {
  const PackedString strings = letters("cabababaabbabbabbaaaaabbbbaaababbbba", 3);
  const PrefixIndex index(strings, 4);
  EXPECT_EQ(index.rank(8, Prefix::of(letters("bb", 3))), 2);
  EXPECT_THROW((void)index.rank(10, {}), Error);
  EXPECT_THROW(PrefixIndex(strings, 5), Error);
  check_worked_example(index);
  check_worked_example(BinaryPrefixIndex(strings, 4));
  check_worked_example(PrefixQueriesByIndex(strings, 4));
}

TEST(PrefixQueries, MatchBruteForceOnEveryBackend) {
  Random random(4);
  for (const auto& [sigma, length] :
       {std::pair(2U, 1U), {2U, 7U}, {2U, 64U}, {3U, 5U}, {5U, 3U}, {256U, 2U}, {2'000'000U, 3U}}) {
    for (const u64 count : {0U, 1U, 127U, 128U, 129U, 3000U, 65'536U, 140'000U}) {
      if (count > 3000 && length * sigma > 2 + scaled(13)) continue;
      const PackedString strings(random_symbols(random, count * length, sigma, count % 7 == 0),
                                 sigma);
      const PrefixCases cases(random, strings, length);
      const PrefixIndex index(strings, length, 3);
      for (const Backend backend : available_backends()) {
        if (backend == Backend::thrust || backend == Backend::cuda) continue;
        cases.check(index, {0, backend});
        Numbers got(count);
        index.rank(iota(count), cases.prefixes, got, {0, backend});
        ASSERT_EQ(got, cases.ranks);
        index.rank(Numbers(count, count), cases.prefixes, got, {0, backend});
        ASSERT_EQ(got, cases.totals);
      }
      cases.check(BinaryPrefixIndex(strings, length));
    }
  }
}

TEST(Reductions, SequenceToStringWorkedExample) {
  EXPECT_TRUE(sequence_to_string(letters("011000", 2), 2) == letters("104220142300432", 5));
}

/// With the wavelet structure, a prefix select is an SA query, which is a prefix select again.
TEST(Reductions, PrefixQueriesByAnIndexRoundTrip) {
  Random random(5);
  for (const auto& [sigma, length] : {std::pair(2U, 9U), {3U, 4U}, {300U, 1U}}) {
    for (const u64 count : {0U, 1U, 8U, 9U, 700U}) {
      const PackedString strings(random_symbols(random, count * length, sigma), sigma);
      const PrefixCases cases(random, strings, length);
      for (const BuildOptions& options : {BuildOptions{}, wavelet_options(4)})
        cases.check(PrefixQueriesByIndex(strings, length, options));
    }
  }
  EXPECT_THROW(PrefixQueriesByIndex(letters(std::string(30, 'a'), 2), 30), Error);
}

/// SA by prefix select, on a structure that answers that by an SA query.
TEST(Reductions, SuffixArrayByPrefixSelectByASuffixArray) {
  constexpr unsigned tau = 2;
  Random random(6);
  Text text = random_text(random, 400, 3);
  const Numbers sa = naive_suffix_array(text);
  const Numbers set = synchronizing_set(text, tau);
  const auto reversed_context = [&](u64 position, u64 before) {
    PackedString string(4);
    for (u64 i = 0; i < u64{2} * tau + before; ++i)
      string.append(i < position + u64{2} * tau ? text[position + u64{2} * tau - 1 - i] : 3);
    return string;
  };
  Numbers sorted;
  PackedString strings(4);
  for (const u64 position : sa) {
    if (!std::ranges::binary_search(set, position)) continue;
    sorted.push_back(position);
    strings.append(Prefix::of(reversed_context(position, tau - 1)).symbols, 3 * tau - 1);
  }
  const PrefixQueriesByIndex prefixes(strings, 3 * tau - 1);
  std::map<std::pair<u64, u64>, u64> earlier;  // the rank within each group
  for (const u64 position : sa) {
    if (position > set.back()) continue;
    const u64 delta = *std::ranges::lower_bound(set, position) - position;
    const Prefix prefix = Prefix::of(reversed_context(position + delta, delta));
    ASSERT_EQ(sorted[prefixes.select(earlier[{prefix.symbols, delta}]++, prefix)] - delta,
              position);
  }
}

TEST(Reductions, AnyAlphabetByABinaryIndex) {
  Random random(7);
  for (const u64 sigma : {2U, 3U, 8U, 1000U}) {
    for (const u64 size : {0U, 1U, 2U, 500U}) {
      const Symbols text = random_symbols(random, size, sigma);
      const BinaryIndex index(PackedString(text, sigma));
      EXPECT_LE(index.index().info().sigma, 2);
      Numbers values = iota(size);
      index.sa(values, values);
      ASSERT_EQ(values, naive_suffix_array(text));
      index.isa(values, values);
      ASSERT_EQ(values, iota(size));
      EXPECT_THROW((void)index.sa(size), Error);
    }
  }
}

TEST(WaveletPrefix, RefusesATauThatIsTooLarge) {
  Random random(8);
  const Text text = random_text(random, 3000, 200);
  EXPECT_EQ(Index::build(text, wavelet_options(9)).info().prefix, PrefixStructure::wavelet);
  EXPECT_THAT(error_of([&] { Index::build(text, wavelet_options(10)); }),
              testing::HasSubstr("from 1 to 9"));
}

TEST(WaveletPrefix, IsChosenWhenOnlyItFits) {
  Random random(9);
  BuildOptions options = sync_options(0);
  options.max_bits = 34;
  EXPECT_EQ(Index::build(random_text(random, 1'000'000, 4), options).info().prefix,
            PrefixStructure::wavelet);
}

}  // namespace
}  // namespace sufsync::test
