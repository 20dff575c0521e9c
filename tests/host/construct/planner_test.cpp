// The choice of layout, the size bound, --only, and the memory limits.
#include <gmock/gmock.h>

#include "host/base/cgroup.hpp"
#include "host/device/backends.hpp"
#include "host/index/index_data.hpp"
#include "host/layouts/sync/chain/estimate.hpp"
#include "host/text/raw_text.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

using testing::HasSubstr;

constexpr u64 size = 2'000'000;

/// Without the 66 KiB and the text's tables, which the bound does not count.
double counted_bits(const Index& index) {
  const u64 bytes = index.info().bytes - index.data().view.text.bytes();
  return 8 * (static_cast<double>(bytes) - 66 * 1024) / static_cast<double>(index.size());
}

Index bounded(const Text& text, double max_bits, Layout layout = Layout::automatic) {
  BuildOptions options;
  options.max_bits = max_bits;
  options.layout = layout;
  return Index::build(text, options);
}

TEST(Planner, PicksByRepetitionWithinTheDefaultBound) {
  Random random(1);
  for (const auto& [text, layout, bound] :
       {std::tuple(repetitive_text(random, size, 60), Layout::sync, 10),
        std::tuple(random_text(random, size, 4), Layout::walk, 10),
        std::tuple(random_text(random, size, 256), Layout::walk, 16)}) {
    const Index index = Index::build(text);
    EXPECT_EQ(index.info().layout, layout);
    EXPECT_LE(counted_bits(index), bound);
  }
}

TEST(Planner, SpendsAGivenBoundOnSpeed) {
  Random random(2);
  const Text text = random_text(random, size, 4);
  for (const double bound : {5.0, 8.5, 14.0}) {
    const Index index = bounded(text, bound);
    EXPECT_LE(counted_bits(index), bound);
    EXPECT_GT(counted_bits(Index::build(text, walk_options(index.info().stride * 3 / 4))), bound);
  }
}

TEST(Planner, GivesRepetitiveTextTwoLevelsAndATightBoundMore) {
  Random random(6);
  const Text text = repetitive_text(random, 2 * size, 400);
  const Index usual = Index::build(text);
  EXPECT_EQ(usual.info().levels, 2);
  EXPECT_GT(counted_bits(Index::build(text, sync_options(0, 1))), counted_bits(usual));
  const Index tight = bounded(text, 0.9 * counted_bits(usual));
  EXPECT_GT(tight.info().levels, 2);
  EXPECT_LE(counted_bits(tight), 0.9 * counted_bits(usual));
}

TEST(Planner, NamesTheLeastBoundThatCanBeMet) {
  Random random(3);
  for (const Text& text : {random_text(random, size / 8 + scaled(size / 2), 20),
                           repetitive_text(random, size / 4 + scaled(size), 400)}) {
    for (const Layout layout : {Layout::automatic, Layout::walk, Layout::sync}) {
      const std::string message = error_of([&] { bounded(text, 0.5, layout); });
      ASSERT_THAT(message, HasSubstr("the least that can be met is "));
      const double least = std::stod(message.substr(message.find("met is ") + 7));
      EXPECT_LE(counted_bits(bounded(text, least, layout)), least);
      EXPECT_THROW(bounded(text, least - 0.02, layout), Error);
    }
  }
}

TEST(Planner, SaysWhenNothingFitsTheDefault) {
  Random random(4);
  std::vector<u32> text(1 << 23);
  std::iota(text.begin(), text.end(), 0);
  std::ranges::shuffle(text, random);
  std::string said;
  BuildOptions options;
  options.layout = Layout::walk;
  options.notice = [&](std::string_view line) { said += line; };
  EXPECT_GT(Index::build(text, options).info().stride, 500);
  EXPECT_THAT(said, HasSubstr("nothing fits the default of 31 bits a symbol"));
}

TEST(Planner, RefusesMixedOptions) {
  BuildOptions options = walk_options(8);
  options.tau = 4;
  EXPECT_THROW(Index::build(Text{1}, options), UsageError);
  EXPECT_THROW(Index::build(Text{1}, walk_options(1025)), UsageError);
  EXPECT_THROW(bounded(Text{1}, -1), UsageError);
}

