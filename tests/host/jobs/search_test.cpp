// count, locate and extract against brute force.
#include <gmock/gmock.h>

#include "host/index/index_data.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

using Symbols = std::vector<u32>;

/// Pieces of the text, some with a symbol changed or added.
Patterns patterns_from(Random& random, const Symbols& text, u64 count) {
  Patterns patterns;
  for (u64 i = 0; i < count; ++i) {
    const u64 begin = i % 7 == 0 ? text.size() - random() % std::min<u64>(text.size() + 1, 9)
                                 : random() % (text.size() + 1);
    Symbols pattern(
        text.data() + begin,
        text.data() + std::min<u64>(text.size(), begin + random() % (i % 5 == 0 ? 90 : 14)));
    if (i % 3 == 0)
      pattern.insert(pattern.begin() + static_cast<long>(random() % (pattern.size() + 1)),
                     random() % 4);
    patterns.add(pattern);
  }
  return patterns;
}

void check_search(Random& random, const Symbols& text, u64 count) {
  const Numbers sa = naive_suffix_array(text);
  const Patterns patterns = patterns_from(random, text, count);
  std::vector<Interval> expected;
  for (u64 i = 0; i < count; ++i) {
    const std::span<const u32> pattern = patterns[i];
    const auto start = [&](u64 at) {
      return std::span(text).subspan(at, std::min<u64>(pattern.size(), text.size() - at));
    };
    const auto found =
        std::ranges::lower_bound(sa, pattern, std::ranges::lexicographical_compare, start) -
        sa.begin();
    const auto after =
        std::ranges::upper_bound(sa, pattern, std::ranges::lexicographical_compare, start) -
        sa.begin();
    expected.push_back(found == after ? Interval{}
                                      : Interval{static_cast<u64>(found), static_cast<u64>(after)});
  }
  std::vector<Index> indexes = on_every_engine(text);
  indexes.push_back(Index::build(text, walk_options(50)));  // which is compact
  for (const Index& index : indexes) {
    for (const Backend backend : available_backends()) {
      std::vector<Interval> ranks(count);
      index.ranks(patterns, ranks, {3, backend});
      ASSERT_TRUE(ranks == expected)
          << text.size() << " " << index.info().stride << " " << name(backend);

      u64 next = 0;
      index.locate(patterns,
                   [&](u64 pattern, std::span<const u64> positions) {
                     ASSERT_EQ(pattern, next++);
                     const u64* first = sa.data() + expected[pattern].begin;
                     Numbers lowest(first, first + std::min<u64>(expected[pattern].size(), 5));
                     std::ranges::sort(lowest);
                     ASSERT_TRUE(std::ranges::equal(positions, lowest));
                   },
                   5, {3, backend});
      EXPECT_EQ(next, count);

      const u64 cut = random() % (text.size() + 1);
      Symbols rotated(text.size());
      index.extract(std::vector<Interval>{{cut, text.size()}, {cut, cut}, {0, cut}}, rotated,
                    {3, backend});
      std::rotate(rotated.begin(), rotated.end() - static_cast<long>(cut), rotated.end());
      ASSERT_EQ(rotated, text);
    }
  }
}

Symbols widened(const Text& text) { return {text.begin(), text.end()}; }

TEST(Search, SmallTextsOfEverySize) {
  Random random(1);
  for (u64 size = 0; size < 270; size += 1000 / scaled(1000))
    check_search(random, widened(random_text(random, size, 1 + size % 9)), 1 + size % 40);
}

