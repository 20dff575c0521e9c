// score, shares and the ends of next, against brute force.
#include "host/base/fast_paths.hpp"
#include "tests/support/genome.hpp"

namespace sufsync::test {
namespace {

std::vector<Score> naive_scores(const Genome& genome, const std::vector<std::string>& documents,
                                Strand strand) {
  std::string text = genome.text;
  for (std::istringstream records(genome.text); strand == Strand::both && records.good();) {
    std::string record;
    std::getline(records, record);
    text += '\n' + reverse_complement(record);
  }
  const auto count = [&](std::string_view part) {
    u64 found = 0;
    for (u64 at = 0; (at = text.find(part, at)) < text.size(); ++at) found += u64{text[at] != '\n'};
    return found;
  };
  std::vector<Score> scores;
  for (const std::string_view document : documents) {
    for (u64 at = 0, start = 0; at < document.size(); ++at) {
      while (text.find(document.substr(start, at - start)) == npos) ++start;
      scores.push_back({at - start, count(document.substr(start, at - start)),
                        count(document.substr(start, at + 1 - start))});
    }
  }
  return scores;
}

TEST(Score, EqualsBruteForce) {
  Random random(1);
  for (u64 round = 0; round < 16; ++round) {
    const Genome genome(random, 300 + round * (scaled(251) | 1),
                        round % 3 == 0 ? "AAAAAAAT" : "ACGTN");
    auto documents = genome.reads(random, 8, round % 2 == 0 ? 700 : 40);
    documents.insert(documents.end(), {"", "R", std::string(300, 'A')});
    const Strand strand = round % 4 < 2 ? Strand::automatic : Strand::both;
    const std::vector<Score> expected = naive_scores(genome, documents, strand);
    for (const Index& index : genome.indexes) {
      std::vector<Score> scores(expected.size());
      index.score(documents, scores, {3, Backend::automatic, strand});
      ASSERT_TRUE(scores == expected) << round << " " << index.info().tau;
    }
  }
}

TEST(Score, OfLongRunsEqualsBruteForce) {
  Random random(7);
  for (u64 round = 0; round < 16; ++round) {
    const Genome genome("ACGT" + tandem_repeats(random, 10, 120));
    const std::vector documents{std::string("GATTACA"), tandem_repeats(random, 1 + scaled(3), 900),
                                std::string(), tandem_repeats(random, scaled(2), 1500)};
    const Strand strand = round % 4 < 2 ? Strand::automatic : Strand::both;
    const std::vector<Score> expected = naive_scores(genome, documents, strand);
    for (const Index& index : genome.indexes) {
      std::vector<Score> scores(expected.size());
      index.score(documents, scores, {2, Backend::automatic, strand});
      ASSERT_TRUE(scores == expected) << round;
    }
  }
}

/// Each position has a context of its own size here. To search for each would take minutes.
TEST(Score, FollowsADocumentThatTheTextHoldsWhole) {
  const u64 size = scaled(200'000);
  const Text text(size, 'a');
  for (const BuildOptions& options : {sync_options(9), walk_options(4)}) {
    std::vector<Score> scores(size);
    was_taken(detail::FastPath::scores_from_text) = false;
    Index::build(text, options).score(std::vector<Text>{text}, scores);
    EXPECT_TRUE(was_taken(detail::FastPath::scores_from_text));
    for (u64 at = 1; at < size; ++at)
      ASSERT_TRUE(scores[at] == (Score{at, size - at + 1, size - at}));
  }
}

TEST(Shares, EqualsBruteForce) {
  Random random(2);
  for (u64 round = 0; round < 16; ++round) {
    const Genome genome(random, 100 + round * (scaled(251) | 1), "ACGTACGTACGTN");
    auto reads = genome.reads(random, 60, 40);
    // A long read is cut into parts, and its one match lies across a cut.
    reads.push_back(std::string(1020, 'R') + genome.text.substr(0, genome.text.find('\n')));
    reads.push_back(std::string(1020, 'T') +
                    genome.text.substr(0, genome.text.find('\n')).substr(0, 12));
    const u64 least = std::array<u64, 4>{12, 1, 7, 25}[round % 4];
    for (const bool both : {false, true}) {
      std::vector<bool> expected(reads.size());
      for (u64 i = 0; i < reads.size(); ++i) {
        for (u64 at = 0; at + least <= reads[i].size(); ++at) {
          const std::string window = reads[i].substr(at, least);
          if (window.find('N') == npos &&
              (genome.text.find(window) != npos ||
               (both && genome.text.find(reverse_complement(window)) != npos)))
            expected[i] = true;
        }
      }
      for (const Index& index : genome.indexes) {
        ASSERT_EQ(
            index.shares(reads, least, {.strand = both ? Strand::automatic : Strand::forward}),
            expected)
            << round;
      }
    }
  }
}

TEST(Next, CountsTheRecordsThatEndAfterAPattern) {
  const auto build = [](const BuildOptions& options) {
    Builder builder(options);
    for (const char* text : {"the cat", "a cat", "cats", ""}) builder.add_text(text);
    return builder.build();
  };
  for (const Index& index : on_every_engine(build)) {
    Numbers ends;
    index.next_with_ends({"cat", "ca", "s", "dog", ""}, [&](u64 /*pattern*/, u64 /*length*/,
                                                            std::span<const Follower> /*followers*/,
                                                            u64 count) { ends.push_back(count); });
    EXPECT_EQ(ends, (Numbers{2, 0, 1, 0, 4}));
  }
}

}  // namespace
}  // namespace sufsync::test
