// A query in the sync layout reads a bounded number of cache lines, whatever n is.
#include <set>

#include "host/index/index_data.hpp"
#include "host/layouts/sync/sync_structure.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

struct CountingLane : detail::OneLane {
  static inline std::set<std::uintptr_t> lines;

  static u64 load(const u8* base, u64 offset) {
    const auto address = reinterpret_cast<std::uintptr_t>(base + offset);
    lines.insert({address / 64, (address + 7) / 64});
    return OneLane::load(base, offset);
  }
};

TEST(SyncKernels, ReadAtMostThirteenCacheLines) {
  static_assert(detail::max_sync_lines == 13, "docs/design.md states the number");
  for (const u64 size : {u64{50'000}, scaled(3'000'000)}) {
    Random random(5);
    const Text text = text_of_runs(random, size, 12, 100);
    const Numbers sa = reference_suffix_array(text);
    const Index index = Index::build(text, sync_options(12));
    const detail::SyncView& view =
        dynamic_cast<const detail::SyncStructure&>(*index.data().view.structure).view();
    u64 most = 0;
    for (u64 rank = 0; rank < size; rank += 1 + size / scaled(50'000)) {
      u64 value = rank;
      detail::answer_together<detail::SyncSa, CountingLane, 1>(view, &value, 1);
      ASSERT_EQ(value, sa[rank]);
      most = std::max<u64>(most, std::exchange(CountingLane::lines, {}).size());
      detail::answer_together<detail::SyncIsa, CountingLane, 1>(view, &value, 1);
      ASSERT_EQ(value, rank);
      most = std::max<u64>(most, std::exchange(CountingLane::lines, {}).size());
    }
    EXPECT_LE(most, detail::max_sync_lines);
    EXPECT_GE(most, 7) << "the periodic path was not counted";
  }
}

TEST(SyncKernels, ReadAtMostSixAndEightLinesOutsideRuns) {
  Random random(6);
  const Text text = repetitive_text(random, scaled(1'000'000), 9, 200);
  const Index index = Index::build(text, sync_options(12));
  const detail::SyncView& view =
      dynamic_cast<const detail::SyncStructure&>(*index.data().view.structure).view();
  for (u64 rank = 0; rank < text.size(); rank += 17) {
    u64 value = rank;
    detail::answer_together<detail::SyncSa, CountingLane, 1>(view, &value, 1);
    ASSERT_LE(std::exchange(CountingLane::lines, {}).size(), 6);
    detail::answer_together<detail::SyncIsa, CountingLane, 1>(view, &value, 1);
    ASSERT_LE(std::exchange(CountingLane::lines, {}).size(), 8);
    ASSERT_EQ(value, rank);
  }
}

}  // namespace
}  // namespace sufsync::test
