// Builder.
#include <gmock/gmock.h>

#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

TEST(Builder, JoinsRecordsAndFilesInOrder) {
  const Scratch folder;
  write_file(folder / "b.txt", "banana");
  Builder builder;
  builder.add("an");
  builder.add_files(list_inputs(std::vector{folder / "b.txt"}));
  builder.add(text_of("nan"), "named");
  builder.start_file("more");
  builder.add_text("");
  const Index index = builder.build();
  EXPECT_EQ(index.extract(0, index.size()), "an\nbanana\nnan\n");
  EXPECT_EQ(index.locate("an"), (Numbers{0, 4, 6, 11}));
  EXPECT_THAT(index.holders(), testing::ElementsAre("0", "b.txt", "named", "2"));
  EXPECT_THAT((std::vector{index.record_file(0), index.record_file(1), index.record_file(2),
                           index.record_file(3)}),
              testing::ElementsAre("", "b.txt", "", "more"));
  EXPECT_THROW(builder.add("late"), UsageError);
}

TEST(Builder, WidensTokensAndRefusesBytesAmongThem) {
  Builder builder;
  builder.add(std::vector<u16>{7, 8});
  builder.add(std::vector<u32>{70'000, 7, 8});
  const Index index = builder.build();
  Numbers counts(2);
  index.count(std::vector<std::vector<u32>>{{7, 8}, {70'000}}, counts);
  EXPECT_EQ(counts, (Numbers{2, 1}));
  EXPECT_EQ(index.content(), Content::tokens);

  Builder mixed;
  mixed.add(std::vector<u16>{7});
  EXPECT_THAT(error_of([&] { mixed.add("a"); }),
              testing::HasSubstr("document 0 has tokens and document 1 has bytes"));
  EXPECT_THROW((void)mixed.build(), UsageError);
}

TEST(Builder, WithNoRecordGivesAnEmptyIndex) { EXPECT_EQ(Builder().build().size(), 0); }

}  // namespace
}  // namespace sufsync::test
