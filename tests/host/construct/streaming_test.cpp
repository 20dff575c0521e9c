// The store of distinct chunks, and builds that never hold the plain text.
#include "host/text/raw_text.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

/// While it lives, nearly all hashes collide.
struct CollidingHashes {
  CollidingHashes() { detail::HashIndex::used_bits = u64{3} << 62; }
  CollidingHashes(const CollidingHashes&) = delete;
  CollidingHashes& operator=(const CollidingHashes&) = delete;
  ~CollidingHashes() { detail::HashIndex::used_bits = ~u64{0}; }
};

/// Copies of one text that has runs, each with a few changes.
Text copies_with_runs(Random& random, u64 copies) {
  Text first = random_text(random, 4000, 4);
  const Text runs = text_of_runs(random, 1000, 9);
  first.insert(first.begin() + 2000, runs.begin(), runs.end());
  Text text;
  for (u64 copy = 0; copy < copies; ++copy) {
    text.insert(text.end(), first.begin() + static_cast<std::ptrdiff_t>(random() % 3), first.end());
    text[text.size() - 1 - random() % 4900] = static_cast<u8>(random() % 4);
  }
  return text;
}

/// In records that end at `ends`. The symbol 0 occurs, and must stay apart from the separator.
void check_store(const Text& text, const std::vector<u64>& ends, Random& random) {
  detail::MemoryBudget memory;
  detail::RawText raw(memory);
  std::vector<u64> symbols;  // each 1 more, and 0 for a separator
  for (u64 at = 0; const u64 end : ends) {
    if (at != 0) symbols.push_back(0);
    raw.start_record("");
    for (u64 size = 0; at < end; at += size) {
      size = std::min(end - at, 1 + random() % 50'000);
      const Numbers tokens(text.data() + at, text.data() + at + size);
      for (const u64 token : tokens) symbols.push_back(token + 1);
      if (at > text.size() / 2) raw.widen(4);
      raw.append(std::span<const u64>(tokens));
    }
  }
  detail::PackedText packed = std::move(raw).pack();
  ASSERT_FALSE(packed.is_plain());
  ASSERT_EQ(packed.view.size, symbols.size());
  EXPECT_LT(packed.bytes(),
            symbols.size() * packed.view.width / 8 / 2 + 2 * detail::TextView::padding);

  for (u64 round = 0; round < 300; ++round) {
    const u64 a = random() % (symbols.size() - 5002), b = a + 4998 + random() % 4;
    const auto first = std::span(symbols).subspan(a), second = std::span(symbols).subspan(b);
    const auto difference = packed.compare(a, b, npos);
    ASSERT_EQ(difference.common, std::ranges::mismatch(first, second).in1 - first.begin());
    ASSERT_EQ(difference.is_less, std::ranges::lexicographical_compare(first, second));
    u64 before = 0;
    while (before < a && symbols[a - 1 - before] == symbols[b - 1 - before]) ++before;
    ASSERT_EQ(packed.common_before(a, b, a), before);
  }
  const u64 checksum = packed.checksum();
  const Numbers first_ranks = packed.first_ranks();
  packed.unpack();
  for (u64 i = 0; i < symbols.size(); ++i)
    ASSERT_EQ(packed.view[i] == 0 ? 0 : packed.alphabet[packed.view[i] - 1] + 1, symbols[i]) << i;
  EXPECT_EQ(packed.checksum(), checksum);
  EXPECT_EQ(packed.first_ranks(), first_ranks);
}

TEST(ChunkStore, GivesBackItsTextWhateverTheHashes) {
  Random random(1);
  Text text = copies_with_runs(random, 40);
  text.insert(text.end(), 30'000, 0);
  const std::vector<u64> ends{
      4990, 9000, 9001, 100'000, text.size() - 20'000, text.size() - 9000, text.size()};
  check_store(text, ends, random);
  const CollidingHashes colliding;
  check_store(text, ends, random);
}

TEST(Streaming, ChainsOfAStoredTextAreRightWhateverTheHashes) {
  Random random(2);
  const Text text = copies_with_runs(random, std::max<u64>(12, scaled(60)));
  const Numbers sa = reference_suffix_array(text);
  for (unsigned levels = 1; levels <= 4; ++levels) {
    BuildOptions options = sync_options(9, levels);
    const Index index = Index::build(text, options);
    EXPECT_TRUE(answers_match(index, sa)) << levels;
    const CollidingHashes colliding;
    options.threads = 11;
    EXPECT_TRUE(saved_bytes(Index::build(text, options)) == saved_bytes(index)) << levels;
  }
}

TEST(Streaming, TheLcpArrayComesFromTheStoreWithOneArrayToo) {
  Random random(3);
  const Text text = copies_with_runs(random, std::max<u64>(12, scaled(60)));
  const Scratch folder;
  write_file(folder / "text", std::string(text.begin(), text.end()));
  for (const Only only : {Only::both, Only::sa}) {
    BuildOptions options = sync_options(15, 2);
    options.lcp = true;
    options.only = only;
    const Index index = Index::build(text, options);
    for (u64 rank = 1; rank < text.size(); rank += 101) {
      const auto own = std::span(text).subspan(index.sa(rank));
      const auto stop = std::ranges::mismatch(own, std::span(text).subspan(index.sa(rank - 1))).in1;
      ASSERT_EQ(index.lcp(rank), stop - own.begin());
    }
    EXPECT_NO_THROW(index.verify(std::vector{folder / "text"}));
  }
}

}  // namespace
}  // namespace sufsync::test
