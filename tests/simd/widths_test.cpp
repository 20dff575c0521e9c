// Single queries, 32-bit batches and 64-bit batches each have their own routine.
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

// Only files of version 1 reach the list routines, so the indexes are saved ones.
TEST(Widths, ListsAndWaveletsAgreeWithTheScalarBackend) {
  for (const char* file : {"v1_sync.sfx", "v1_runs_sync.sfx", "v1_wavelet.sfx"}) {
    SCOPED_TRACE(file);
    const Index index = Index::open(saved_path(file));
    const Numbers ranks = iota(index.size());
    Numbers sa(ranks.size());
    index.sa(ranks, sa, {0, Backend::scalar});
    EXPECT_TRUE(answers_match(index, sa));
    EXPECT_TRUE(single_answers_match(index, sa));
    // Backwards, since consecutive ranks would be read as a range.
    std::vector<u32> narrow(ranks.rbegin(), ranks.rend());
    index.sa(narrow, narrow);
    ASSERT_TRUE(std::equal(narrow.rbegin(), narrow.rend(), sa.begin()));
    index.isa(narrow, narrow);
    EXPECT_TRUE(std::equal(narrow.rbegin(), narrow.rend(), ranks.begin()));
  }
}

}  // namespace
}  // namespace sufsync::test