TEST(Only, KeepsOneArray) {
  Random random(5);
  const Text text = text_of_runs(random, 200'000, 9);
  const Numbers sa = reference_suffix_array(text);
  const Scratch scratch;
  for (BuildOptions options : {sync_options(9), wavelet_options(9), walk_options(4)}) {
    const u64 both = Index::build(text, options).info().bytes;
    const auto build = [&](Only only) {
      options.only = only;
      Index::build(text, options).save(scratch / "index");
      return Index::open(scratch / "index");
    };
    const Index forward = build(Only::sa);
    const Index inverse = build(Only::isa);
    Numbers values = iota(text.size());
    forward.sa(values, values);
    EXPECT_EQ(values, sa);
    inverse.isa(values, values);
    EXPECT_EQ(values, iota(text.size()));
    EXPECT_LT(std::max(forward.info().bytes, inverse.info().bytes), both * 9 / 10);
    EXPECT_THAT(error_of([&] { (void)forward.isa(0); }),
                HasSubstr("rebuild it without the option only"));
    EXPECT_THAT(error_of([&] { inverse.sa(values, values); }), HasSubstr("built with only=isa"));
  }
}

// The memory of fast search is planned by this, so too high an estimate refuses a build that fits.
TEST(Planner, EstimatesTheBwtRunsHoweverManyCopiesThereAre) {
  Random random(3);
  for (const unsigned copies : {2U, 10U, 40U}) {
    const Text text = repetitive_text(random, 1'000'000, copies);
    const Numbers sa = reference_suffix_array(text);
    double runs = 1;
    for (u64 rank = 1; rank < sa.size(); ++rank)
      runs += sa[rank] == 0 || sa[rank - 1] == 0 || text[sa[rank] - 1] != text[sa[rank - 1] - 1]
                  ? 1
                  : 0;

    detail::MemoryBudget memory;
    detail::RawText raw(memory);
    raw.start_record("");
    raw.append(std::span<const u8>(text));
    const detail::PackedText packed = std::move(raw).pack();
    const detail::Sorter sorter(detail::engine_for(Backend::automatic).routines);
    detail::Reporter reporter;
    const detail::Context context{packed.view, sorter, reporter, memory, nullptr, &packed};
    const detail::ChainEstimator estimator(context);
    const double estimate = estimator.shapes(std::array{detail::Nesting{15, {}}})[0].bwt_runs;
    EXPECT_GT(estimate, 0.9 * runs) << copies;
    EXPECT_LT(estimate, 1.7 * runs) << copies;
  }
}

TEST(Memory, ReadsTheLimitsOfBothKindsOfCgroup) {
  const Scratch root;
  const auto put = [&](const char* name, std::string_view content) {
    std::filesystem::create_directories((root / name).parent_path());
    write_file(root / name, content);
  };
  put("proc/self/cgroup", "0::/jobs/mine\n");
  put("sys/fs/cgroup/jobs/mine/memory.max", "max\n");
  EXPECT_EQ(detail::cgroup_free_memory(root / ""), std::nullopt);
  put("sys/fs/cgroup/jobs/memory.max", "5000\n");
  EXPECT_EQ(detail::cgroup_free_memory(root / ""), 5000);
  put("sys/fs/cgroup/jobs/memory.current", "3000\n");
  put("sys/fs/cgroup/jobs/memory.stat", "anon 2000\nactive_file 400\ninactive_file 600\n");
  EXPECT_EQ(detail::cgroup_free_memory(root / ""), 3000);
  put("sys/fs/cgroup/jobs/mine/cpu.max", "max 100000\n");
  EXPECT_EQ(detail::cgroup_cores(root / ""), std::nullopt);
  put("sys/fs/cgroup/jobs/cpu.max", "150000 100000\n");
  EXPECT_EQ(detail::cgroup_cores(root / ""), 2);
  put("proc/self/cgroup", "4:memory:/not/mounted\n2:cpuset:/\n1:cpu,cpuacct:/\n");
  put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "-1\n");
  put("sys/fs/cgroup/cpu/cpu.cfs_period_us", "100000\n");
  EXPECT_EQ(detail::cgroup_cores(root / ""), std::nullopt);
  put("sys/fs/cgroup/cpu/cpu.cfs_quota_us", "300000\n");
  EXPECT_EQ(detail::cgroup_cores(root / ""), 3);
  put("sys/fs/cgroup/memory/memory.limit_in_bytes", "7000\n");
  EXPECT_EQ(detail::cgroup_free_memory(root / ""), 7000);
}

}  // namespace
}  // namespace sufsync::test
