// The device path, apart from the oracle suite, which runs on it too.
#include <gmock/gmock.h>

#include <future>

#include <sufsync/cuda.hpp>

#include "host/device/backends.hpp"
#include "host/device/device_sorter.hpp"
#include "host/device/device_words.hpp"
#include "host/device/temporaries.hpp"
#include "host/index/resident.hpp"
#include "host/search/device_search.hpp"
#include "tests/support/genome.hpp"
#include "tests/support/watched_device.hpp"

namespace sufsync::test {
namespace {

using testing::HasSubstr;

class OnDevice : public testing::TestWithParam<Backend> {
 protected:
  void SetUp() override {
    if (std::ranges::count(available_backends(), GetParam()) == 0)
      GTEST_SKIP() << "there is no GPU";
    device = detail::engine_for(GetParam()).device;
  }
  void TearDown() override { detail::device_limits = {}; }

  detail::Device* device = nullptr;
  Random random{1};
};

TEST_P(OnDevice, QueriesInDeviceMemoryFlagWhatIsOutOfRange) {
  const Text text = text_of_runs(random, 5000, 6);
  const Numbers sa = reference_suffix_array(text);
  for (const BuildOptions& options : {sync_options(6), wavelet_options(6), walk_options(5)}) {
    const cuda::DeviceIndex index(Index::build(text, options),
                                  GetParam());  // It outlives its Index.
    detail::DeviceWords words(*device, text.size() + 1);
    const auto ask = [&](Numbers values, auto query) {
      const u64 count = values.size();
      values.push_back(0);  // the flag
      words.put(values);
      words.wait();
      (index.*query)(words.data(), words.data(), count, nullptr,
                     reinterpret_cast<unsigned*>(words.data() + count));
      device->wait_for_null_stream();
      words.get(values);
      return values;
    };
    Numbers expected = sa;
    expected.push_back(0);
    EXPECT_EQ(ask(iota(text.size()), &cuda::DeviceIndex::sa), expected);
    EXPECT_EQ(ask({sa[7], 5000, npos, sa[9]}, &cuda::DeviceIndex::isa),
              (Numbers{7, npos, npos, 9, 1}));
  }
}

/// Nothing is waited for until the end, so each query must run in its turn on the caller's stream.
TEST_P(OnDevice, QueriesFollowEachOtherOnACallersStream) {
  const Text text = repetitive_text(random, 20'000, 9);
  const Numbers sa = reference_suffix_array(text);
  Numbers lcp(sa.size());
  for (u64 rank = 1; rank < sa.size(); ++rank) {
    const auto own = std::span(text).subspan(sa[rank]);
    lcp[rank] = static_cast<u64>(
        std::ranges::mismatch(own, std::span(text).subspan(sa[rank - 1])).in1 - own.begin());
  }
  for (BuildOptions options : {sync_options(6), walk_options(5)}) {
    options.lcp = true;
    const cuda::DeviceIndex index(Index::build(text, options), GetParam());
    const u64 n = text.size();
    detail::DeviceWords words(*device, 3 * n);
    words.put(sa);
    index.isa(words.data(), words.data(), n, words.stream());
    index.sa(words.data(), words.data() + n, n, words.stream());
    index.lcp(words.data(), words.data() + 2 * n, n, words.stream());
    Numbers all(3 * n);
    words.get(all);
    EXPECT_TRUE(std::ranges::equal(std::span(all).first(n), iota(n)));
    EXPECT_TRUE(std::ranges::equal(std::span(all).subspan(n, n), sa));
    EXPECT_TRUE(std::ranges::equal(std::span(all).last(n), lcp));
  }
}

TEST_P(OnDevice, AnIndexIsUploadedOnce) {
  const Index index = Index::build(text_of("abbabaabba"));
  const auto first = detail::Resident::of(index.data(), *device);
  EXPECT_TRUE(answers_match(index, {9, 5, 3, 6, 0, 8, 4, 2, 7, 1}, {0, GetParam()}));
  EXPECT_EQ(detail::Resident::of(index.data(), *device), first);
}

TEST_P(OnDevice, AnUploadHoldsUpOnlyThoseThatWantItsCopy) {
  WatchedDevice watched(*device);
  const Index slow = Index::build(text_of("abbabaabba")), other = Index::build(text_of("aba"));
  const auto upload = [&] { return detail::Resident::of(slow.data(), watched); };
  std::future<bool> others;
  std::future<std::shared_ptr<detail::Resident>> second;
  watched.on_allocate = [&] {
    second = std::async(std::launch::async, upload);
    others = std::async(std::launch::async, [&] {
      return answers_match(other, {2, 0, 1}, {0, GetParam()}) && slow.count("ab") == 3;
    });
    EXPECT_EQ(others.wait_for(std::chrono::minutes(1)), std::future_status::ready);
  };
  const auto first = upload();
  EXPECT_TRUE(others.get());
  EXPECT_EQ(second.get(), first);
  EXPECT_EQ(watched.allocations, 1);
}

TEST_P(OnDevice, TwoChunksAreUnderWayWhileTheHostWorks) {
  detail::device_limits.chunk = 100;
  WatchedDevice watched(*device);
  const Text text = random_text(random, 800, 4);
  const Index index = Index::build(text, walk_options(3));
  const auto resident = detail::Resident::of(index.data(), watched);
  watched.events.clear();
  Numbers values = iota(text.size());
  resident->copy().transform<u64>(
      values, values.data(), nullptr, [&](detail::Stream& stream, u64* words, u64 count) {
        resident->answer(detail::Query::sa, words, words, count, nullptr,
                         [&](const detail::DeviceBatch& batch) { stream.answer(batch); });
      });
  EXPECT_EQ(values, naive_suffix_array(text));
  EXPECT_EQ(watched.events, "LLLWLWLWLWLWLWWW");
}

TEST_P(OnDevice, ReadsFillAGpuAndOnlyTheirTasksComeBack) {
  WatchedDevice watched(*device);
  const Text text = random_text(random, 20'000, 4);
  const Index index = Index::build(text, walk_options(3));
  constexpr u64 chunk = u64{1} << 17;
  Patterns reads;
  // Most reads are one that the text lacks, so that their searches are short.
  const Text stranger = random_text(random, 150, 4);
  for (u64 i = 0; i < chunk + 5; ++i)
    reads.add(i % 100 == 0 ? std::span(text).subspan(i % 19'000, 150) : std::span(stranger));
  Numbers counts(reads.size());
  find_on_device(detail::Search(index.data(), {}, {"ranks"}, reads.size()), watched, reads, nullptr,
                 [&](u64 first, std::span<const Interval> ranks) {
                   std::ranges::transform(ranks, &counts[first], &Interval::size);
                 });
  for (u64 i = 0; i < counts.size(); ++i) ASSERT_EQ(counts[i], i % 100 == 0 ? 1 : 0) << i;
  EXPECT_EQ(watched.launches, (Numbers{chunk, 5}));
  EXPECT_EQ(watched.events, "WLLWW");  // The first wait is the upload's.
  EXPECT_EQ(watched.bytes_returned, reads.size() * sizeof(detail::BackwardTask));
}

TEST_P(OnDevice, SearchesAcrossChunks) {
  const Genome genome(random, 3000, "ACGT");
  std::vector<std::string> reads = genome.reads(random, scaled(600), 40);
  reads.insert(reads.begin() + 9, genome.reads(random, 1, 3000)[0] + std::string(5000, 'A'));
  // The first limit cuts by the number of words, and the second makes many tiles in each trip.
  for (const u64 chunk : {20U, 4000U}) {
    detail::device_limits.chunk = chunk;
    for (const Index& index : genome.indexes) {
      if (!index.data().view.structure->has_steps()) continue;
      Numbers counts(reads.size());
      // A copy is uploaded anew, with these limits.
      as_if_large(index).count(reads, counts, {3, GetParam(), Strand::both});
      for (u64 i = 0; i < reads.size(); ++i) {
        ASSERT_EQ(counts[i],
                  genome.hits(reads[i]).size() + genome.hits(reverse_complement(reads[i])).size());
      }
    }
  }
}

TEST_P(OnDevice, SortsAndScansAcrossChunks) {
  detail::device_limits = {100, 0};
  const detail::DeviceSorter sorter(detail::engine_for(GetParam()).routines, *device, 1);
  for (const u64 size : {0U, 199U, 200U, 201U, 1700U}) {
    std::vector<detail::Keyed> items(size);
    Numbers sums(size);
    for (u64 i = 0; i < size; ++i) items[i] = {sums[i] = random() % 9 << 35, i};
    auto expected = items;
    std::ranges::stable_sort(expected, {}, &detail::Keyed::key);
    sorter.sort(items, std::vector(expected).data());
    EXPECT_TRUE(
        std::ranges::equal(items, expected, {}, &detail::Keyed::value, &detail::Keyed::value));

    Numbers before(size);
    std::exclusive_scan(sums.begin(), sums.end(), before.begin(), u64{0});
    const u64 total = std::reduce(sums.begin(), sums.end());
    EXPECT_EQ(sorter.exclusive_scan(sums), total);
    EXPECT_EQ(sums, before);
  }
}

TEST_P(OnDevice, TemporaryStorageIsKeptBetweenSorts) {
  WatchedDevice watched(*device);
  detail::Temporaries temporaries(watched);
  for (std::ptrdiff_t bytes = 8000; bytes < 8900; bytes += 10) {
    const char* first = temporaries.allocate(bytes);
    const char* second = temporaries.allocate(bytes / 2);
    EXPECT_NE(first, second);
    temporaries.deallocate(first, 0);
    temporaries.deallocate(second, 0);
  }
  EXPECT_EQ(watched.allocations, 2);
  temporaries.allocate(20'000);
  EXPECT_EQ(watched.allocations, 3);
}

INSTANTIATE_TEST_SUITE_P(, OnDevice, testing::Values(Backend::thrust, Backend::cuda),
                         [](const auto& test) { return std::string(name(test.param)); });

TEST(PatternFiles, GiveADeviceLargerBatches) {
  const Scratch folder;
  std::string lines;
  for (u64 i = 0; i < 30'000; ++i) lines += std::string(150, 'a') + '\n';
  write_file(folder / "reads", lines);
  const auto batches = [&](Backend backend) {
    u64 count = 0;
    Index::build(text_of("aba"))
        .read_pattern_files(std::vector{folder / "reads"},
                            [&](const PatternBatch& /*batch*/) { ++count; }, {.backend = backend});
    return count;
  };
  EXPECT_EQ(batches(Backend::automatic), 2);
  EXPECT_EQ(batches(Backend::cuda), 1);
}

TEST(Cuda, WithoutAGpuSaysWhyAndWhatWorks) {
  if (std::ranges::count(available_backends(), Backend::cuda) != 0)
    GTEST_SKIP() << "there is a GPU";
  const std::string message = error_of([] { cuda::DeviceIndex{Index::build(Text{1})}; });
  EXPECT_THAT(message,
              testing::AnyOf(HasSubstr("driver"), HasSubstr("GPU"), HasSubstr("without CUDA")));
  EXPECT_THAT(message,
              testing::AllOf(HasSubstr("these are: auto, scalar"), testing::EndsWith("thrust")));
}

}  // namespace
}  // namespace sufsync::test