TEST(Search, AcrossBlocksAndLevels) {
  Random random(2);
  check_search(random, widened(text_of_runs(random, 70'000, 6)), scaled(3000));
  check_search(random, widened(random_text(random, 131'072, 5)), scaled(3000));
  check_search(random, widened(random_text(random, 700'000, 3)), scaled(3000));
  check_search(random, widened(random_text(random, 140'000, 256)), scaled(3000));
  for (const u64 sigma : {700U, 200'000U}) {
    Symbols tokens(196'608);
    for (u32& token : tokens) token = static_cast<u32>(random() % (random() % 3 == 0 ? 4 : sigma));
    check_search(random, tokens, scaled(3000));
  }
}

TEST(Search, ManyPatternsInRepetitiveText) {
  Random random(5);
  for (const unsigned sigma : {2U, 4U, 90U})
    check_search(random, widened(repetitive_text(random, 9000, 60, sigma)), 2000);
}

TEST(Search, LocateFindsEveryHitOfCommonPatterns) {
  Random random(3);
  const Text stretch = text_of_runs(random, 900, 6);
  Text text;
  for (u64 copy = 0; copy < 70; ++copy) {
    text.insert(text.end(), stretch.begin(), stretch.end());
    text[text.size() - 1 - random() % stretch.size()] = stretch[0];
  }
  const Symbols symbols = widened(text);
  const Patterns patterns = patterns_from(random, symbols, scaled(200));
  std::vector<Numbers> expected(patterns.size());
  for (u64 i = 0; i < patterns.size(); ++i) {
    for (u64 at = 0; at < text.size() && at + patterns[i].size() <= text.size(); ++at) {
      if (std::ranges::equal(patterns[i], std::span(symbols).subspan(at, patterns[i].size())))
        expected[i].push_back(at);
    }
  }
  for (const Index& index : on_every_engine(text)) {
    std::vector<Numbers> found;
    const auto keep = [&](u64 /*pattern*/, std::span<const u64> positions) {
      found.emplace_back(positions.begin(), positions.end());
    };
    index.locate(patterns, keep, npos, {3, Backend::automatic});
    ASSERT_TRUE(found == expected) << index.info().tau;
  }
}

/// Records that are near copies, so that a jump has two ends to compare, and separators to stop at.
TEST(Search, JumpsStopAtDifferencesAndAtTheEndsOfRecords) {
  Random random(6);
  for (const unsigned sigma : {2U, 4U, 7U, 200U}) {
    Text unit = sigma == 7 ? text_of_runs(random, 700, 12, 20) : random_text(random, 700, sigma);
    for (u8& symbol : unit) symbol %= 255;
    Text text;
    for (u64 copy = 0; copy < 30; ++copy) {
      text.insert(text.end(), unit.begin(), unit.end());
      text[text.size() - 1 - random() % unit.size()] = copy % 2 == 0 ? 255 : unit[0];
    }
    text.push_back(unit[0]);
    Patterns patterns;
    Numbers expected;
    for (u64 i = 0; i < scaled(400); ++i) {
      const u8* start = &text[random() % (text.size() - 900)];
      Text pattern(start, start + 30 + random() % 870);
      if (i % 2 == 0) std::erase(pattern, 255);
      patterns.add(pattern);
      expected.push_back(0);
      if (std::ranges::count(pattern, 255) != 0) continue;
      for (u64 at = 0; at + pattern.size() <= text.size(); ++at)
        expected.back() += u64{std::equal(pattern.begin(), pattern.end(), &text[at])};
    }
    const auto build = [&](BuildOptions options) {
      options.separator = 255;
      return Index::build(text, options);
    };
    for (const Index& index : on_every_engine(build)) {
      Numbers counts(patterns.size());
      index.count(patterns, counts);
      ASSERT_EQ(counts, expected) << sigma << " " << index.info().tau;
    }
  }
}

/// Long runs of the BWT get entries of 16 bits, and the noise crowds some buckets with short ones.
TEST(Search, InABwtOfLongRuns) {
  Random random(7);
  const Text unit = random_text(random, 150, 4);
  Text text = random_text(random, 200, 4);
  while (text.size() < 120'000) text.insert(text.end(), unit.begin(), unit.end());
  const Index index = Index::build(text, sync_options(16));
  const detail::RunLengthBwt& bwt = index.data().view.structure->search_tables.value().bwt;
  ASSERT_TRUE(detail::RunLengthBwt::has_short_entries(bwt.letters.data[0]));
  const std::string_view whole(reinterpret_cast<const char*>(text.data()), text.size());
  Patterns patterns;
  Numbers expected;
  for (u64 begin = 0; begin < 350; begin += 3) {
    const std::string_view pattern = whole.substr(begin, 2 + begin % 10);
    patterns.add(pattern);
    expected.push_back(0);
    for (u64 at = 0; (at = whole.find(pattern, at)) != npos; ++at) ++expected.back();
  }
  for (const Backend backend : available_backends()) {
    Numbers counts(patterns.size());
    index.count(patterns, counts, {1, backend});
    EXPECT_EQ(counts, expected) << name(backend);
  }
}

TEST(Search, ExtractsRangesThatStartAndEndAnywhereBetweenSamples) {
  Random random(5);
  const Text text = random_text(random, 1000, 7);
  for (const unsigned stride : {1U, 2U, 7U, 64U, 300U}) {
    std::vector<Interval> ranges;
    Symbols expected;
    for (u64 count = 0; count < 600; ++count) {
      const u64 begin = random() % text.size();
      ranges.push_back({begin, std::min<u64>(begin + random() % (3 * stride + 2), text.size())});
      for (u64 at = begin; at < ranges.back().end; ++at) expected.push_back(text[at]);
    }
    const Index index = Index::build(text, walk_options(stride));
    for (const Backend backend : available_backends()) {
      Symbols found(expected.size());
      index.extract(ranges, found, {1, backend});
      ASSERT_EQ(found, expected) << stride << " " << name(backend);
    }
  }
}

TEST(Search, OnePatternAtATime) {
  const Index index = Index::build(text_of("abbabaabba"));
  EXPECT_EQ(index.count("abb"), 2);
  EXPECT_TRUE(index.ranks("abb") == (Interval{3, 5}));
  EXPECT_EQ(index.locate("abb"), (Numbers{0, 6}));
  EXPECT_EQ(index.locate("abb", 1), Numbers{6});
  EXPECT_EQ(index.count("abbabaabbaa") + index.count("c"), 0);
  EXPECT_EQ(index.extract(2, 6), "baba");
  EXPECT_THROW((void)index.extract(2, 11), RangeError);
  Numbers counts(2);
  index.count(std::vector<std::string>{"a", "bb"}, counts);
  EXPECT_EQ(counts, (Numbers{5, 2}));
  EXPECT_THROW(index.count({"a"}, counts), UsageError);
}

TEST(Search, AnIndexOfOneArrayRefusesWhatItCannotAnswer) {
  const auto build = [](BuildOptions options, Only only) {
    options.only = only;
    return Index::build(text_of("abbabaabba"), options);
  };
  const auto says_rebuild = testing::HasSubstr("rebuild it without the option only");
  EXPECT_EQ(build(walk_options(2), Only::isa).count("b"), 5);
  EXPECT_THAT(error_of([&] { (void)build(walk_options(2), Only::isa).locate("b"); }), says_rebuild);
  EXPECT_THAT(error_of([&] { (void)build(walk_options(2), Only::sa).extract(0, 1); }),
              says_rebuild);
  EXPECT_THAT(error_of([&] { (void)build(sync_options(2), Only::sa).count("b"); }), says_rebuild);
}

}  // namespace
}  // namespace sufsync::test
