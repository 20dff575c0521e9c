// Both strands, mems and next against brute force.
#include <gmock/gmock.h>

#include <map>

#include "tests/support/genome.hpp"

namespace sufsync::test {
namespace {

/// Pattern, begin, end and count.
using Rows = std::vector<std::array<u64, 4>>;

Rows naive_mems(const Genome& genome, const std::vector<std::string>& reads, u64 least, bool both) {
  Rows rows;
  for (u64 number = 0; number < reads.size(); ++number) {
    const std::string_view read = reads[number];
    const auto count = [&](u64 begin, u64 end) -> u64 {
      const std::string_view part = read.substr(begin, end - begin);
      if (part.find('N') != npos) return 0;
      return genome.hits(part).size() + (both ? genome.hits(reverse_complement(part)).size() : 0);
    };
    for (u64 begin = 0, end = 0; begin < read.size(); ++begin) {
      const u64 before = end = std::max(end, begin);
      while (end < read.size() && count(begin, end + 1) != 0) ++end;
      if (end > before && end - begin >= least)
        rows.push_back({number, begin, end, count(begin, end)});
    }
  }
  return rows;
}

TEST(Mems, EqualBruteForce) {
  Random random(1);
  for (u64 round = 0; round < 24; ++round) {
    const Genome genome(random, 50 + round * (scaled(151) | 1),
                        round % 3 == 0 ? "AAAT" : "ACGTACGTACGTN");
    const auto reads = genome.reads(random, 4 + scaled(8), round % 4 == 0 ? 1500 : 120);
    const u64 least = std::array<u64, 5>{1, 2, 7, 19, 40}[round % 5];
    for (const bool both : {false, true}) {
      const Rows expected = naive_mems(genome, reads, least, both);
      for (const Index& index : genome.indexes) {
        Rows found;
        for (const Mem& mem :
             index.mems(reads, least,
                        {3, Backend::automatic, both ? Strand::automatic : Strand::forward})) {
          found.push_back({mem.pattern, mem.begin, mem.end, mem.count});
          ASSERT_EQ(mem.forward,
                    index.ranks(reads[mem.pattern].substr(mem.begin, mem.end - mem.begin)));
          ASSERT_EQ(mem.count, mem.forward.size() + mem.reverse.size());
        }
        ASSERT_EQ(found, expected) << round << " " << name(index.info().layout);
      }
    }
  }
}

/// Each read changes from one haplotype to another, so its long matches overlap.
TEST(Mems, OfMosaicsEqualBruteForce) {
  Random random(8);
  std::string first(400 + scaled(1200), 'A');
  for (char& letter : first) letter = "ACGT"[random() % 4];
  std::vector<std::string> haplotypes(5, first);
  std::string text = first;
  for (std::string& own : haplotypes) {
    for (u64 at = random() % 90; at < own.size(); at += 1 + random() % 150)
      own[at] = "ACGT"[random() % 4];
    text += '\n' + (random() % 2 == 0 ? own : reverse_complement(own));
  }
  const Genome genome(text);
  std::vector<std::string> reads(4);
  for (std::string& read : reads) {
    while (read.size() < first.size())
      read += haplotypes[random() % 5].substr(read.size(), random() % 300);
  }
  for (const u64 least : {1U, 19U, 120U}) {
    const Rows expected = naive_mems(genome, reads, least, true);
    for (const Index& index : genome.indexes) {
      Rows found;
      index.mems_in_parts(
          reads,
          [&](std::span<const Mem> mems) {
            for (const Mem& mem : mems)
              found.push_back({mem.pattern, mem.begin, mem.end, mem.count});
          },
          least);
      ASSERT_EQ(found, expected) << least;
    }
  }
}

TEST(Mems, ComeInPartsThatDoNotGrowWithTheBatch) {
  Random random(9);
  const Index index = Index::build(random_text(random, 20'000, 4), walk_options(3));
  std::vector<Text> reads(40);
  for (Text& read : reads) read = random_text(random, 8000, 4);
  u64 total = 0, last_pattern = 0;
  index.mems_in_parts(reads,
                      [&](std::span<const Mem> mems) {
                        EXPECT_LE(mems.size(), 40'000);
                        EXPECT_GE(mems.front().pattern,
                                  std::exchange(last_pattern, mems.back().pattern));
                        total += mems.size();
                      },
                      1, {1});
  EXPECT_GT(total, 100'000);
  EXPECT_EQ(last_pattern, reads.size() - 1);
}

TEST(Mems, OfLongRunsEqualBruteForce) {
  Random random(7);
  for (u64 round = 0; round < 16; ++round) {
    const Genome genome("ACGT" + tandem_repeats(random, 10, 120));
    const std::vector reads{tandem_repeats(random, 1 + scaled(3), 900), std::string("GATTACA"),
                            tandem_repeats(random, scaled(2), 1500)};
    const u64 least = round % 2 == 0 ? 1 : 70;
    for (const Strand strand : {Strand::forward, Strand::both}) {
      const Rows expected = naive_mems(genome, reads, least, strand == Strand::both);
      std::vector<bool> shares(reads.size());
      for (const auto& row : expected) shares[row[0]] = true;
      for (const Index& index : genome.indexes) {
        Rows found;
        for (const Mem& mem : index.mems(reads, least, {2, Backend::automatic, strand}))
          found.push_back({mem.pattern, mem.begin, mem.end, mem.count});
        ASSERT_EQ(found, expected) << round;
        ASSERT_EQ(index.shares(reads, least, {2, Backend::automatic, strand}), shares) << round;
      }
    }
  }
}

TEST(Mems, OfTokensInOneLongPattern) {
  Random random(2);
  std::vector<u32> text(scaled(160'000));
  for (u32& token : text) token = static_cast<u32>(random() % 70'000) * 1000;
  std::vector<u32> pattern = text;
  const u64 third = text.size() / 3;
  pattern[third] = 1;  // which the text lacks
  pattern[2 * third] = text[0];
  for (const Index& index : on_every_engine(text)) {
    Rows found;
    for (const Mem& mem : index.mems(std::vector<std::vector<u32>>{pattern}, 5))
      found.push_back({mem.pattern, mem.begin, mem.end, mem.count});
    EXPECT_EQ(
        found,
        (Rows{{0, 0, third, 1}, {0, third + 1, 2 * third, 1}, {0, 2 * third + 1, text.size(), 1}}));
  }
}

TEST(Strands, CountAndLocateEqualBruteForce) {
  Random random(3);
  const Genome genome(random, 3000, "ACGTACGTACGTNRY");
  const auto reads = genome.reads(random, scaled(800), 7);
  for (const Index& index : genome.indexes) {
    const QueryOptions how{
        2, index.info().layout == Layout::walk ? device_backend() : Backend::automatic,
        Strand::both};
    Numbers counts(reads.size());
    index.count(reads, counts, how);
    u64 calls = 0;
    const auto check = [&](u64 i, std::span<const u64> forward, std::span<const u64> reverse) {
      ASSERT_EQ(i, calls++);
      ASSERT_TRUE(std::ranges::equal(forward, genome.hits(reads[i])));
      ASSERT_TRUE(std::ranges::equal(reverse, genome.hits(reverse_complement(reads[i]))));
      ASSERT_EQ(counts[i], forward.size() + reverse.size());
    };
    index.locate_by_strand(reads, check, npos, how);
    EXPECT_EQ(calls, reads.size());
    calls = 0;
    index.locate(
        reads,
        [&](u64 i, std::span<const u64> hits) {
          ASSERT_EQ(i, calls++);
          ASSERT_TRUE(std::ranges::is_sorted(hits));
          ASSERT_EQ(hits.size(), std::min<u64>(counts[i], 3));
        },
        3, how);
    EXPECT_EQ(calls, reads.size());
  }
}

/// The same records, with U for T in all of some and in parts of others.
std::string fasta_with_uracil(const Genome& genome, Random& random) {
  std::string fasta = ">\n";
  for (u64 kind = 2; const char letter : genome.text) {
    if (letter == '\n') kind = random() % 3;
    const bool is_uracil = letter == 'T' && (kind == 1 || (kind == 2 && random() % 4 == 0));
    fasta += letter == '\n' ? "\n>\n" : std::string(1, is_uracil ? 'U' : letter);
  }
  return fasta;
}

TEST(Strands, TakeTAndUForOneLetter) {
  using Hits = std::vector<std::pair<Numbers, Numbers>>;
  const auto keep_in = [](Hits& hits) {
    return [&](u64 /*number*/, std::span<const u64> forward, std::span<const u64> reverse) {
      hits.push_back({{forward.begin(), forward.end()}, {reverse.begin(), reverse.end()}});
    };
  };
  const QueryOptions both{.strand = Strand::both};
  Random random(5);
  for (u64 round = 0; round < 6; ++round) {
    const Genome genome(random, 600 + round * 2 * scaled(251), "ACGTACGTN");
    const Scratch folder;
    write_file(folder / "u.fa", fasta_with_uracil(genome, random));
    auto reads = genome.reads(random, 30, round % 2 == 0 ? 8 : 100);
    std::erase(reads, "");
    const Rows expected_mems = naive_mems(genome, reads, 5, true);
    Hits expected, expected_of_mems;
    const auto add = [&](Hits& hits, std::string_view read) {
      hits.emplace_back(genome.hits(read), genome.hits(reverse_complement(read)));
    };
    for (const std::string& read : reads) add(expected, read);
    for (const auto& row : expected_mems)
      add(expected_of_mems, reads[row[0]].substr(row[1], row[2] - row[1]));
    for (u64 i = 0; i < reads.size(); i += 2) std::ranges::replace(reads[i], 'T', 'U');

    const auto build = [&](const BuildOptions& options) {
      return Index::build_from_files(std::vector{folder / "u.fa"}, options);
    };
    for (const Index& index : on_every_engine(build)) {
      Hits found, found_of_mems;
      index.locate_by_strand(reads, keep_in(found), npos, both);
      EXPECT_EQ(found, expected);
      Numbers counts(reads.size());
      index.count(reads, counts, both);
      for (u64 i = 0; i < reads.size(); ++i)
        EXPECT_EQ(counts[i], expected[i].first.size() + expected[i].second.size());
      const std::vector<Mem> mems = index.mems(reads, 5);
      Rows rows;
      for (const Mem& mem : mems) rows.push_back({mem.pattern, mem.begin, mem.end, mem.count});
      EXPECT_EQ(rows, expected_mems);
      index.locate_mems(reads, mems, keep_in(found_of_mems));
      EXPECT_EQ(found_of_mems, expected_of_mems);
    }
  }
}

TEST(Next, EqualsBruteForce) {
  Random random(4);
  for (u64 round = 0; round < 16; ++round) {
    const Genome genome(random, 20 + round * (scaled(151) | 1), round % 3 == 0 ? "AAAT" : "ACGTN");
    auto patterns = genome.reads(random, 60, 9);
    patterns.push_back(genome.text.substr(genome.text.rfind('\n') + 1));
    const NextOptions options{round % 4 == 3 ? 2 : npos, round % 4 >= 1};
    const auto check = [&](u64 number, u64 length, std::span<const Follower> found) {
      std::string_view pattern = patterns[number];
      std::map<u32, u64> counts;
      for (;; pattern.remove_prefix(1)) {
        for (const u64 at : genome.hits(pattern)) {
          if (const char next = genome.text[at + pattern.size()]; next > '\n')
            ++counts[static_cast<u8>(next)];
        }
        if (!counts.empty() || !options.backoff || pattern.empty()) break;
      }
      std::vector<Follower> expected;
      expected.reserve(counts.size());
      for (const auto [symbol, count] : counts) expected.push_back({symbol, count});
      std::ranges::stable_sort(expected, std::greater(), &Follower::count);
      expected.resize(std::min<u64>(expected.size(), options.top));
      ASSERT_TRUE(std::ranges::equal(found, expected)) << round << " " << patterns[number];
      ASSERT_EQ(length, pattern.size());
    };
    for (const Index& index : genome.indexes) {
      u64 calls = 0;
      const auto count_and_check = [&](u64 number, u64 length, std::span<const Follower> found) {
        ASSERT_EQ(number, calls++);
        check(number, length, found);
      };
      index.next(patterns, count_and_check, options, {3});
      EXPECT_EQ(calls, patterns.size());
    }
  }
}

TEST(Mems, AndNextRefuseWhatTheyCannotDo) {
  const Index index = Index::build(text_of("to be or not to be"));
  const auto ignore = [](u64 /*pattern*/, u64 /*length*/, std::span<const Follower> /*found*/) {};
  EXPECT_THAT(error_of([&] {
                (void)index.mems({"be"}, 1, {0, Backend::thrust});
              }),
              testing::HasSubstr("cannot run mems"));
  EXPECT_THAT(error_of([&] {
                index.next({"be"}, ignore, {}, {0, Backend::thrust});
              }),
              testing::HasSubstr("cannot run next"));
  EXPECT_THAT(error_of([&] { (void)index.mems({"be"}, 1, {.strand = Strand::both}); }),
              testing::HasSubstr("not of nucleotides"));
  EXPECT_THROW((void)index.mems({"be"}, 0), UsageError);
}

}  // namespace
}  // namespace sufsync::test
