// The indexes in tests/saved were written by released versions, and must open in every later one.
// Never rewrite them: a new format version adds files. Each is `sufsync build` of its input, with
// the flags in its row.
#include <zlib.h>

#include <cstring>

#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

struct SavedIndex {
  const char* name;
  const char* input;
};

/// An input's symbols, with a newline between records, and its records' names.
struct Input {
  std::vector<u32> text;
  std::vector<std::string> names;

  explicit Input(const std::string& name) {
    std::string bytes(1 << 20, '\0');
    gzFile file = gzopen(saved_path(name).c_str(), "rb");  // It reads plain files too.
    bytes.resize(static_cast<u64>(gzread(file, bytes.data(), 1 << 20)));
    gzclose(file);
    if (name.ends_with(".fa")) {
      std::istringstream lines(std::exchange(bytes, {}));
      for (std::string header, letters; lines >> header >> letters;) {
        bytes += (names.empty() ? "" : "\n") + letters;
        names.push_back(header.substr(1));
      }
    } else {
      names.push_back(name.substr(0, name.rfind(".gz")));
    }
    const u64 width = name.ends_with(".u32") ? 4 : (name.ends_with(".u16") ? 2 : 1);
    text.resize(bytes.size() / width);
    for (u64 i = 0; i < text.size(); ++i) std::memcpy(&text[i], &bytes[i * width], width);
  }
};

class Saved : public testing::TestWithParam<SavedIndex> {
 protected:
  Input input{GetParam().input};
  std::filesystem::path path = saved_path(std::string(GetParam().name) + ".sfx");
  Index index = Index::open(path);
  Only only = index.info().only;
};

TEST_P(Saved, AnswersBothArrays) {
  const Numbers sa = doubling_suffix_array(input.text);
  const Numbers all = iota(sa.size());
  Numbers answers(sa.size());
  for (const Backend backend : available_backends()) {
    if (only != Only::isa) {
      index.sa(all, answers, {0, backend});
      EXPECT_EQ(answers, sa) << name(backend);
      EXPECT_EQ(index.sa(sa.size() / 2), sa[sa.size() / 2]);
    }
    if (only != Only::sa) {
      index.isa(sa, answers, {0, backend});
      EXPECT_EQ(answers, all) << name(backend);
      EXPECT_EQ(index.isa(sa[1]), 1);
    }
  }
}

TEST_P(Saved, KeepsItsTextAndRecords) {
  ASSERT_EQ(index.records(), input.names.size());
  for (u64 i = 0; i < input.names.size(); ++i)
    EXPECT_TRUE(index.record(i).name.starts_with(input.names[i]));
  EXPECT_NO_THROW(index.verify(std::vector{saved_path(GetParam().input)}));
  if (only == Only::sa) return;
  const Interval all{0, index.size()};
  std::vector<u32> text(index.size());
  index.extract({&all, 1}, text);
  EXPECT_EQ(text, input.text);
}

TEST_P(Saved, FindsPatterns) {
  const std::span<const u32> text = input.text;
  Patterns patterns;
  std::vector<Numbers> expected;
  for (u64 at = 0, size = 1; at + size < text.size();
       at += text.size() / 23, size += size / 5 + 1) {
    const std::span pattern = text.subspan(at, size);
    if (input.names.size() > 1 && std::ranges::count(pattern, '\n') != 0) continue;
    patterns.add(pattern);
    Numbers& hits = expected.emplace_back();
    for (u64 start = 0; start + size <= text.size(); ++start) {
      if (std::ranges::equal(pattern, text.subspan(start, size))) hits.push_back(start);
    }
  }
  Numbers counts(patterns.size());
  if (only != Only::both && index.info().layout == Layout::sync) {
    EXPECT_THROW(index.count(patterns, counts), Error);
    return;
  }
  index.count(patterns, counts);
  EXPECT_TRUE(std::ranges::equal(counts, expected, {}, {}, &Numbers::size));
  if (only == Only::isa) return;
  std::vector<Numbers> located;
  index.locate(patterns, [&](u64 /*pattern*/, std::span<const u64> hits) {
    located.emplace_back(hits.begin(), hits.end());
  });
  EXPECT_EQ(located, expected);
}

TEST_P(Saved, KeepsItsLcpArray) {
  if (!index.info().lcp) {
    EXPECT_THROW((void)index.lcp(0), Error);
    return;
  }
  for (u64 rank = 1; rank < index.size(); rank += 1 + index.size() / 500) {
    const auto own = std::span(input.text).subspan(index.sa(rank));
    const auto stop =
        std::ranges::mismatch(own, std::span(input.text).subspan(index.sa(rank - 1))).in1;
    const auto end = input.names.size() > 1 ? std::find(own.begin(), stop, '\n') : stop;
    ASSERT_EQ(index.lcp(rank), end - own.begin());
  }
}

