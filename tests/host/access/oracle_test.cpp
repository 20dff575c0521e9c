// Every entry of both arrays against an oracle, for each backend.
#include "tests/support/oracle.hpp"
#include "host/device/channel.hpp"

namespace sufsync::test {
namespace {

/// Each test here runs on every backend, so the quick tests take about a third of the size.
u64 sized(u64 amount) { return scaled(amount / 4) + scaled_unless_slow(amount - amount / 4); }

struct Variant {
  Backend backend;
  bool tiny_chunks = false;
};

class Oracle : public testing::TestWithParam<Variant> {
 protected:
  static Backend backend() { return GetParam().backend; }

  void TearDown() override { detail::device_limits = {}; }
  void SetUp() override {
    if (GetParam().tiny_chunks) detail::device_limits = {97, 0};
    if (std::ranges::count(available_backends(), backend()) == 0) {
      GTEST_SKIP() << name(backend()) << " cannot run here";
    }
  }

  /// Builds and queries on the backend under test.
  template <class Symbol>
  static testing::AssertionResult holds(const std::vector<Symbol>& text, const Numbers& sa,
                                        BuildOptions options, unsigned threads = 0) {
    options.backend = backend();
    options.threads = threads;
    const Index index = Index::build(std::span<const Symbol>(text), options);
    return answers_match(index, sa, {threads, backend()})
           << " with n " << text.size() << ", tau " << options.tau << ", levels " << options.levels
           << ", stride " << options.stride;
  }

  /// Chains take turns at their levels. The wavelet structure joins in at each tau that it takes on
  /// the tests' alphabets.
  std::vector<BuildOptions> layouts(std::initializer_list<unsigned> taus,
                                    std::initializer_list<unsigned> strides = {3},
                                    unsigned most_wavelet = 6) {
    std::vector<BuildOptions> all;
    for (const unsigned tau : taus) {
      all.push_back(sync_options(tau, 1 + turn % 2));
      all.push_back(sync_options(tau, 3 + turn++ / 2 % 2));
      if (tau <= most_wavelet) all.push_back(wavelet_options(tau));
    }
    for (const unsigned stride : strides) all.push_back(walk_options(stride));
    return all;
  }

