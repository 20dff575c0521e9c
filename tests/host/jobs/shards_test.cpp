// A folder of shards against one index of the same records, which the other tests hold to brute
// force.
#include <gmock/gmock.h>

#include "host/base/fast_paths.hpp"
#include "host/index/folder.hpp"
#include "tests/support/genome.hpp"

namespace sufsync::test {
namespace {

using detail::FastPath;
using testing::HasSubstr;
using Records = std::vector<std::string>;

/// Records that copy from each other. Each few have an alphabet of their own.
Records random_records(Random& random, u64 count, std::span<const std::string_view> alphabets) {
  Records records;
  std::string all;
  for (std::string_view letters = alphabets[0]; records.size() < count;) {
    if (random() % 3 == 0) letters = alphabets[random() % alphabets.size()];
    std::string& record = records.emplace_back();
    for (u64 parts = random() % 4; parts != 0; --parts) {
      if (random() % 2 == 0) record += all.substr(random() % (all.size() + 1), random() % 150);
      for (u64 fresh = random() % 60; fresh != 0; --fresh)
        record += letters[random() % letters.size()];
    }
    all += record;
  }
  return records;
}

/// The records as FASTA files, cut at random. Each is one shard, and the shards differ in their
/// layout.
struct Corpus {
  Scratch scratch;
  std::vector<std::filesystem::path> files;
  Index one{nullptr};

  Corpus(Random& random, const Records& records, Only only = Only::both) {
    std::filesystem::create_directory(folder());
    const std::array layouts{walk_options(3), with_fast_search(walk_options(5), true),
                             sync_options(4), with_fast_search(sync_options(6, 2), false)};
    std::vector<std::string> names;
    for (u64 next = 0; next < records.size();) {
      std::string fasta;
      for (const u64 end = std::min<u64>(records.size(), next + 1 + random() % 6); next < end;
           ++next)
        fasta += ">s" + std::to_string(random() % 3) + "#" + std::to_string(next % 2) + "#c\n" +
                 records[next] + "\n";
      names.push_back(std::to_string(next) + ".sfx");
      write_file(files.emplace_back(scratch / (std::to_string(next) + ".fa")), fasta);
      BuildOptions options = layouts[random() % layouts.size()];
      std::tie(options.lcp, options.only, options.format) = std::tuple(true, only, Format::fasta);
      Index::build_from_files({&files.back(), 1}, options).save(folder() / names.back());
    }
    BuildOptions options = walk_options(2);
    std::tie(options.lcp, options.format) = std::tuple(true, Format::fasta);
    cluster::commit(folder(), names, {}, options);
    one = Index::build_from_files(files, options);
  }

  [[nodiscard]] std::filesystem::path folder() const { return scratch / "shards"; }
};

/// Returns an open folder that has so little memory for its replies and sorts that they go to disk.
Index cramped(const std::filesystem::path& folder) {
  Index index = Index::open(folder);
  const_cast<detail::IndexData&>(index.data()).memory.working = 2048;
  return index;
}

/// Each shard is opened by itself, as on another machine.
Index on_cluster(const std::filesystem::path& folder) {
  std::vector<Index> shards;
  for (const auto& path : Index::open(folder).shards()) shards.push_back(Index::open(path));
  return cluster::open(folder, read_file(folder / "manifest.json"),
                       [shards](std::span<const cluster::Question> questions) {
                         std::vector<cluster::Reply> replies;
                         for (const cluster::Question& question : questions)
                           replies.push_back(cluster::answer(shards[question.shard], question));
                         return replies;
                       });
}

/// The answers of every search, by the search's name.
class Answers {
 public:
  std::map<std::string, Numbers> all;

  Answers(const Index& index, const Patterns& patterns) : index_(index), patterns_(patterns) {
    for (const Strand strand :
         {Strand::automatic, index.has_strands() ? Strand::both : Strand::forward}) {
      add_hits({.strand = strand}, "exact");
      add_hits({.strand = strand, .mismatches = 1, .iupac = index.has_strands()}, "loose");
      add_edits({.strand = strand, .edit_percent = 15, .fixed_end = 1});
      add_matches({.strand = strand});
      add_sharing({.strand = strand});
      add_scores({.strand = strand});
    }
    add_predictions();
    add_records();
  }

 private:
  void add(const std::string& name, std::initializer_list<u64> numbers) {
    all[name].insert(all[name].end(), numbers);
  }

