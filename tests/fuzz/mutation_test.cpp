// A short, seeded run of each fuzz target, with no guidance.
#include "tests/fuzz/targets.hpp"

namespace sufsync::test {
namespace {

class Mutations : public testing::TestWithParam<const FuzzTarget*> {};

TEST_P(Mutations, OfTheSeedsAreHandled) {
  Random random(1);
  const std::vector<std::string> seeds = GetParam()->seeds();
  for (u64 round = 0; round < scaled(2000) + scaled_unless_slow(2000); ++round) {
    std::string input = seeds[round % seeds.size()];
    for (u64 edits = round < seeds.size() ? 0 : 1 + random() % 8; edits != 0; --edits) {
      const auto byte =
          static_cast<char>(random() % 2 == 0 ? random() : input[random() % input.size()]);
      input.replace(random() % input.size(), random() % 4 == 0 ? 0 : 1, 1, byte);
    }
    ASSERT_NO_THROW(GetParam()->run(input)) << testing::PrintToString(input);
  }
}

INSTANTIATE_TEST_SUITE_P(, Mutations, testing::ValuesIn(fuzz_targets()),
                         [](const auto& test) { return std::string(test.param->name); });

}  // namespace
}  // namespace sufsync::test
