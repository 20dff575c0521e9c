// Each path that has a slower one to fall back on runs where it should, and is right there.
#include "host/base/fast_paths.hpp"

#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

using detail::FastPath;

void expect_counts(const Index& index, const Text& text, u64 count) {
  Random random(1);
  Patterns patterns;
  for (u64 i = 0; i < count; ++i)
    patterns.add(std::span(text).subspan(random() % (text.size() - 30), 30));
  Numbers counts(count);
  index.count(patterns, counts);
  for (u64 i = 0; i < count; i += 1 + count / 10) {
    u64 expected = 0;
    for (u64 at = 0; at + 30 <= text.size(); ++at)
      expected += u64{std::ranges::equal(patterns[i], std::span(text).subspan(at, 30))};
    EXPECT_EQ(counts[i], expected);
  }
}

Text many_copies() {
  Random random(1);
  return repetitive_text(random, 200'000, 100);
}

TEST(FastPaths, ConsecutiveQueriesAreReadAsRanges) {
  const Text text = many_copies();
  const Index index = Index::build(text, sync_options(16));
  const Numbers sa = doubling_suffix_array(std::vector<u32>(text.begin(), text.end()));
  Numbers answers(sa.size());
  EXPECT_TRUE(takes(FastPath::consecutive_queries, [&] { index.sa(iota(sa.size()), answers); }));
  EXPECT_EQ(answers, sa);
}

TEST(FastPaths, ALargeBatchOfPatternsMakesABwtInMemory) {
  const Text text = many_copies();
  const Index index = Index::build(text, with_fast_search(sync_options(16), false));
  EXPECT_TRUE(takes(FastPath::bwt_in_memory, [&] { expect_counts(index, text, 20'000); }));
}

TEST(FastPaths, AChainOfFewPlacesTakesLanesOf32Bits) {
  const Text text = many_copies();
  const Index index = Index::build(text, sync_options(31, 2));
  const Numbers sa = doubling_suffix_array(std::vector<u32>(text.begin(), text.end()));
  Numbers ranks = iota(sa.size());
  std::ranges::shuffle(ranks, Random(1));
  Numbers answers(sa.size());
  EXPECT_TRUE(takes(FastPath::lanes_of_32_bits, [&] { index.sa(ranks, answers); }));
  for (u64 i = 0; i < ranks.size(); ++i) ASSERT_EQ(answers[i], sa[ranks[i]]);
}

TEST(FastPaths, SearchesJumpOverTheStoredTextFromTheFirstPatternOn) {
  const Text text = many_copies();
  const std::string whole(text.begin(), text.end());
  for (const BuildOptions& options : {sync_options(16), with_fast_search(walk_options(8), true)}) {
    const Index index = Index::build(text, options);
    EXPECT_TRUE(takes(FastPath::jumps, [&] { EXPECT_EQ(index.count(whole.substr(9)), 1); }));
    EXPECT_TRUE(
        takes(FastPath::stored_text, [&] { EXPECT_TRUE(index.extract(0, text.size()) == whole); }));
  }
}

TEST(FastPaths, ManyHitsComeInPartsAndInOrder) {
  Random random(1);
  const Text unit = random_text(random, 1000, 2);
  Text text;
  while (text.size() < 2'500'000) text.insert(text.end(), unit.begin(), unit.end());
  const Index index = Index::build(text, sync_options(31));
  const Patterns patterns(std::vector<Text>{{unit[0]}, unit, {}});
  for (const u64 limit : {npos, u64{600'000}}) {
    std::vector<Numbers> whole(3), joined(3);
    index.locate(
        patterns,
        [&](u64 i, std::span<const u64> hits) { whole[i].assign(hits.begin(), hits.end()); },
        limit);
    const auto join = [&](const HitPart& part) {
      EXPECT_LE(part.forward.size(), 1 << 19);
      std::ranges::copy(part.forward, std::back_inserter(joined[part.pattern]));
    };
    EXPECT_TRUE(
        takes(FastPath::hits_in_parts, [&] { index.locate_in_parts(patterns, join, limit); }));
    EXPECT_EQ(whole[0].size(), std::min<u64>(limit, std::ranges::count(text, unit[0])));
    EXPECT_TRUE(joined == whole);
  }
}

TEST(FastPaths, RandomDnaIsSortedByInductionAndSearchedFlat) {
  Random random(1);
  const Text text = random_text(random, 200'000, 4);
  std::optional<Index> index;
  EXPECT_TRUE(
      takes(FastPath::induced_sorting, [&] { index = Index::build(text, walk_options(8)); }));
  EXPECT_TRUE(takes(FastPath::flat_search, [&] { expect_counts(index.value(), text, 1000); }));
}

TEST(FastPaths, SearchesOfOneRowStepByLf) {
  Random random(1);
  const Text text = random_text(random, 100'000, 90);
  const Index index = Index::build(text, walk_options(8));
  EXPECT_TRUE(takes(FastPath::lf_of_one_row, [&] { expect_counts(index, text, 1000); }));
  // Nothing comes before the text, whatever LF gives there.
  std::vector<Text> patterns(90, Text(text.begin(), text.begin() + 30));
  for (u64 i = 0; i < patterns.size(); ++i) patterns[i].insert(patterns[i].begin(), text[i]);
  patterns[0][0] = text.back();
  Numbers counts(patterns.size());
  index.count(patterns, counts);
  EXPECT_EQ(counts, Numbers(patterns.size()));
}

TEST(FastPaths, TheLcpArrayOfRepetitiveTextComesFromRuns) {
  const Text text = many_copies();
  BuildOptions options = sync_options(16);
  options.lcp = true;
  const auto build_and_check = [&] {
    const Index index = Index::build(text, options);
    for (u64 rank = 1; rank < text.size(); rank += 97) {
      const auto own = std::span(text).subspan(index.sa(rank));
      const auto stop = std::ranges::mismatch(own, std::span(text).subspan(index.sa(rank - 1))).in1;
      ASSERT_EQ(index.lcp(rank), stop - own.begin());
    }
  };
  EXPECT_TRUE(takes(FastPath::lcp_from_bwt_runs, build_and_check));
}

}  // namespace
}  // namespace sufsync::test
