// Saving and opening.
#include <gmock/gmock.h>

#include "tests/support/forgery.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

using testing::HasSubstr;

class File : public testing::Test {
 protected:
  [[nodiscard]] std::string error_opening(std::string_view bytes,
                                          const OpenOptions& options = {}) const {
    write_file(path, bytes);
    return error_of([&] { Index::open(path, options); });
  }

  Scratch scratch;
  std::filesystem::path path = scratch / "text.sfx";
  Random random{1};
  Text text = text_of_runs(random, 600, 6);
  Index index = Index::build(text, sync_options(6));
};

TEST_F(File, OpensLoadedOrMapped) {
  index.save(path);
  EXPECT_EQ(std::filesystem::file_size(path), index.info().bytes);
  for (const bool map : {false, true}) {
    const Index opened = Index::open(path, {map, !map, 0});
    EXPECT_TRUE(answers_match(opened, naive_suffix_array(text)));
    EXPECT_EQ(saved_bytes(opened), read_file(path));
  }
}

TEST_F(File, AnEmptyTextRoundTrips) {
  Index::build(Text{}).save(path);
  EXPECT_EQ(Index::open(path).size(), 0);
}

TEST_F(File, EveryChangedByteIsNamed) {
  const std::string good = saved_bytes(index);
  for (u64 at = 0; at < good.size(); ++at) {
    std::string bad = good;
    bad[at] = static_cast<char>(bad[at] ^ (1 << (at % 8)));
    const u64 table_end = index.info().parts[0].second;
    ASSERT_THAT(error_opening(bad), HasSubstr(at < 64          ? "the header is damaged"
                                              : at < table_end ? "the table of parts is damaged"
                                                               : "part '"))
        << at;
  }
}

TEST_F(File, EveryOtherLengthIsRefusedEvenUnchecked) {
  const std::string good = saved_bytes(index);
  EXPECT_THAT(error_opening(""), HasSubstr("empty"));
  for (u64 size = 1; size < good.size(); size += 1 + size / 64) {
    const char* where =
        size < 64 ? "its header" : (size < index.info().parts[0].second ? "the table" : "part '");
    ASSERT_THAT(error_opening(good.substr(0, size), {true, false, 0}),
                HasSubstr("cut short, within " + std::string(where)))
        << size;
  }
  EXPECT_THAT(error_opening(good + "x"), HasSubstr("bytes after its end"));
}

TEST_F(File, IsAsItsDocumentSays) {
  const std::string saved =
      saved_bytes(Index::build(random_text(random, 300'000, 256), walk_options(1)));
  EXPECT_TRUE(IndexFile(saved).bytes() == saved);
}

TEST_F(File, SizesThatTheFileDoesNotBackAreRefused) {
  for (const Index& genuine : {index, Index::build(text, walk_options(3))}) {
    IndexFile file(saved_bytes(genuine));
    for (const std::string name : {"text.records", "text.sigma", "stride", "tau"}) {
      if (!file.numbers.contains(name)) continue;
      IndexFile forged = file;
      forged.numbers[name] = u64{1} << 31;
      EXPECT_THAT(error_opening(forged.bytes()), HasSubstr(name + " is missing or out of range"));
    }
    file.n = u64{1} << 39;
    file.numbers["last"] = file.n - 1;
    EXPECT_THAT(error_opening(file.bytes()), HasSubstr(": n is missing or out of range"));
  }
}

TEST_F(File, NumbersBelowTheirRangeAreRefused) {
  for (const std::string name : {"stride", "levels", "letters", "layout", "text.records"}) {
    IndexFile file(saved_bytes(Index::build(text, walk_options(3))));
    file.numbers.at(name) = 0;
    EXPECT_THAT(error_opening(file.bytes()), HasSubstr(name + " is missing or out of range"));
  }
}

TEST_F(File, ATableThatLiesIsRefusedThoughItsChecksumIsRight) {
  const std::string good = saved_bytes(index);
  const u64 last_entry = index.info().parts[0].second - 64;
  for (const u64 field : {39U, 45U, 52U}) {  // the name's end, the offset and the size
    std::string bad = good;
    bad[last_entry + field] = 1;
    EXPECT_THAT(error_opening(resealed(bad), {true, false, 0}),
                HasSubstr("the table of parts is damaged"));
  }
}

TEST_F(File, APartOfAllZerosOrAllOnesIsSafeToQuery) {
  for (const BuildOptions& options : {sync_options(6), wavelet_options(6), walk_options(3)}) {
    const IndexFile genuine(saved_bytes(Index::build(text, options)));
    for (const auto& [name, part] : genuine.parts) {
      for (const char byte : {'\0', '\xff'}) {
        IndexFile forged = genuine;
        forged.parts[name] = std::string(part.size(), byte);
        write_file(path, forged.bytes());
        const Index opened = Index::open(path);
        Numbers answers(text.size());
        EXPECT_NO_THROW(opened.sa(iota(text.size()), answers)) << name;
        EXPECT_NO_THROW(opened.isa(iota(text.size()), answers)) << name;
      }
    }
  }
}

TEST_F(File, ForeignAndMissingFilesAreNamed) {
  EXPECT_THAT(error_opening(std::string(200, 'A')), HasSubstr("text.sfx: not a sufsync index"));
  EXPECT_THAT(error_of([&] { Index::open(scratch / "none"); }),
              HasSubstr("none: cannot open: No such file"));
  EXPECT_THAT(error_of([&] { Index::open(scratch / ""); }), HasSubstr("is a folder"));
}

TEST_F(File, ANewerVersionSaysToUpgrade) {
  IndexFile newer(saved_bytes(index));
  newer.version = 9;
  EXPECT_THAT(error_opening(newer.bytes()),
              HasSubstr("format version 9, and this sufsync reads up to 4: upgrade"));
}

TEST_F(File, SaveReplacesOnlyAnIndexUnlessForced) {
  write_file(path, "notes");
  EXPECT_THAT(error_of([&] { index.save(path); }), HasSubstr("not a sufsync index"));
  EXPECT_EQ(read_file(path), "notes");
  BuildOptions options;
  options.force = true;
  Index::build(text_of("abc"), options).save(path);
  const Index mapped = Index::open(path, {true, true, 0});
  index.save(path);
  EXPECT_EQ(Index::open(path).size(), text.size());
  EXPECT_TRUE(answers_match(mapped, {0, 1, 2}));
  EXPECT_EQ(scratch.file_count(), 1);
}

TEST_F(File, SaveKeepsThePermissionsOfWhatItReplaces) {
  using std::filesystem::perms;
  const perms unusual = perms::owner_read | perms::owner_write | perms::group_write;
  index.save(path);
  std::filesystem::permissions(path, unusual);
  index.save(path);
  EXPECT_EQ(std::filesystem::status(path).permissions(), unusual);
}

TEST_F(File, SaveFollowsALink) {
  Index::build(Text{1}).save(scratch / "real");
  std::filesystem::create_symlink("real", path);
  index.save(path);
  EXPECT_TRUE(std::filesystem::is_symlink(path));
  EXPECT_EQ(Index::open(scratch / "real").size(), text.size());
}

}  // namespace
}  // namespace sufsync::test