  void add_hits(const QueryOptions& how, const std::string& kind) {
    Numbers counts(patterns_.size());
    index_.count(patterns_, counts, how);
    for (const u64 count : counts) add(kind + " count", {count});
    const auto add_part = [&](const HitPart& part) {
      for (const u64 hit : part.forward) add(kind + " forward", {part.pattern, hit});
      for (const u64 hit : part.reverse) add(kind + " reverse", {part.pattern, hit});
      for (const u64 errors : part.forward_mismatches) add(kind + " forward mismatches", {errors});
      for (const u64 errors : part.reverse_mismatches) add(kind + " reverse mismatches", {errors});
    };
    index_.locate_in_parts(patterns_, add_part, npos, how);
    index_.locate(
        patterns_,
        [&](u64 pattern, std::span<const u64> hits) {
          add(kind + " limit", {pattern, hits.size()});
        },
        3, how);
    for (const Holder by : {Holder::record, Holder::file, Holder::sample, Holder::haplotype}) {
      const auto add_holdings = [&](u64 pattern, std::span<const Holding> holdings) {
        for (const auto [holder, count] : holdings) add(kind + " tally", {pattern, holder, count});
      };
      index_.tally(patterns_, add_holdings, by, how);
    }
  }

  void add_edits(const QueryOptions& how) {
    Patterns filled;
    for (u64 i = 0; i < patterns_.size(); ++i) {
      if (!patterns_[i].empty()) filled.add(patterns_[i]);
    }
    const auto add_part = [&](const HitPart& part) {
      for (u64 i = 0; const auto [edits, length] : part.forward_edits)
        add("edited forward", {part.pattern, part.forward[i++], edits, length});
      for (u64 i = 0; const auto [edits, length] : part.reverse_edits)
        add("edited reverse", {part.pattern, part.reverse[i++], edits, length});
    };
    index_.locate_in_parts(filled, add_part, npos, how);
  }

  void add_matches(const QueryOptions& how) {
    for (const u64 least : {1U, 12U}) {
      const std::vector<Mem> mems = index_.mems(patterns_, least, how);
      for (const Mem& mem : mems) add("mems", {mem.pattern, mem.begin, mem.end, mem.count});
      const auto add_hits = [&](u64 number, std::span<const u64> forward,
                                std::span<const u64> reverse) {
        add("hits of mems", {number, std::reduce(forward.begin(), forward.end()),
                             std::reduce(reverse.begin(), reverse.end())});
      };
      index_.locate_mems(patterns_, mems, add_hits, npos, how);
      for (const bool found : index_.shares(patterns_, least, how)) add("shares", {u64{found}});
    }
  }

  void add_sharing(const QueryOptions& how) {
    const auto add_holdings = [&](u64 pattern, std::span<const Holding> holdings) {
      for (const auto [holder, covered] : holdings) add("cover", {pattern, holder, covered});
    };
    index_.cover(patterns_, add_holdings, {9, Holder::sample}, how);
    index_.cover(patterns_, add_holdings, {4, Holder::record, 6}, how);
    const auto add_row = [&](const WindowRow& row) {
      add("windows", {row.sequence, row.begin, row.end, row.count});
    };
    index_.windows(patterns_, add_row, {6}, how);
    index_.text_windows(add_row, {.length = 11, .by = Holder::haplotype, .holders = true}, how);
    index_.text_windows(add_row, {.length = 8, .unique = true}, how);
    const auto add_mum = [&](u64 length, std::span<const MumPlace> places) {
      for (const auto [at, is_reversed] : places) add("mums", {length, at, u64{is_reversed}});
    };
    if (index_.holders(Holder::sample).size() > 1) index_.mums(add_mum, {5, Holder::sample}, how);
  }

  void add_predictions() {
    const auto add_followers = [&](u64 pattern, u64 length, std::span<const Follower> followers,
                                   u64 ends) {
      add("next", {pattern, length, ends});
      for (const auto [symbol, count] : followers) add("next", {symbol, count});
    };
    for (const NextOptions options : {NextOptions{}, {2, true}, {0, false}})
      index_.next_with_ends(patterns_, add_followers, options);
  }

  void add_scores(const QueryOptions& how) {
    std::vector<Score> scores(patterns_.total_symbols());
    index_.score(patterns_, scores, how);
    for (const auto [length, context, count] : scores) add("score", {length, context, count});
  }

