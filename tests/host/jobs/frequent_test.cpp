// frequent, against brute force.
#include <map>
#include <set>

#include "host/index/index_data.hpp"
#include "tests/support/genome.hpp"

namespace sufsync::test {
namespace {

/// `stops` are the letters that no string has.
std::vector<FrequentString> naive_frequent(const std::string& text, u64 length,
                                           std::string_view stops) {
  std::map<std::string, Numbers> windows;
  for (u64 at = 0; at + length <= text.size(); ++at) {
    if (text.substr(at, length).find_first_of(stops) == npos)
      windows[text.substr(at, length)].push_back(at);
  }
  std::map<std::string, FrequentString> passages;
  for (const auto& entry : windows) {
    const Numbers& places = entry.second;
    if (places.size() < 2) continue;
    const auto agree = [&](u64 offset) {
      return std::ranges::all_of(places, [&](u64 at) {
        return at + offset < text.size() && stops.find(text[at + offset]) == npos &&
               text[at + offset] == text[places[0] + offset];
      });
    };
    u64 before = 0, after = length;
    while (agree(0 - before - 1)) ++before;
    while (agree(after)) ++after;
    std::set<u64> records;
    for (const u64 at : places) records.insert(std::count(text.begin(), text.begin() + at, '\n'));
    const std::string passage = text.substr(places[0] - before, before + after);
    passages[passage] = {places.size(), records.size(), {passage.begin(), passage.end()}};
  }
  std::vector<FrequentString> all;
  all.reserve(passages.size());
  for (const auto& [passage, one] : passages) all.push_back(one);
  std::ranges::stable_sort(all, std::greater(), [](const FrequentString& one) {
    return std::pair(one.count, one.symbols.size());
  });
  return all;
}

std::string fasta_of(const std::string& text) {
  std::string fasta = ">r\n";
  for (const char letter : text) fasta += letter == '\n' ? "\n>r\n" : std::string(1, letter);
  return fasta;
}

TEST(Frequent, EqualsBruteForce) {
  Random random(1);
  was_taken(detail::FastPath::repeats_from_copies) = false;
  for (u64 round = 0; round < 12; ++round) {
    std::string text =
        Genome::random_text(random, 300 + 2 * round * scaled(100), "ACGTACGTACGTACGTN");
    if (round % 3 == 0) text += tandem_repeats(random, 8, 100);
    // So many copies take the pass over all ranks.
    for (const std::string part = text.substr(0, 300); round % 4 == 1 && text.size() < 9000;)
      text += part;
    const u64 length = std::array<u64, 4>{20, 9, 3, 60}[round % 4];
    const std::vector<FrequentString> expected = naive_frequent(text, length, "\nN");
    const Scratch folder;
    write_file(folder / "g.fa", fasta_of(text));
    const auto build = [&](BuildOptions options) {
      options.lcp = true;
      return Index::build_from_files(std::vector{folder / "g.fa"}, options);
    };
    for (const Index& index : on_every_engine(build)) {
      if (round % 3 == 1) const_cast<detail::IndexData&>(index.data()).memory.working = 1 << 14;
      for (const u64 top : {u64{1}, u64{7}, npos}) {
        ASSERT_TRUE(std::ranges::equal(index.frequent(length, top, {2}),
                                       std::span(expected).first(std::min(top, expected.size()))))
            << round << " " << top;
      }
    }
  }
  EXPECT_TRUE(was_taken(detail::FastPath::repeats_from_copies));
}

TEST(Frequent, OfShardsIsExactOrSaysWhatMayBeMissing) {
  Random random(2);
  u64 complete = 0;
  for (u64 round = 0; round < 6; ++round) {
    std::vector<std::string> phrases(8);
    for (std::string& phrase : phrases)
      phrase = Genome::random_text(random, 1, "abcdefgh").substr(0, 10 + random() % 30) + " ";
    const Scratch folder;
    BuildOptions options;
    std::tie(options.lcp, options.shard_size) = std::pair(true, 1500);
    Builder builder = Builder::for_folder(folder / "shards", options);
    std::string text;
    for (u64 record = 0; record < 50; ++record) {
      std::string own;
      for (u64 count = random() % 8; count != 0; --count)
        own += phrases[random() % (1 + random() % 8)];
      builder.add_text(own);
      text += own + '\n';
    }
    const Index index = builder.build();
    ASSERT_GT(index.info().shards, 1);
    const std::vector<FrequentString> expected = naive_frequent(text, 8, "\n");
    // With little memory it cannot count every window.
    if (round > 1) const_cast<detail::IndexData&>(index.data()).memory.working = 1 << 14;
    bool has_note = false;
    const u64 top = round % 2 == 0 ? 5 : 1000;
    const auto found = index.frequent(8, top, {}, [&](std::string_view) { has_note = true; });
    for (const FrequentString& one : found) ASSERT_EQ(std::ranges::count(expected, one), 1);
    ASSERT_TRUE(has_note || std::ranges::equal(
                                found, std::span(expected).first(std::min(top, expected.size()))));
    complete += u64{!has_note};
  }
  EXPECT_EQ(complete, 4);
}

}  // namespace
}  // namespace sufsync::test
