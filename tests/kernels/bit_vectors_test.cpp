#include "host/bits/bit_vector_builder.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

using detail::OneLane;

void check_marks(Random& random, u64 size, u64 one_in) {
  detail::BitBuffer bits(size);
  Numbers ones;
  for (u64 i = 0; i < size; ++i) {
    if (random() % (i / 5000 % 2 == 0 ? one_in : 2) != 0) continue;
    bits.put(i, 1);
    ones.push_back(i);
  }
  detail::Store store;
  const detail::BitVector ranked = build_bit_vector(bits, store);
  const detail::Selector selector = build_selector(ranked, size, store);
  const detail::SparseBitVector sparse = build_sparse_bit_vector(bits, ranked, store);
  for (u64 i = 0; i <= size; ++i) {
    const auto before = static_cast<u64>(std::ranges::lower_bound(ones, i) - ones.begin());
    ASSERT_EQ(ranked.rank(i), before);
    u64 low = 0;
    u64 high = 0;
    sparse.narrow<OneLane>(i, low, high);
    ASSERT_EQ(sparse.rank<OneLane>(i, low, high), before);
  }
  for (u64 r = 0; r < ones.size(); ++r) {
    ASSERT_EQ(selector.select<OneLane>(ranked, r, selector.fetch<OneLane>(ranked, r)), ones[r]);
  }
}

TEST(BitVector, RankAndSelectAtEverySizeAndDensity) {
  Random random(1);
  for (const u64 one_in : {1U, 2U, 6U, 40U, 3000U}) {
    for (u64 size = 0; size < 900; ++size) check_marks(random, size, one_in);
    for (const u64 size : {49'151U, 49'152U, 49'153U, 900'000U}) check_marks(random, size, one_in);
  }
}

}  // namespace
}  // namespace sufsync::test
