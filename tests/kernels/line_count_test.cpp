// A query in the sync layout reads a bounded number of cache lines, whatever n is.
#include <set>

#include "host/index/index_data.hpp"
#include "host/layouts/groups/group_structure.hpp"
#include "host/layouts/sync/chain_structure.hpp"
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
  static void load_pair(const u8* base, u64 offset, u64& first, u64& second) {
    first = load(base, offset);
    second = load(base, offset + 8);
  }
};

/// The most lines that SA and ISA read.
template <class Structure, template <class> class Sa, template <class> class Isa>
std::pair<u64, u64> most_lines(const Index& index) {
  const auto& view = dynamic_cast<const Structure&>(*index.data().view.structure).view();
  std::pair<u64, u64> most;
  for (u64 rank = 0; rank < index.size(); rank += 1 + index.size() / scaled(30'000)) {
    u64 value = rank;
    detail::answer_together<Sa, CountingLane, 1>(view, &value, 1);
    most.first = std::max<u64>(most.first, std::exchange(CountingLane::lines, {}).size());
    detail::answer_together<Isa, CountingLane, 1>(view, &value, 1);
    most.second = std::max<u64>(most.second, std::exchange(CountingLane::lines, {}).size());
    EXPECT_EQ(value, rank);
  }
  return most;
}

u64 chain_lines(const Text& text, unsigned levels) {
  const auto [sa, isa] = most_lines<detail::ChainStructure, detail::ChainSa, detail::ChainIsa>(
      Index::build(text, sync_options(12, levels)));
  return std::max(sa, isa);
}

TEST(ChainKernels, ReadSeventeenCacheLinesALevelAtMost) {
  static_assert(detail::most_chain_lines(2) == 36 && detail::most_periodic_lines == 9,
                "docs/design.md states the numbers");
  for (const u64 size : {u64{50'000}, scaled(2'000'000)}) {
    Random random(5);
    // The text that is not repeated crowds a few buckets with pieces.
    Text copies = repetitive_text(random, size, 200, 100);
    for (const u8 symbol : random_text(random, size / 100, 100)) copies.push_back(symbol + 100);
    // Exact copies make pieces so long that their lows are wide.
    const Text unit = random_text(random, 40, 100);
    Text exact = random_text(random, size / 300, 100);
    while (exact.size() < size) exact.insert(exact.end(), unit.begin(), unit.end());
    const Text runs = text_of_runs(random, size, 12, 100);
    for (unsigned levels = 1; levels <= 4; ++levels) {
      EXPECT_LE(chain_lines(copies, levels), detail::most_chain_lines(levels));
      EXPECT_LE(chain_lines(exact, levels), detail::most_chain_lines(levels));
      const u64 periodic = chain_lines(runs, levels);
      EXPECT_LE(periodic, detail::most_chain_lines(levels) + detail::most_periodic_lines);
      EXPECT_GE(periodic, 2 * levels + 5) << "the periodic path was not counted";
    }
  }
}

TEST(ListKernels, ReadSixAndEightCacheLinesAtMostOrThirteenInRuns) {
  const auto lines = [](const char* name) {
    return most_lines<detail::GroupStructure, detail::ListSa, detail::ListIsa>(
        Index::open(saved_path(name)));
  };
  const auto [sa, isa] = lines("v1_blocks_sync.sfx");
  EXPECT_LE(sa, 6);
  EXPECT_LE(isa, 8);
  const auto [periodic_sa, periodic_isa] = lines("v1_runs_sync.sfx");
  EXPECT_LE(std::max(periodic_sa, periodic_isa), 13);
}

}  // namespace
}  // namespace sufsync::test
