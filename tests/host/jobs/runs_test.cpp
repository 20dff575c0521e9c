// Patterns with long periodic runs, on which a search from each position would take quadratic time.
#include "host/base/fast_paths.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

/// A search from each position would take hours.
TEST(LongRuns, TakeLinearTime) {
  const u64 size = scaled(50'000) + scaled_unless_slow(150'000);
  const Text text = text_of("CT" + std::string(size, 'A') + "G");
  const Patterns pattern{std::string(2 * size, 'A')};
  for (const Index& index : on_every_engine(text)) {
    was_taken(detail::FastPath::shortened_runs) = false;
    const std::vector<Mem> mems = index.mems(pattern, 19, {0, Backend::automatic, Strand::both});
    ASSERT_TRUE(was_taken(detail::FastPath::shortened_runs));
    ASSERT_EQ(mems.size(), size + 1);
    for (u64 i = 0; i <= size; ++i)
      ASSERT_TRUE(mems[i].begin == i && mems[i].end == i + size && mems[i].count == 1);
    EXPECT_TRUE(index.shares(pattern, size)[0]);
    EXPECT_FALSE(index.shares(pattern, size + 1)[0]);
    std::vector<Score> scores(2 * size);
    index.score(pattern, scores);
    for (u64 at = size; at < 2 * size; ++at) ASSERT_TRUE(scores[at] == (Score{size, 1, 0}));
  }
}

/// Each period is one jump, which must not compare the rest of the pattern.
TEST(LongRuns, OfALongPeriodTakeLinearTime) {
  Random random(1);
  const Text unit = random_text(random, 171, 4);
  const u64 copies = scaled(40'000);
  Text text{4};
  for (u64 i = 0; i < copies; ++i) text.insert(text.end(), unit.begin(), unit.end());
  text.push_back(5);
  const Index index = Index::build(text, sync_options(16));
  Patterns half;
  half.add(std::span(text).subspan(1, copies / 2 * unit.size()));
  Numbers count(1);
  index.count(half, count);
  EXPECT_EQ(count[0], copies - copies / 2 + 1);
}

}  // namespace
}  // namespace sufsync::test
