// Searches with mismatches and IUPAC's codes, and tally, against brute force.
#include <gmock/gmock.h>

#include <map>

#include "host/base/fast_paths.hpp"
#include "tests/support/genome.hpp"

namespace sufsync::test {
namespace {

/// Strand, position and mismatches.
using LooseHits = std::vector<std::array<u64, 3>>;

LooseHits naive_hits(std::string_view text, const std::string& pattern, const QueryOptions& how) {
  LooseHits hits;
  for (u64 strand = 0; strand < (how.strand == Strand::both ? 2 : 1); ++strand) {
    const std::string own = strand == 0 ? pattern : reverse_complement(pattern);
    for (u64 at = 0; at < text.size() && at + own.size() <= text.size(); ++at) {
      u64 errors = 0;
      for (u64 i = 0; i < own.size() && errors <= 6; ++i) {
        const u64 own_place = strand == 0 ? i : own.size() - 1 - i;
        const bool is_fixed =
            own_place < how.fixed_start || own_place + how.fixed_end >= own.size();
        if (!stands_for(own[i], text[at + i], how.iupac))
          errors += text[at + i] == '\n' || is_fixed ? 7 : 1;
      }
      if (errors <= how.mismatches.value_or(0)) hits.push_back({strand, at, errors});
    }
  }
  return hits;
}

std::vector<LooseHits> loose_hits(const Index& index, const Patterns& patterns,
                                  const QueryOptions& how, u64 limit = npos) {
  std::vector<LooseHits> found(patterns.size());
  const auto keep = [&](const HitPart& part) {
    for (u64 i = 0; i < part.forward.size(); ++i)
      found[part.pattern].push_back({0, part.forward[i], part.forward_mismatches[i]});
    for (u64 i = 0; i < part.reverse.size(); ++i)
      found[part.pattern].push_back({1, part.reverse[i], part.reverse_mismatches[i]});
  };
  index.locate_in_parts(patterns, keep, limit, how);
  for (LooseHits& hits : found)
    std::ranges::stable_sort(hits, {}, [](const auto& hit) { return hit[0]; });
  return found;
}

void expect_tally(const Index& index, const Patterns& patterns, const QueryOptions& how,
                  const std::vector<LooseHits>& hits) {
  u64 calls = 0;
  const auto check = [&](u64 pattern, std::span<const Holding> holdings) {
    ASSERT_EQ(pattern, calls++);
    std::map<u64, u64> expected;
    for (const auto& hit : hits[pattern]) ++expected[index.record_at(hit[1])];
    ASSERT_TRUE(std::ranges::equal(holdings, expected, {}, {}, [](const auto& pair) {
      return Holding{pair.first, pair.second};
    }));
  };
  index.tally(patterns, check, Holder::record, how);
  EXPECT_EQ(calls, patterns.size());
}

TEST(Mismatches, EqualBruteForceOnNucleotides) {
  Random random(1);
  was_taken(detail::FastPath::halves_of_patterns) = false;
  for (u64 round = 0; round < 21; ++round) {
    const Genome genome(random, 60 + round * (scaled(233) | 1),
                        round % 5 == 4 ? "AAAT" : "ACGTACGTACGTACGTN");
    auto reads = genome.reads(random, 24, round % 3 == 0 ? 6 : 25);
    reads.insert(reads.end(),
                 {"", "N", "A", "NNN", std::string(14, 'N'), "ACGTNNNNNNNNNN", "NNNNNNRYAC"});
    QueryOptions how{3, Backend::automatic, round % 3 == 1 ? Strand::forward : Strand::both,
                     static_cast<unsigned>((round + 3) % 7), round % 8 > 2 || round == 1};
    if (round % 2 == 1)
      std::tie(how.fixed_start, how.fixed_end) = std::pair(round % 3 * 2, round % 5);
    std::vector<LooseHits> expected;
    Numbers sizes;
    for (const std::string& read : reads)
      sizes.push_back(expected.emplace_back(naive_hits(genome.text, read, how)).size());
    for (const Index& index : genome.indexes) {
      Numbers counts(reads.size());
      index.count(reads, counts, how);
      ASSERT_EQ(counts, sizes) << round << " " << index.info().tau;
      ASSERT_TRUE(loose_hits(index, reads, how) == expected) << round;
      expect_tally(index, reads, how, expected);
    }
  }
  EXPECT_TRUE(was_taken(detail::FastPath::halves_of_patterns));
}

TEST(Mismatches, EqualBruteForceOnAnyAlphabetAndWithOneArray) {
  Random random(2);
  for (const u32 sigma : {2U, 25U, 3000U}) {
    std::vector<u32> text(scaled(4000));
    for (u64 i = 0; i < text.size(); ++i)
      text[i] = i >= 300 && random() % 12 != 0 ? text[i - 300] : 1000 + random() % sigma;
    Patterns patterns;
    for (u64 i = 0; i < 30; ++i) {
      const u32* start = &text[random() % (text.size() - 30)];
      std::vector<u32> pattern(start, start + 1 + i);
      pattern[random() % pattern.size()] = 999 + random() % 3;
      patterns.add(pattern);
    }
    std::vector<Index> indexes = on_every_engine(text);
    BuildOptions one_array = walk_options(3);
    one_array.only = Only::sa;
    indexes.push_back(Index::build(text, one_array));
    for (unsigned most = 1; most <= 3; ++most) {
      std::vector<LooseHits> expected(patterns.size());
      for (u64 i = 0; i < patterns.size(); ++i) {
        for (u64 at = 0; at + patterns[i].size() <= text.size(); ++at) {
          const u64 errors =
              std::transform_reduce(patterns[i].begin(), patterns[i].end(), &text[at], u64{0},
                                    std::plus(), std::not_equal_to());
          if (errors <= most) expected[i].push_back({0, at, errors});
        }
      }
      for (const Index& index : indexes) {
        ASSERT_TRUE(loose_hits(index, patterns, {.mismatches = most}) == expected)
            << sigma << " " << most << " " << index.info().tau;
      }
    }
  }
}

TEST(Mismatches, APatternWithMegabytesOfRangesComesWholeAndByRank) {
  Random random(3);
  std::string text(700'000, 'A');
  for (char& letter : text) letter = "ACGT"[random() % 4];
  const Index index = Index::build(text_of(text), with_fast_search(walk_options(4), true));
  const Patterns patterns{"ACGTACGTACGT", "ANNNNNNNNNNNNC", "TTTTTTTTTTT"};
  const QueryOptions how{2, Backend::automatic, Strand::both, 1, true};
  const std::vector<LooseHits> expected{naive_hits(text, "ACGTACGTACGT", how),
                                        naive_hits(text, "ANNNNNNNNNNNNC", how),
                                        naive_hits(text, "TTTTTTTTTTT", how)};
  EXPECT_TRUE(loose_hits(index, patterns, how) == expected);
  expect_tally(index, patterns, how, expected);

  constexpr u64 limit = 400'000;
  Numbers ranks = iota(text.size());
  index.isa(ranks, ranks);
  LooseHits lowest = expected[1];
  std::ranges::sort(lowest, {}, [&](const auto& hit) { return std::pair(hit[0], ranks[hit[1]]); });
  ASSERT_GT(lowest.size(), limit);
  lowest.resize(limit);
  std::ranges::sort(lowest);
  EXPECT_TRUE(loose_hits(index, patterns, how, limit)[1] == lowest);
}

TEST(Mismatches, CountEachPlaceOnceForAPatternOfOneSymbol) {
  for (const Index& index : on_every_engine(text_of("banana"))) {
    for (unsigned most = 1; most <= most_mismatches; ++most) {
      Numbers counts(2);
      index.count({"b", "ba"}, counts, {.mismatches = most});
      EXPECT_EQ(counts, (Numbers{6, most == 1 ? 3U : 5U}));
    }
  }
}

TEST(Mismatches, AreRefusedWhereTheyHaveNoMeaning) {
  const Index index = Index::build(text_of("to be or not to be"));
  Numbers counts(1);
  std::vector<Interval> ranks(1);
  EXPECT_THROW(index.count({"be"}, counts, {.mismatches = 7}), UsageError);
  EXPECT_THROW(index.ranks({"be"}, ranks, {.mismatches = 1}), UsageError);
  EXPECT_THROW((void)index.mems({"be"}, 1, {.mismatches = 1}), UsageError);
  EXPECT_EQ(error_of([&] { (void)index.shares({"be"}, 1, {.iupac = true}); }).substr(0, 15),
            "shares takes no");
  EXPECT_THROW(index.mems_in_parts({"be"}, {}, 1, {.mismatches = 0}), UsageError);
  index.sa(counts, counts, {.mismatches = 1});  // It was released ignoring them.
  EXPECT_THAT(error_of([&] { index.count({"be"}, counts, {.iupac = true}); }),
              testing::HasSubstr("not of nucleotides"));
}

}  // namespace
}  // namespace sufsync::test
