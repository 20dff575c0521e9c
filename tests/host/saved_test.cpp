// The indexes in tests/saved were written by released versions, and must open in every later one.
// Never rewrite them: a new format version adds files. Each is `sufsync build text.fa` with the
// flags below.
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

class Saved : public testing::TestWithParam<const char*> {};

TEST_P(Saved, IndexesStillAnswerEverything) {
  const std::filesystem::path folder = SUFSYNC_SAVED;
  std::istringstream lines(read_file(folder / "text.fa"));
  std::vector<std::string> names;
  std::string text;
  for (std::string name, letters; lines >> name >> letters; names.push_back(name.substr(1)))
    text += (names.empty() ? "" : "\n") + letters;

  const Index index = Index::open(folder / (std::string(GetParam()) + ".sfx"));
  for (const Backend backend : available_backends())
    EXPECT_TRUE(answers_match(index, naive_suffix_array(text_of(text)), {0, backend}));
  EXPECT_EQ(index.extract(0, text.size()), text);
  EXPECT_EQ(index.locate("gattaca"), (Numbers{text.find("GATTACA"), text.rfind("GATTACA")}));
  ASSERT_EQ(index.records(), names.size());
  for (u64 i = 0; i < names.size(); ++i) EXPECT_EQ(index.record(i).name, names[i]);
  EXPECT_NO_THROW(index.verify(std::vector{folder / "text.fa"}));
}

INSTANTIATE_TEST_SUITE_P(, Saved,
                         testing::Values("v1_sync",     // --tau 6
                                         "v1_wavelet",  // --tau 4 --prefix wavelet
                                         "v1_walk"),    // --stride 5
                         [](const auto& test) { return std::string(test.param); });

}  // namespace
}  // namespace sufsync::test