TEST_P(Saved, IsSavedAgainAsItWas) {
  EXPECT_EQ(index.info().format_version, GetParam().name[1] - '0');
  EXPECT_TRUE(saved_bytes(index) == read_file(path));
}

// runs.txt has runs, and phrases whose ranks spill. blocks.txt.gz fills three blocks of 2^16 rows.
// tokens.u32 has ids above 2^24.
constexpr SavedIndex saved_indexes[]{
    {"v1_sync", "text.fa"},               // --tau 6
    {"v1_wavelet", "text.fa"},            // --tau 4 --prefix wavelet
    {"v1_walk", "text.fa"},               // --stride 5
    {"v1_sync_only_sa", "text.fa"},       // as the three above, with --only
    {"v1_sync_only_isa", "text.fa"},      //
    {"v1_wavelet_only_sa", "text.fa"},    //
    {"v1_wavelet_only_isa", "text.fa"},   //
    {"v1_walk_only_sa", "text.fa"},       //
    {"v1_walk_only_isa", "text.fa"},      //
    {"v1_u16_sync", "tokens.u16"},        // --format u16 --tau 4
    {"v1_u16_wavelet", "tokens.u16"},     // --format u16 --tau 3 --prefix wavelet
    {"v1_u16_walk", "tokens.u16"},        // --format u16 --stride 5
    {"v1_u32_sync", "tokens.u32"},        // --format u32 --tau 6
    {"v1_u32_walk", "tokens.u32"},        // --format u32 --stride 5
    {"v1_blocks_sync", "blocks.txt.gz"},  // --tau 63
    {"v1_blocks_walk", "blocks.txt.gz"},  // --stride 64
    {"v1_runs_sync", "runs.txt"},         // --tau 10
    {"v1_runs_wavelet", "runs.txt"},      // --tau 9 --prefix wavelet
    {"v2_sync", "text.fa"},               // --tau 6 --levels 2 --lcp
    {"v2_wavelet", "text.fa"},            // --tau 4 --prefix wavelet
    {"v2_walk", "text.fa"},               // --stride 5 --lcp
    {"v2_sync_only_sa", "text.fa"},       // --tau 6 --only sa
    {"v2_sync_only_isa", "text.fa"},      // --tau 6 --only isa
    {"v2_u16_sync", "tokens.u16"},        // --format u16 --tau 4 --levels 1
    {"v2_u32_walk", "tokens.u32"},        // --format u32 --stride 5
    {"v2_blocks_sync", "blocks.txt.gz"},  // --tau 31 --levels 4 --lcp
    {"v2_blocks_walk", "blocks.txt.gz"},  // --stride 64, which is compact
    {"v2_runs_sync", "runs.txt"},         // --tau 10 --levels 3
    {"v2_wavelet_only_sa", "text.fa"},    // as their likes of version 1
    {"v2_wavelet_only_isa", "text.fa"},   //
    {"v2_walk_only_sa", "text.fa"},       //
    {"v2_walk_only_isa", "text.fa"},      //
    {"v2_u16_wavelet", "tokens.u16"},     //
    {"v2_u16_walk", "tokens.u16"},        //
    {"v2_u32_sync", "tokens.u32"},        //
    {"v2_runs_wavelet", "runs.txt"},      //
    {"v3_sync", "text.fa"},               // --tau 6 --levels 2 --lcp
    {"v3_wavelet", "text.fa"},            // --tau 4 --prefix wavelet
    {"v3_walk", "text.fa"},               // --stride 5 --lcp
    {"v3_sync_only_sa", "text.fa"},       // --tau 6 --only sa
    {"v3_sync_only_isa", "text.fa"},      // --tau 6 --only isa
    {"v3_u16_sync", "tokens.u16"},        // --format u16 --tau 4 --levels 1
    {"v3_u32_walk", "tokens.u32"},        // --format u32 --stride 5
    {"v3_blocks_sync", "blocks.txt.gz"},  // --tau 31 --levels 4 --lcp
    {"v3_blocks_walk", "blocks.txt.gz"},  // --stride 64
    {"v3_fast_walk", "text.fa"},          // --stride 5 --fast-search
    {"v3_slow_sync", "text.fa"},          // --tau 6 --no-fast-search
    {"v3_runs_sync", "runs.txt"},         // --tau 10 --levels 3
    {"v4_sync", "text.fa"},               // --tau 6 --levels 2 --lcp
    {"v4_wavelet", "text.fa"},            // --tau 4 --prefix wavelet
    {"v4_fast_walk", "text.fa"},          // --layout walk --max-bits 12 --fast-search
    {"v4_u32_walk", "tokens.u32"},        // --format u32 --stride 5
};

INSTANTIATE_TEST_SUITE_P(, Saved, testing::ValuesIn(saved_indexes),
                         [](const auto& test) { return std::string(test.param.name); });

}  // namespace
}  // namespace sufsync::test
