// The sorts under the builders.
#include "host/device/backends.hpp"
#include "host/sort/position_sort.hpp"
#include "host/sort/repeat_sort.hpp"
#include "host/sort/suffix_sort.hpp"
#include "host/text/packed_text.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

using detail::Keyed;

TEST(Sorter, IsStableAtEverySize) {
  Random random(1);
  Numbers sizes = iota(150);
  sizes.insert(sizes.end(), {5000, 65'535, 65'536, 300'000});
  for (const Backend backend : available_backends()) {
    const detail::Sorter sorter(detail::engine_for(backend).routines);
    for (const u64 size : sizes) {
      for (const u64 mask : {u64{0}, u64{7}, u64{0x8000'0100'0000'0f01}, ~u64{0}}) {
        std::vector<Keyed> items(size);
        for (u64 i = 0; i < size; ++i) items[i] = {random() & mask, i};
        std::vector<Keyed> expected = items;
        std::ranges::stable_sort(expected, {}, &Keyed::key);
        std::vector<Keyed> scratch(size);
        sorter.sort(items, scratch.data());
        ASSERT_TRUE(std::ranges::equal(items, expected, {}, &Keyed::value, &Keyed::value)) << size;
      }
    }
  }
}

TEST(RepeatSorter, IsStableHoweverManyKeysThereAre) {
  Random random(4);
  const detail::Sorter sorter(detail::engine_for(Backend::automatic).routines);
  detail::RepeatSorter repeats(sorter);
  for (const u64 size : {40'000U, 257U, 3U, 5000U}) {
    for (const u64 keys : {1U, 128U, 129U, 2500U, 8192U, 8193U, 40'000U}) {
      std::vector<Keyed> items(size);
      for (u64 i = 0; i < size; ++i) {  // Key 0 is common, so that hashing goes on to its limit.
        const u64 number = i % 2 == 0 ? 0 : i / 2 % keys;
        items[i] = {number * 0xd6e8'feb8'6659'fd93, random()};
      }
      std::vector<Keyed> expected = items;
      std::ranges::stable_sort(expected, {}, &Keyed::key);
      std::vector<Keyed> scratch(size);
      repeats.sort(items, scratch.data());
      for (const auto field : {&Keyed::key, &Keyed::value})
        ASSERT_TRUE(std::ranges::equal(items, expected, {}, field, field)) << size << " " << keys;
    }
  }
}

TEST(PositionSorter, SortsSpreadAndClusteredPositions) {
  Random random(5);
  detail::PositionSorter sorter(detail::engine_for(Backend::automatic).routines);
  Numbers sizes = iota(130);
  sizes.push_back(5000);
  for (const u64 size : sizes) {
    for (const u64 mask : {u64{0}, u64{0xfff}, u64{0x80'0000'ffff}, ~u64{0}}) {
      Numbers positions(size);
      for (u64& position : positions) position = 77 + (random() & mask);
      Numbers expected = positions;
      std::ranges::sort(expected);
      sorter.sort(positions);
      ASSERT_EQ(positions, expected);
    }
  }
}

void check_many_passes(const Text& text, u64 depth) {
  const detail::Sorter sorter(detail::engine_for(Backend::automatic).routines);
  const Numbers sa = reference_suffix_array(text);
  Numbers isa(sa.size());
  for (u64 i = 0; i < sa.size(); ++i) isa[sa[i]] = i;
  const detail::PackedText packed = detail::pack_text<u8>(text);
  detail::BitBuffer chosen(text.size());
  for (u64 i = 0; i < text.size(); ++i) chosen.put(i, 1);
  const auto by_rank = [&](std::span<Keyed> items) {
    for (Keyed& item : items) item.key = isa[position_of(item)];
  };

  Numbers sorted(text.size());
  std::atomic<u64> largest = 0;
  detail::Reporter reporter;
  const detail::SuffixSort sort{{packed.view, depth, by_rank}, chosen, text.size()};
  detail::MemoryBudget memory(1 << 20);
  memory.require(0, {(1 << 20) - 100'000, 0});
  sort.run({packed.view, sorter, reporter, memory}, [&](const detail::SortedBucket& bucket) {
    for (u64 i = 0; i < bucket.items.size(); ++i)
      sorted[bucket.first_rank + i] = position_of(bucket.items[i]);
    if (bucket.items.size() > largest) largest = bucket.items.size();
  });
  EXPECT_EQ(sorted, sa);
  EXPECT_LT(largest, text.size() / 10);
}

TEST(SuffixSort, ManyPassesSplitEvenOneRepeatedKey) {
  Random random(2);
  for (const Text& text : {random_text(random, 150'000, 200), fibonacci_text(150'000),
                           text_of_runs(random, 150'000, 30), Text(100'000, 0)}) {
    check_many_passes(text, 70);
  }
}

TEST(SuffixSort, ManyPassesSplitAKeyThatTheDepthCutsShort) {
  Random random(3);
  check_many_passes(random_text(random, 100'000, 2), 3);
}

}  // namespace
}  // namespace sufsync::test