  Random random{7};
  unsigned turn = 0;
};

TEST_P(Oracle, EveryShortBinaryString) {
  for (u64 size = 0; size <= detail::floor_log2(scaled_unless_slow(2048)); ++size) {
    for (u64 bits = 0; bits < u64{1} << size; ++bits) {
      Text text(size);
      for (u64 i = 0; i < size; ++i) text[i] = bits >> i & 1;
      const Numbers sa = naive_suffix_array(text);
      for (const BuildOptions& options : layouts({1, 2, 3}))
        ASSERT_TRUE(holds(text, sa, options)) << bits;
    }
  }
}

TEST_P(Oracle, RandomTextsOfEveryCodeWidth) {
  for (const unsigned sigma : {2U, 3U, 5U, 16U, 17U, 60U, 128U, 256U}) {
    const Text text = random_text(random, 1000 + sized(2000 + random() % 3000), sigma);
    const Numbers sa = naive_suffix_array(text);
    for (const BuildOptions& options :
         layouts({0, 1, 2, 4, 5, 17, 64, 256, 1024}, {0, 1, 2, 8, 13, 1024})) {
      ASSERT_TRUE(holds(text, sa, options)) << sigma;
    }
  }
}

TEST_P(Oracle, OneLetterOfEveryLength) {
  for (u64 size = 0; size < 460; size += 1 + 1000 / (scaled(1000) + 1)) {
    const Text text(size, 0);
    const Numbers sa = naive_suffix_array(text);
    for (const BuildOptions& options : layouts({1, 3, 7, 64}))
      ASSERT_TRUE(holds(text, sa, options));
  }
}

// Each suffix that starts with the 1 has the first key of the last suffix, and the same symbol
// before.
TEST_P(Oracle, ARareLastSymbolTiesWithItsPadding) {
  Text text;
  for (int ones = 0; ones < 8; ++ones) {
    text.resize(text.size() + 60 + random() % 40);
    text.push_back(1);
    const Numbers sa = naive_suffix_array(text);
    for (const BuildOptions& options : layouts({6}, {7, 1024}))
      ASSERT_TRUE(holds(text, sa, options));
  }
}

TEST_P(Oracle, FibonacciWords) {
  for (const u64 size : {89U, 1000U, 10946U}) {
    const Text text = fibonacci_text(size);
    const Numbers sa = naive_suffix_array(text);
    for (const BuildOptions& options : layouts({1, 3, 6, 9, 24, 100, 256}))
      ASSERT_TRUE(holds(text, sa, options));
  }
}

TEST_P(Oracle, TextsOfRuns) {
  for (const unsigned tau : {3U, 4U, 6U, 7U, 9U, 12U, 16U, 33U, 63U, 100U, 256U}) {
    for (unsigned round = 0; round < sized(tau < 30 ? 100 : 12); ++round) {
      const Text text =
          text_of_runs(random, random() % (u64{60} * tau), tau, round % 2 == 0 ? 6 : 20);
      const Numbers sa = reference_suffix_array(text);
      for (const BuildOptions& options : layouts({tau}, {3}, 16))
        ASSERT_TRUE(holds(text, sa, options)) << round;
    }
  }
}

TEST_P(Oracle, LongRunsOfEveryPeriodInTheWalkBuilder) {
  for (unsigned round = 0; round < sized(150); ++round) {
    Text text = text_of_runs(random, random() % 20'000, round % 3 == 0 ? 400 : 127, 8);
    if (round % 2 == 0)
      std::ranges::copy(iota(20), std::inserter(text, text.begin()));  // another tau
    ASSERT_TRUE(holds(text, reference_suffix_array(text), walk_options(1 + round % 9))) << round;
  }
}

TEST_P(Oracle, WideSymbols) {
  for (const u32 spread : {1U, 257U, 0x01000193U}) {
    std::vector<u32> text;
    for (const u8 symbol : text_of_runs(random, 3000, 9)) text.push_back(~(symbol * spread));
    for (u64 i = 0; i < 3000; ++i) text.push_back(static_cast<u32>(random() % 1500) * spread);
    text.insert(text.end(), 500, 0);
    const std::vector<u16> narrow(text.begin(), text.end());
    for (const BuildOptions& options : layouts({1, 4, 9, 40})) {
      ASSERT_TRUE(holds(text, naive_suffix_array(text), options)) << spread;
      ASSERT_TRUE(holds(narrow, naive_suffix_array(narrow), options)) << spread;
    }
  }
}

TEST_P(Oracle, HundredsOfThousandsOfDistinctSymbols) {
  std::vector<u32> text(80'000 + sized(320'000));
  for (u32& symbol : text) symbol = static_cast<u32>(random() % 300'000);
  std::copy_n(text.begin(), 700, text.begin() + 9000);
  std::fill_n(text.begin() + 20'000, 900, 77'777);
  const Numbers sa = naive_suffix_array(text);
  for (const BuildOptions& options : layouts({4})) ASSERT_TRUE(holds(text, sa, options));
}

TEST_P(Oracle, MegabytesOnRealThreads) {
  const u64 size = sized(1'000'000);
  const std::vector<std::pair<Text, unsigned>> cases{
      {repetitive_text(random, 2 * size, 12), 0},
      {random_text(random, size, 256), 2},
      {text_of_runs(random, size * 3 / 2, 12, 40), 12},
      {text_of_runs(random, size, 63, 300), 63},
      {fibonacci_text(size), 5},
      {Text(size, 'N'), 0}};
  unsigned threads = 8;
  for (const auto& [text, tau] : cases) {
    const Numbers sa = reference_suffix_array(text);
    for (const BuildOptions& options : layouts({tau})) {
      ASSERT_TRUE(holds(text, sa, options, threads)) << threads << " threads";
    }
    threads = threads % 8 + 3 - (threads == 6 ? 8 : 0);
  }
}

TEST_P(Oracle, TheFileDoesNotDependOnBackendOrThreads) {
  Text text = repetitive_text(random, sized(400'000), 5);
  for (const u8 symbol : text_of_runs(random, sized(300'000), 63, 30)) text.push_back(symbol);
  for (BuildOptions options : layouts({0, 9, 63}, {0, 5})) {
    options.backend = Backend::scalar;
    options.threads = 1;
    const std::string expected = saved_bytes(Index::build(text, options));
    options.backend = backend();
    options.threads = 8;
    EXPECT_TRUE(saved_bytes(Index::build(text, options)) == expected) << options.tau;
  }
}

TEST_P(Oracle, BatchesOfEverySizeInAnyOrder) {
  const Text text = text_of_runs(random, 50'000, 9, 12);
  const Numbers sa = reference_suffix_array(text);
  Numbers sizes = iota(140);
  sizes.insert(sizes.end(), {257, 1025, 8193, scaled(700'001)});
  for (const BuildOptions& options : layouts({9}, {1, 6}, 9)) {
    const Index index = Index::build(text, options);
    for (const u64 size : sizes) {
      Numbers ranks(size);
      for (u64& rank : ranks) rank = random() % text.size();
      Numbers values = ranks;
      index.sa(values, values, {0, backend()});
      for (u64 i = 0; i < size; ++i) ASSERT_EQ(values[i], sa[ranks[i]]) << size;
      std::vector<u32> narrow(values.begin(), values.end());
      index.isa(narrow, narrow, {0, backend()});
      ASSERT_TRUE(std::ranges::equal(narrow, ranks)) << size;
    }
  }
}

TEST_P(Oracle, LargeBatchesAreRegroupedAndPutBack) {
  const Text text = text_of_runs(random, 70'000, 9, 12);
  const Numbers sa = reference_suffix_array(text);
  for (const BuildOptions& options : layouts({9}, {1, 6})) {
    const Index index = as_if_large(Index::build(text, options));
    for (const unsigned threads : {1U, 3U}) {
      Numbers ranks(100'001 + scaled(50'000));  // Half are one rank, which overfills its bucket.
      for (u64& rank : ranks) rank = random() % 2 == 0 ? text.size() - 1 : random() % text.size();
      Numbers values = ranks;
      index.sa(values, values, {threads, backend()});
      for (u64 i = 0; i < ranks.size(); ++i) ASSERT_EQ(values[i], sa[ranks[i]]);
      std::vector<u32> narrow(values.begin(), values.end());
      index.isa(narrow, narrow, {threads, backend()});
      ASSERT_TRUE(std::ranges::equal(narrow, ranks));
    }
  }
}

TEST_P(Oracle, RangesOfEveryLength) {
  Text text = repetitive_text(random, 40'000, 20);
  for (const u8 symbol : text_of_runs(random, 20'000, 9, 40)) text.push_back(symbol);
  const Numbers sa = reference_suffix_array(text);
  Numbers isa(sa.size());
  for (u64 rank = 0; rank < sa.size(); ++rank) isa[sa[rank]] = rank;
  for (const BuildOptions& options : layouts({4, 9}, {})) {
    const Index index = Index::build(text, options);
    for (const u64 longest : {6U, 40U, 3000U}) {
      std::vector<u32> queries;
      while (queries.size() < 20'000) {
        const u64 first = random() % text.size();
        for (u64 left = 1 + random() % longest, at = first; left != 0 && at < text.size(); --left)
          queries.push_back(static_cast<u32>(at++));
      }
      Numbers wide(queries.begin(), queries.end());
      std::vector<u32> narrow = queries;
      index.sa(wide, wide, {0, backend()});
      index.isa(narrow, narrow, {0, backend()});
      ASSERT_TRUE(std::ranges::equal(wide, queries, {}, {}, [&](u64 i) { return sa[i]; }));
      ASSERT_TRUE(std::ranges::equal(narrow, queries, {}, {}, [&](u64 i) { return isa[i]; }));
    }
  }
}

TEST_P(Oracle, CopiesWithEditsAndTandemRepeatsAtEveryLevel) {
  for (unsigned round = 0; round < sized(64); ++round) {
    const auto tau = static_cast<unsigned>(1 + random() % 16);
    Text copy = text_of_runs(random, 500 + random() % 1500, tau * (1 + round % 4));
    for (const u8 symbol : random_text(random, random() % 2000, 2 + round % 5))
      copy.push_back(symbol);
    Text text;
    for (u64 copies = 2 + random() % 12; copies != 0; --copies) {
      text.insert(text.end(), copy.begin(), copy.end());
      const auto at = copy.begin() + static_cast<long>(random() % (copy.size() - 9));
      const auto cut = copy.erase(at, at + static_cast<long>(random() % 9));
      copy.insert(cut, random() % 9, static_cast<u8>(random() % 3));
    }
    const Numbers sa = reference_suffix_array(text);
    for (unsigned levels = 1; levels <= 4; ++levels)
      ASSERT_TRUE(holds(text, sa, sync_options(tau, levels))) << round;
  }
}

TEST(HugeBatch, IsRegroupedInSlices) {
  Random random(1);
  const Text text = random_text(random, 200'003, 4);
  const Numbers sa = reference_suffix_array(text);
  for (const BuildOptions& options : {sync_options(3), walk_options(2)}) {
    // Neighbours lie far apart, or they would not be regrouped.
    const auto rank = [&](u64 i) { return i * 77'777 % text.size(); };
    std::vector<u32> values(scaled(u64{1} << 25) + 77);
    for (u64 i = 0; i < values.size(); ++i) values[i] = static_cast<u32>(rank(i));
    as_if_large(Index::build(text, options)).sa(values, values);
    for (u64 i = 0; i < values.size(); ++i) ASSERT_EQ(values[i], sa[rank(i)]) << i;
  }
}

INSTANTIATE_TEST_SUITE_P(, Oracle,
                         testing::Values(Variant{Backend::scalar}, Variant{Backend::avx2},
                                         Variant{Backend::avx512}, Variant{Backend::neon},
                                         Variant{Backend::thrust}, Variant{Backend::thrust, true},
                                         Variant{Backend::cuda}, Variant{Backend::cuda, true}),
                         [](const auto& test) {
                           return std::string(name(test.param.backend)) +
                                  (test.param.tiny_chunks ? "_tiny_chunks" : "");
                         });

}  // namespace
}  // namespace sufsync::test
