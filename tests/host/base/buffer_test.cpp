#include <gtest/gtest.h>

#include "host/base/assertions.hpp"
#include "host/base/bit_buffer.hpp"
#include "kernels/base/prefetch_loop.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::detail {
namespace {

template <class T>
constexpr bool hands_out_writable_memory = requires(T& numbers) {
  numbers[0] = 1;
}
|| requires(T& numbers) { *numbers.data() = 1; }
|| requires(T& numbers) { numbers.span()[0] = 1; }
|| requires(T& bits) { *bits.words() = 1; }
|| requires(T& bits) { bits.put(0, 1); }
|| std::is_constructible_v<BitWriter, T&, u64>;

template <class T>
constexpr bool is_writable_unless_const =
    hands_out_writable_memory<T> && !hands_out_writable_memory<const T>;

static_assert(is_writable_unless_const<Buffer> && is_writable_unless_const<Array<u64>> &&
              is_writable_unless_const<Growing<u64>> && is_writable_unless_const<BitBuffer>);

TEST(Assertions, AreCheckedInTheTests) {
  BitBuffer bits(64);
  EXPECT_DEATH(BitWriter(bits, 0).append(4, 2), "bit_buffer.hpp:.*assertion failed");
}

TEST(Assertions, TellOrderAndPermutations) {
  using Numbers = std::vector<u64>;
  EXPECT_TRUE(is_increasing(Numbers{0, 2, 3}));
  EXPECT_FALSE(is_increasing(Numbers{0, 2, 2}));
  EXPECT_TRUE(is_permutation_of_indexes(Numbers{2, 0, 1}));
  EXPECT_FALSE(is_permutation_of_indexes(Numbers{2, 0, 2}));
  EXPECT_FALSE(is_permutation_of_indexes(Numbers{3, 0, 1}));
}

TEST(PrefetchLoop, PrefetchesEachIndexOnceAndAheadOfItsBody) {
  for (u64 end = 3; end < 30; ++end) {
    std::vector<u64> wanted, prefetched, visited;
    for (u64 i = 3; i < end; i += 4) wanted.push_back(i);
    for_prefetched<4, 8>(
        3, end, [&](u64 i) { prefetched.push_back(i); },
        [&](u64 i) {
          visited.push_back(i);
          EXPECT_EQ(prefetched.size(), min_of(visited.size() + 2, wanted.size()));
        });
    EXPECT_EQ(prefetched, wanted);
    EXPECT_EQ(visited, wanted);
  }
}

TEST(U40, HoldsTheSizeOfTheLargestTextAndNoMore) {
  EXPECT_EQ(u64{U40(max_text_size - 1)}, max_text_size - 1);
  if (!checks_assertions || test::scaled(1000) != 1000) return;
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  EXPECT_DEATH(U40{max_text_size}, "assertion failed");
}

}  // namespace
}  // namespace sufsync::detail
