// lcp and repeats against Kasai's algorithm and brute force.
#include <gmock/gmock.h>

#include <map>

#include <sufsync/cuda.hpp>

#include "host/base/fast_paths.hpp"
#include "host/device/backends.hpp"
#include "host/device/device_words.hpp"
#include "tests/support/oracle.hpp"

namespace sufsync::test {
namespace {

/// The symbol 0 is the separator, if the text has records.
Numbers kasai(const std::vector<u32>& text, bool has_records) {
  const Numbers sa = doubling_suffix_array(text);
  Numbers rank(sa.size()), lcp(sa.size());
  for (u64 i = 0; i < sa.size(); ++i) rank[sa[i]] = i;
  for (u64 at = 0, length = 0; at < text.size(); ++at, length -= length != 0 ? 1 : 0) {
    if (rank[at] == 0) length = 0;
    for (const u64 other = rank[at] == 0 ? text.size() : sa[rank[at] - 1];
         std::max(at, other) + length < text.size() && text[at + length] == text[other + length] &&
         (!has_records || text[at + length] != 0);)
      ++length;
    lcp[rank[at]] = length;
  }
  return lcp;
}

Index with_lcp(const Text& text, bool has_records, BuildOptions options) {
  options.lcp = true;
  if (!has_records) return Index::build(text, options);
  const Scratch folder;
  write_file(folder / "t", std::string(text.begin(), text.end()) + '\0');
  options.format = Format::bytes;
  options.separator = 0;
  return Index::build_from_files(std::vector{folder / "t"}, options);
}

void check_lcp(const Index& index, const Numbers& expected) {
  const Numbers ranks = iota(expected.size());
  Numbers lengths(ranks.size());
  for (const Backend backend : available_backends()) {
    as_if_large(index).lcp(ranks, lengths, {3, backend});
    ASSERT_EQ(lengths, expected) << name(backend);
  }
  const cuda::DeviceIndex on_device(index, device_backend());
  detail::DeviceWords words(*detail::engine_for(device_backend()).device, ranks.size());
  words.put(ranks);
  on_device.lcp(words.data(), words.data(), ranks.size(), words.stream());
  words.get(lengths);
  ASSERT_EQ(lengths, expected);
  std::vector<u32> narrow(ranks.rbegin(), ranks.rend());
  index.lcp(narrow, narrow);
  ASSERT_TRUE(std::equal(narrow.rbegin(), narrow.rend(), expected.begin()));
  if (!ranks.empty()) ASSERT_EQ(index.lcp(ranks.size() / 2), expected[ranks.size() / 2]);
}

TEST(Lcp, EqualsKasai) {
  Random random(1);
  const u64 large = scaled(100'000);
  std::vector<Text> texts{repetitive_text(random, large, 200),
                          repetitive_text(random, large, 2, 200), text_of_runs(random, large, 60),
                          fibonacci_text(large / 2), Text(large / 2, 1)};
  for (u64 size = 0; size < 200; size += 7)
    texts.push_back(random_text(random, size, 1 + size % 5));
  for (Text& text : texts) {
    for (const bool has_records : {false, true}) {
      for (u64 i = 0; has_records && i < text.size(); ++i)
        text[i] = random() % (1 + text.size() / 20) == 0 ? 0 : std::max<u8>(text[i], 1);
      const Numbers expected = kasai({text.begin(), text.end()}, has_records);
      for (const BuildOptions& options : {sync_options(6), sync_options(60), walk_options(3)})
        ASSERT_NO_FATAL_FAILURE(check_lcp(with_lcp(text, has_records, options), expected))
            << text.size() << " " << has_records;
    }
  }
}

TEST(Lcp, OfTokens) {
  Random random(2);
  std::vector<u32> tokens(5000);
  for (u32& token : tokens)
    token = static_cast<u32>(random() % (random() % 9 == 0 ? 900 : 2) * 256);
  for (BuildOptions options : {sync_options(4), walk_options(3)}) {
    options.lcp = true;
    check_lcp(Index::build(tokens, options), kasai(tokens, false));
  }
}

std::vector<Repeat> naive_repeats(const Text& text, u64 least, bool keep_first) {
  const std::string all(text.begin(), text.end());
  std::map<std::string_view, Numbers> places;
  for (u64 at = 0; at + least <= all.size(); ++at) {
    const std::string_view word = std::string_view(all).substr(at, least);
    if (word.find('\0') == npos) places[word].push_back(at);
  }
  std::string covered(all.size(), 0);
  for (const auto& [word, hits] : places) {
    for (const u64 hit : hits) {
      if (keep_first ? hit >= hits[0] + least : hits.size() > 1)
        std::fill_n(&covered[hit], least, 1);
    }
  }
  std::vector<Repeat> spans;
  for (u64 at = 0, record = 0, offset = 0; at < all.size(); ++at) {
    if (covered[at] != 0 && (at == 0 || covered[at - 1] == 0))
      spans.push_back({record, offset, offset});
    if (covered[at] != 0) ++spans.back().end;
    record += all[at] == 0 ? 1 : 0;
    offset = all[at] == 0 ? 0 : offset + 1;
  }
  return spans;
}

TEST(Repeats, EqualBruteForce) {
  Random random(3);
  // In the last, one group of ranks spans several tasks.
  std::vector<Text> texts{random_text(random, 300, 9), repetitive_text(random, 3000, 20),
                          text_of_runs(random, 3000, 30),
                          repetitive_text(random, scaled(80'000), 5),
                          random_text(random, 110'000, 1)};
  // With both arrays they come from the copies, where those are few, and otherwise from all ranks.
  std::vector kinds{walk_options(2), sync_options(8), walk_options(2)};
  kinds.back().only = Only::sa;
  for (Text& text : texts) {
    for (u8& symbol : text) symbol = random() % (text.size() / 9) == 0 ? 0 : 1 + symbol % 200;
    std::vector<Index> indexes;
    indexes.reserve(kinds.size());
    for (const BuildOptions& options : kinds) indexes.push_back(with_lcp(text, true, options));
    for (const u64 least : {1U, 3U, 12U, 70U}) {
      for (const bool keep_first : {false, true}) {
        const std::vector<Repeat> expected = naive_repeats(text, least, keep_first);
        for (const Index& index : indexes) {
          std::vector<Repeat> found;
          was_taken(detail::FastPath::repeats_from_copies) = false;
          index.repeats(least, [&](const Repeat& repeat) { found.push_back(repeat); }, keep_first,
                        {3});
          ASSERT_TRUE(found == expected) << text.size() << " " << least << " " << keep_first;
          if (text.size() < 4000)
            ASSERT_EQ(was_taken(detail::FastPath::repeats_from_copies),
                      index.info().only == Only::both);
        }
      }
    }
  }
}

TEST(Lcp, IsSmallAndMustBeAskedFor) {
  Random random(4);
  const auto added_bits = [](const Text& text) {
    return with_lcp(text, false, walk_options(8)).info().bits_per_symbol -
           Index::build(text, walk_options(8)).info().bits_per_symbol;
  };
  EXPECT_LT(added_bits(random_text(random, 100'000, 4)), 2.6);
  EXPECT_LT(added_bits(fibonacci_text(100'000)), 0.8);
  EXPECT_THAT(error_of([] { (void)Index::build(text_of("ab")).lcp(0); }),
              testing::HasSubstr("with the option lcp"));
}

}  // namespace
}  // namespace sufsync::test
