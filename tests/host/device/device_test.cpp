// The device path, apart from the oracle suite, which runs on it too.
#include <gmock/gmock.h>

#include <future>

#include <sufsync/cuda.hpp>

#include "host/device/backends.hpp"
#include "host/device/device_sorter.hpp"
#include "host/device/device_words.hpp"
#include "host/device/temporaries.hpp"
#include "host/index/resident.hpp"
#include "tests/support/oracle.hpp"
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
