// Files that are read ahead give the index, the notes and the errors of files that are not.
#include <gmock/gmock.h>
#include <zlib.h>

#include "host/base/fast_paths.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

struct Outcome {
  std::string bytes;  // of the index, or the error
  std::vector<std::string> notes;
  bool read_ahead = false;
};

/// A file that is added alone is never read ahead.
Outcome build_of(const std::vector<std::filesystem::path>& paths, BuildOptions options,
                 bool together) {
  Outcome outcome;
  options.notice = [&](std::string_view note) { outcome.notes.emplace_back(note); };
  was_taken(detail::FastPath::reading_ahead) = false;
  const std::vector<InputPart> files = list_inputs(paths);
  try {
    Builder builder(options);
    for (u64 at = 0; at < files.size(); at += together ? files.size() : 1)
      builder.add_files(std::span(files).subspan(at, together ? files.size() : 1));
    outcome.bytes = saved_bytes(builder.build());
  } catch (const Error& error) {
    outcome.bytes = error.what();
  }
  outcome.read_ahead = was_taken(detail::FastPath::reading_ahead);
  return outcome;
}

Outcome expect_same(const std::vector<std::string>& contents, const char* extension,
                    BuildOptions options = {}) {
  const Scratch folder;
  std::vector<std::filesystem::path> paths;
  for (const std::string& content : contents)
    write_file(paths.emplace_back(folder / (std::to_string(paths.size()) + extension)), content);
  Outcome alone = build_of(paths, options, false);
  EXPECT_FALSE(alone.read_ahead);
  for (const unsigned threads : {1U, 3U}) {
    options.threads = threads;
    const Outcome together = build_of(paths, options, true);
    EXPECT_TRUE(together.read_ahead);
    EXPECT_TRUE(together.bytes == alone.bytes) << threads;
    EXPECT_EQ(together.notes, alone.notes);
  }
  return alone;
}

TEST(ReadAhead, OfGenomesThatShareChunks) {
  Random random(1);
  std::string genome(140'000, 'A');
  for (char& letter : genome) letter = "ACGT"[random() % 4];
  std::vector<std::string> files(14);
  for (std::string& file : files) {
    genome.replace(random() % genome.size(), random() % 3, "GATTACA", random() % 4);
    const u64 cut = random() % genome.size();
    file = ">a" + std::to_string(cut) + '\n' + genome.substr(0, cut) + "\n>empty\n>b\n" +
           genome.substr(cut) + "\n# a comment\n";
  }
  files[5].clear();
  EXPECT_THAT(expect_same(files, ".fa", sync_options(31)).notes,
              testing::Contains("there are 13 files with comments in all"));
}

TEST(ReadAhead, OfTokensAndSkippedLines) {
  BuildOptions options;
  options.skip_bad_lines = true;
  const std::string good = "{\"text\": [1, 2, 300]}\n", wide = "{\"text\": [70000, 2]}\n";
  EXPECT_THAT(
      expect_same({good + good, good + "{\n" + wide, good + "{]\n"}, ".jsonl", options).notes,
      testing::Contains(testing::StartsWith("2 bad lines are skipped")));
}

TEST(ReadAhead, GivesTheFirstErrorInTheOrderOfTheFiles) {
  const Outcome outcome = expect_same({">a\nACGT\n", ">b\nAC\nG>T\n", ">c\nA\x01\n"}, ".fa");
  EXPECT_THAT(outcome.bytes, testing::HasSubstr("1.fa"));
}

TEST(ReadAhead, LeavesAFileThatDoesNotFitToItsTurn) {
  // Each token is recorded in 8 bytes, so the second file is more than a wave holds.
  Text many(9'000'000);
  for (u64 i = 0; i < many.size(); i += 997) many[i] = 1;
  BuildOptions options = sync_options(63);
  options.format = Format::u16;
  options.separator = 9;
  const Scratch folder;
  write_file(folder / "a", "abcd");
  gzFile packed = gzopen((folder / "b").c_str(), "w");
  gzwrite(packed, many.data(), static_cast<unsigned>(many.size()));
  gzclose(packed);
  const std::vector paths{folder / "a", folder / "b"};
  EXPECT_TRUE(build_of(paths, options, true).bytes == build_of(paths, options, false).bytes);
}

}  // namespace
}  // namespace sufsync::test