  void add_records() {
    const std::hash<std::string_view> hash;
    add("facts", {index_.size(), index_.info().sigma, u64{index_.has_strands()},
                  index_.first_degenerate(patterns_)});
    for (u64 number = 0; number < index_.records(); ++number) {
      const auto [name, positions] = index_.record(number);
      add("records", {hash(name), positions.begin, positions.end, hash(index_.record_file(number)),
                      hash(index_.record_label(number))});
      add("extract",
          {hash(index_.extract(positions.begin, std::min(positions.end + 9, index_.size()))),
           hash(index_.extract(positions.end, std::min(positions.end + 1, index_.size())))});
    }
    for (u64 position = 0; position < index_.size(); ++position)
      add("record_at", {index_.record_at(position)});
    for (const std::string& name : index_.holders(Holder::haplotype)) add("holders", {hash(name)});
  }

  const Index& index_;
  const Patterns& patterns_;
};

Patterns patterns_for(Random& random, const Records& records) {
  Patterns patterns{"", "N", "GAYT", "acgu"};
  for (u64 i = 0; i < 30; ++i) {
    std::string pattern;
    for (u64 parts = 1 + random() % 2; parts != 0; --parts) {
      const std::string& record = records[random() % records.size()];
      pattern += record.substr(random() % (record.size() + 1), 2 + random() % 40);
    }
    const bool is_dna = pattern.find_first_not_of("ACGTN") == npos;
    patterns.add(is_dna && random() % 2 == 0 ? reverse_complement(pattern) : pattern);
  }
  return patterns;
}

// A shard of the first may look like protein, and one of the last like nucleotides.
const std::array<std::vector<std::string_view>, 3> alphabets{{
    {"ACGT", "ACGT", "ACGT", "ACGTN", "ACGT", "ACGT", "AT", "ACGTACGTACGTX"},
    {"ACGT", "ACGU", "AC"},
    {"MKVLANQ", "ACGTN"},
}};

TEST(Shards, AnswerAsOneIndex) {
  Random random(1);
  for (u64 round = 0; round < 3 + scaled_unless_slow(60); ++round) {
    const Records records = random_records(random, 1 + random() % 25, alphabets[round % 3]);
    const Corpus corpus(random, records);
    const Patterns patterns = patterns_for(random, records);
    const Answers expected(corpus.one, patterns);
    for (const Index& folder :
         {Index::open(corpus.folder()), cramped(corpus.folder()), on_cluster(corpus.folder())}) {
      const Answers got(folder, patterns);
      for (const auto& [name, numbers] : expected.all)
        ASSERT_TRUE(got.all.at(name) == numbers) << name << ", round " << round;
      ASSERT_EQ(got.all.size(), expected.all.size());
    }
    EXPECT_NO_THROW(Index::open(corpus.folder()).verify(corpus.files));
  }
}

std::vector<Repeat> repeats_of(const Index& index, u64 least, bool keep_first) {
  std::vector<Repeat> found;
  index.repeats(
      least, [&](const Repeat& repeat) { found.push_back(repeat); }, keep_first);
  return found;
}

void expect_equal_repeats(const Index& folder, const Index& one) {
  for (const u64 least : {1U, 2U, 5U, 16U, 33U, 120U, 1000U}) {
    for (const bool keep_first : {false, true})
      ASSERT_TRUE(repeats_of(folder, least, keep_first) == repeats_of(one, least, keep_first))
          << least << ' ' << keep_first;
  }
}

TEST(Shards, HaveTheRepeatsOfOneIndex) {
  Random random(2);
  for (u64 round = 0; round < 4 + scaled_unless_slow(80); ++round) {
    Records records = random_records(random, 1 + random() % 30, alphabets[round % 3]);
    for (u64 runs = round % 2 * 4; runs != 0; --runs)
      records[random() % records.size()] += tandem_repeats(random, 3, 700);
    const Corpus corpus(random, records, round % 4 == 3 ? Only::sa : Only::both);
    expect_equal_repeats(round % 2 == 0 ? Index::open(corpus.folder()) : cramped(corpus.folder()),
                         corpus.one);
  }
}

TEST(Shards, RepeatsAreRightWhenHashesCollide) {
  Random random(3);
  const Corpus corpus(random, random_records(random, 40, alphabets[0]));
  const Index folder = cramped(corpus.folder());
  EXPECT_FALSE(takes(FastPath::colliding_windows, [&] { repeats_of(folder, 16, true); }));
  detail::HashIndex::used_bits = u64{0x3f} << 58;
  EXPECT_TRUE(
      takes(FastPath::colliding_windows, [&] { expect_equal_repeats(folder, corpus.one); }));
  detail::HashIndex::used_bits = ~u64{0};
}

TEST(Shards, GoToDiskOnlyWhenMemoryIsShort) {
  Random random(4);
  const Corpus corpus(random, random_records(random, 40, alphabets[0]));
  for (const bool is_short : {false, true}) {
    const Index folder = is_short ? cramped(corpus.folder()) : Index::open(corpus.folder());
    EXPECT_EQ(takes(FastPath::sorting_on_disk, [&] { repeats_of(folder, 8, true); }), is_short);
    EXPECT_EQ(takes(FastPath::spooling_to_disk, [&] { (void)folder.locate("A"); }), is_short);
  }
}

TEST(Shards, HaveNoRanks) {
  Random random(5);
  const Corpus corpus(random, Records(20, "ACGT"));
  const Index folder = Index::open(corpus.folder());
  const std::string first = folder.shards().front();
  EXPECT_THAT(error_of([&] { (void)folder.sa(0); }), HasSubstr(first));
  EXPECT_THAT(error_of([&] { folder.isa(Numbers(), {}); }), HasSubstr(first));
  EXPECT_THAT(error_of([&] { (void)folder.ranks("A"); }), HasSubstr(first));
  EXPECT_THAT(error_of([&] { folder.save(corpus.scratch / "x"); }),
              HasSubstr("cannot be saved as a file"));
  EXPECT_THAT(error_of([&] { repeats_of(on_cluster(corpus.folder()), 2, false); }),
              HasSubstr("does not run on a cluster"));
}

Index build_tokens(Builder builder, std::span<const std::vector<u32>> documents) {
  for (const std::vector<u32>& document : documents) builder.add(document);
  return builder.build();
}

TEST(Shards, TakeRecordsOneAtATimeAndGrow) {
  Random random(6);
  std::vector<std::vector<u32>> documents(60);
  for (u64 i = 0; i < documents.size(); ++i) {
    for (u64 left = random() % 30; left != 0; --left)
      documents[i].push_back(static_cast<u32>(random() % 3 * (i < 25 ? 300 : 70'000)));
  }
  const Scratch scratch;
  BuildOptions options;
  options.lcp = true;
  const Index one = build_tokens(Builder(options), documents);
  options.shard_size = 100;
  const std::span<const std::vector<u32>> all(documents);
  const Index before = build_tokens(Builder::for_folder(scratch / "s", options), all.first(40));
  const Index after = build_tokens(Builder::adding_to(scratch / "s"), all.subspan(40));
  EXPECT_EQ(before.records(), 40);
  EXPECT_GT(after.info().shards, before.info().shards + 1);
  const Patterns patterns(all.subspan(20, 10));
  EXPECT_EQ(after.holders(), one.holders());
  EXPECT_EQ(after.shares(patterns, 9), one.shares(patterns, 9));
  expect_equal_repeats(after, one);
  EXPECT_THAT(error_of([&] { Builder::adding_to(scratch / "s").add("text"); }),
              HasSubstr("cannot hold both"));
  EXPECT_TRUE(takes(FastPath::finished_shards, [&] {
    build_tokens(Builder::for_folder(scratch / "s", options), all.first(40));
  }));
  // That build has removed the added shards, and the index that was open still has them.
  EXPECT_FALSE(exists(after.shards().back()));
  EXPECT_EQ(after.shares(patterns, 9), one.shares(patterns, 9));
}

TEST(Shards, AreCutAgainAndTakeTurnsWithinABound) {
  if (scaled(8) != 8) GTEST_SKIP() << "no smaller text fills the least memory";
  Random random(7);
  const Scratch scratch;
  BuildOptions options = walk_options(1);
  options.memory = u64{48} << 20;
  Builder builder = Builder::for_folder(scratch / "s", options);
  const Text text = random_text(random, 400'000, 200);
  EXPECT_TRUE(takes(FastPath::shards_cut_again, [&] {
    for (u64 i = 0; i < 12; ++i) builder.add(random_text(random, 300'000, 200));
    builder.add(text);
    EXPECT_EQ(builder.save().records, 13);
  }));
  const Patterns patterns(std::vector{std::span(text).first(20)});
  Numbers counts(1);
  for (const u64 memory : {u64{0}, options.memory}) {
    EXPECT_EQ(
        takes(FastPath::shards_in_turn,
              [&] { Index::open(scratch / "s", {.memory = memory}).count(patterns, counts); }),
        memory != 0);
    EXPECT_EQ(counts[0], 1);
  }
}

}  // namespace
}  // namespace sufsync::test
