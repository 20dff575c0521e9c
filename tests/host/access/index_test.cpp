// The contract of Index, apart from the answers themselves.
#include <gmock/gmock.h>

#include <set>
#include <thread>

#include "host/base/parallel.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

using testing::HasSubstr;

Index example() { return Index::build(text_of("abbabaabba")); }

TEST(Index, AnswersTheWorkedExample) {
  EXPECT_TRUE(answers_match(example(), {9, 5, 3, 6, 0, 8, 4, 2, 7, 1}));
  EXPECT_TRUE(single_answers_match(example(), {9, 5, 3, 6, 0, 8, 4, 2, 7, 1}));
}

TEST(Index, AnswersOneQueryAtATime) {
  Random random(1);
  for (const unsigned tau : {1U, 6U, 20U}) {
    const Text text = text_of_runs(random, 20'000, tau, 30);
    EXPECT_TRUE(
        single_answers_match(Index::build(text, sync_options(tau)), reference_suffix_array(text)));
    EXPECT_TRUE(single_answers_match(Index::build(text, wavelet_options(tau)),
                                     reference_suffix_array(text)));
    EXPECT_TRUE(
        single_answers_match(Index::build(text, walk_options(tau)), reference_suffix_array(text)));
  }
}

TEST(Index, AnswersRunsOfEqualQueriesInPlace) {
  Random random(5);
  const Text text = random_text(random, 5000, 4);
  const Numbers sa = reference_suffix_array(text);
  for (const BuildOptions& options : {sync_options(6), walk_options(6)}) {
    const Index index = Index::build(text, options);
    for (const u64 longest : {3U, 40U, 30'000U}) {
      Numbers ranks;
      while (ranks.size() < 20'000)
        ranks.insert(ranks.end(), 1 + random() % longest, random() % text.size());
      Numbers values = ranks;
      index.sa(values, values);
      for (u64 i = 0; i < ranks.size(); ++i) ASSERT_EQ(values[i], sa[ranks[i]]);
      index.isa(values, values);
      EXPECT_EQ(values, ranks);
    }
  }
}

TEST(Index, AQueryOutOfRangeWritesNothing) {
  for (const u64 bad : {u64{10}, u64{1} << 63, ~u64{0}}) {
    Numbers queries(100'000, 3);
    queries[99'998] = bad;
    Numbers answers(queries.size(), 77);
    EXPECT_EQ(
        error_of([&] { example().sa(queries, answers); }),
        "query 99998: rank " + std::to_string(bad) + " is out of range: it must be from 0 to 9");
    EXPECT_THROW(example().isa(queries, answers), RangeError);
    EXPECT_EQ(answers, Numbers(queries.size(), 77));
    EXPECT_THROW((void)example().isa(bad), RangeError);
  }
}

TEST(Index, AnEmptyTextHasNoQueries) {
  const Index index = Index::build(Text{});
  Numbers zero{0};
  EXPECT_THAT(error_of([&] { (void)index.sa(0); }), HasSubstr("the text is empty"));
  EXPECT_THROW(index.isa(zero, zero), RangeError);
}

TEST(Index, RefusesSpansThatDoNotMatch) {
  Numbers values(6);
  const std::span all(values);
  EXPECT_THROW(example().sa(all.first(3), all.last(2)), UsageError);
  EXPECT_THROW(example().sa(all.first(4), all.last(4)), UsageError);
  EXPECT_NO_THROW(example().sa(all.first(3), all.last(3)));
}

TEST(Index, RefusesBadOptions) {
  EXPECT_THAT(error_of([] { Index::build(Text{1}, sync_options(1025)); }),
              HasSubstr("from 1 to 1024"));
  Numbers zero{0};
  const bool has_neon = std::ranges::count(available_backends(), Backend::neon) != 0;
  EXPECT_THAT(error_of([&] {
                example().sa(zero, zero, {0, has_neon ? Backend::avx2 : Backend::neon});
              }),
              HasSubstr("these are: auto, scalar"));
  EXPECT_THROW(example().sa(zero, zero, {100'000, Backend::automatic}), UsageError);
}

TEST(Index, ManyThreadsQueryOneIndex) {
  Random random(2);
  const Text text = text_of_runs(random, 8000, 9);
  const Numbers sa = reference_suffix_array(text);
  const auto ask = [&](const Index& index, u64 number) {
    const QueryOptions how{1, number % 4 == 3 ? Backend::scalar : Backend::automatic};
    Patterns patterns;  // More each time, so that the table of the search is made again.
    for (u64 i = 0; i < u64{4} << number; ++i) patterns.add(std::span(text).subspan(i, 30));
    const auto has_its_source = [](u64 pattern, std::span<const u64> hits) {
      EXPECT_TRUE(std::ranges::binary_search(hits, pattern));
    };
    index.locate(patterns, has_its_source, npos, how);
    const Interval all{0, text.size()};
    std::vector<u32> symbols(text.size());
    index.extract({&all, 1}, symbols, how);
    EXPECT_TRUE(std::ranges::equal(symbols, text));
    EXPECT_TRUE(answers_match(index, sa, how));
    EXPECT_TRUE(single_answers_match(index, sa));
  };
  for (BuildOptions options : {sync_options(9), wavelet_options(4), walk_options(5)}) {
    options.threads = 1;
    const Index index = Index::build(text, options);
    std::vector<std::jthread> threads(8);
    for (u64 i = 0; i < threads.size(); ++i) threads[i] = std::jthread(ask, index, i);
  }
}

// The text is large enough for every stage to be split, so that ThreadSanitizer sees them at work.
TEST(Index, ManyThreadsBuildAndAnswer) {
  Random random(6);
  Text text = repetitive_text(random, scaled(1'200'000), 4);
  for (const u8 symbol : text_of_runs(random, scaled(1'000'000), 63, 40)) text.push_back(symbol);
  const Numbers sa = reference_suffix_array(text);
  Numbers ranks(100'000);
  for (u64& rank : ranks) rank = random() % text.size();
  for (BuildOptions options : {sync_options(12), wavelet_options(6), walk_options(5)}) {
    options.threads = 4;
    const Index index = as_if_large(Index::build(text, options));
    Numbers values = ranks;
    index.sa(values, values, {4, Backend::automatic});
    EXPECT_TRUE(std::ranges::equal(values, ranks, {}, {}, [&](u64 rank) { return sa[rank]; }));
    index.isa(values, values, {4, Backend::automatic});
    EXPECT_TRUE(values == ranks);
  }
}

TEST(Index, EightThreadsAreReallyEight) {
  std::mutex mutex;
  std::set<std::thread::id> seen;
  const auto count_after_joining = [&] {
    const std::lock_guard lock(mutex);
    seen.insert(std::this_thread::get_id());
    return seen.size();
  };
  detail::with_threads(8, [&] {
    detail::for_each_index(8, [&](u64) {
      for (int wait = 0; wait < 10'000 && count_after_joining() < 8; ++wait) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      }
    });
  });
  EXPECT_EQ(seen.size(), 8);
}

TEST(Index, ProgressCanCancelAtAnyPoint) {
  Random random(3);
  const Text text = text_of_runs(random, scaled(200'000), 9);
  int calls = 0;
  int stop = -1;
  BuildOptions options;
  options.progress = [&](std::string_view /*stage*/, double done) {
    EXPECT_TRUE(done >= 0 && done <= 1);
    if (calls++ == stop) throw std::domain_error("stop");
  };
  for (const Layout layout : {Layout::sync, Layout::walk}) {
    options.layout = layout;
    calls = 0;
    stop = -1;
    Index::build(text, options);
    for (const int total = calls; stop += 1 + total / 20, stop < total;) {
      calls = 0;
      EXPECT_THROW(Index::build(text, options), std::domain_error);
    }
  }
}

TEST(Index, OneLetterTakesUnderEightBits) {
  EXPECT_LT(Index::build(Text(1'000'000, 'a'), sync_options(0)).info().bits_per_symbol, 8);
}

/// On a text that is mostly short runs, the planner's choice can be a third larger than the best.
TEST(Index, TheChosenTauIsNearTheSmallest) {
  Random random(4);
  const u64 n = scaled(500'000);
  for (const Text& text : {repetitive_text(random, 2 * n, 50), random_text(random, n, 4),
                           text_of_runs(random, n, 20)}) {
    double least = 1e9;
    for (const unsigned tau : {2U, 3U, 4U, 6U, 8U, 12U, 16U, 24U, 32U, 64U, 128U, 256U}) {
      least = std::min(least, Index::build(text, sync_options(tau)).info().bits_per_symbol);
    }
    EXPECT_LT(Index::build(text, sync_options(0)).info().bits_per_symbol, 1.08 * least);
  }
}

}  // namespace
}  // namespace sufsync::test
