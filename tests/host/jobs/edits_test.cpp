// Searches with edits, their alignments, and amplicons, against plain dynamic programming.
#include "host/search/edits/edits.hpp"

#include <gmock/gmock.h>

#include "host/index/index_data.hpp"
#include "tests/support/genome.hpp"

namespace sufsync::test {
namespace {

using detail::EditMethod;
using detail::FastPath;
using Symbols = std::vector<u32>;
using Matches = std::function<bool(u32 symbol, u32 of_text)>;
/// Strand, position, length and edits.
using EditedHits = std::vector<std::array<u64, 4>>;

constexpr u64 never = 1'000'000;

/// Returns the next column of the matrix. Row i is for the first i symbols of the pattern.
Numbers next_column(const Numbers& column, u64 top, const Symbols& pattern, u32 symbol,
                    const Matches& matches, u64 head, u64 tail) {
  Numbers next{top};
  for (u64 i = 0; i < pattern.size(); ++i) {
    const u64 change = i < head || i + tail >= pattern.size() ? never : 1;
    const u64 skip = i + 1 < head || (tail != 0 && i + 1 + tail > pattern.size()) ? never : 1;
    next.push_back(std::min({column[i] + (matches(pattern[i], symbol) ? 0 : change),
                             next[i] + change, column[i + 1] + skip, never}));
  }
  return next;
}

Numbers first_column(u64 size, u64 head, u64 tail) {
  Numbers column = iota(size + 1);
  for (u64 i = 1; i <= size; ++i) column[i] = head != 0 || i + tail > size ? never : i;
  return column;
}

/// Returns the end, the length and the edits of each hit in one record.
std::vector<std::array<u64, 3>> naive_ends(const Symbols& text, const Symbols& pattern, u64 most,
                                           const QueryOptions& how, const Matches& matches) {
  const u64 size = pattern.size();
  u64 head = how.fixed_start, tail = how.fixed_end;
  if (head + tail > size) std::tie(head, tail) = std::pair(size, 0);
  Numbers column = first_column(size, head, tail), fewest{column.back()};
  for (const u32 symbol : text)
    fewest.push_back(
        (column = next_column(column, 0, pattern, symbol, matches, head, tail)).back());
  fewest.push_back(never + 1);
  std::vector<std::array<u64, 3>> hits;
  const Symbols reversed(pattern.rbegin(), pattern.rend());
  bool has_fallen = false;
  for (u64 end = 1; end <= text.size(); ++end) {
    if (fewest[end] != fewest[end - 1]) has_fallen = fewest[end] < fewest[end - 1];
    if (!has_fallen || fewest[end] > most || fewest[end + 1] <= fewest[end]) continue;
    column = first_column(size, tail, head);
    u64 best = never;
    const auto gap = [&](u64 length) { return std::max(length, size) - std::min(length, size); };
    for (u64 length = 1; length <= std::min(end, size + most); ++length) {
      column = next_column(column, tail == 0 ? length : never, reversed, text[end - length],
                           matches, tail, head);
      if (column.back() == fewest[end] && gap(length) <= gap(best)) best = length;
    }
    hits.push_back({end, best, fewest[end]});
  }
  return hits;
}

Symbols symbols_in(std::string_view letters) { return {letters.begin(), letters.end()}; }

EditedHits naive_edited(const std::string& text, const std::string& pattern,
                        const QueryOptions& how) {
  const u64 most = how.edits.value_or(pattern.size() * how.edit_percent.value_or(0) / 100);
  const Matches matches = [&](u32 letter, u32 base) { return stands_for(letter, base, how.iupac); };
  EditedHits hits;
  for (u64 begin = 0, end = 0; begin <= text.size(); begin = end + 1) {
    end = std::min(text.find('\n', begin), text.size());
    const std::string record = text.substr(begin, end - begin);
    for (const auto [stop, length, edits] :
         naive_ends(symbols_in(record), symbols_in(pattern), most, how, matches))
      hits.push_back({0, begin + stop - length, length, edits});
    if (how.strand != Strand::both) continue;
    for (const auto [stop, length, edits] : naive_ends(symbols_in(reverse_complement(record)),
                                                       symbols_in(pattern), most, how, matches))
      hits.push_back({1, end - stop, length, edits});
  }
  std::ranges::sort(hits);
  return hits;
}

std::vector<EditedHits> edited_hits(const Index& index, const Patterns& patterns,
                                    const QueryOptions& how, u64 limit = npos) {
  std::vector<EditedHits> found(patterns.size());
  const auto keep = [&](const HitPart& part) {
    for (u64 i = 0; const auto [edits, length] : part.forward_edits)
      found[part.pattern].push_back({0, part.forward[i++], length, edits});
    for (u64 i = 0; const auto [edits, length] : part.reverse_edits)
      found[part.pattern].push_back({1, part.reverse[i++], length, edits});
  };
  index.locate_in_parts(patterns, keep, limit, how);
  for (EditedHits& hits : found)
    std::ranges::stable_sort(hits, {}, [](const auto& hit) { return hit[0]; });
  return found;
}

struct Forced {
  explicit Forced(EditMethod method) { detail::forced_edit_method = method; }
  ~Forced() { detail::forced_edit_method = EditMethod::cheapest; }
};

void expect_edited(std::span<const Index> indexes, const Patterns& patterns,
                   const QueryOptions& how, const std::vector<EditedHits>& expected) {
  for (const Index& index : indexes) {
    for (const EditMethod method :
         {EditMethod::cheapest, EditMethod::ranks, EditMethod::places, EditMethod::scan}) {
      const Forced forced(method);
      const std::vector<EditedHits> found = edited_hits(index, patterns, how);
      for (u64 i = 0; i < found.size(); ++i)
        ASSERT_EQ(found[i], expected[i])
            << "pattern " << i << ", method " << static_cast<int>(method);
    }
    Numbers counts(patterns.size());
    index.count(patterns, counts, how);
    ASSERT_TRUE(std::ranges::equal(counts, expected, {}, {}, &EditedHits::size));
  }
}

void expect_cigars_replay(const Index& index, const std::string& pattern, const EditedHits& hits,
                          const QueryOptions& how) {
  for (const auto [strand, position, length, edits] :
       std::span(hits).first(std::min<u64>(hits.size(), 20))) {
    const Interval span{position, position + length};
    const std::string own = strand == 0 ? pattern : reverse_complement(pattern),
                      text = index.extract(span.begin, span.end);
    std::istringstream cigar(index.cigars(symbols_in(pattern), {&span, 1}, strand != 0, how).at(0));
    u64 i = 0, k = 0, differences = 0, run = 0;
    for (char operation = 0; cigar >> run >> operation;) {
      for (; run != 0; --run, i += u64{operation != 'D'}, k += u64{operation != 'I'}) {
        if (operation == '=' || operation == 'X')
          ASSERT_EQ(stands_for(own.at(i), text.at(k), how.iupac), operation == '=');
        differences += u64{operation != '='};
      }
    }
    ASSERT_EQ((Numbers{i, k, differences}), (Numbers{own.size(), length, edits}));
  }
}

std::string edited(Random& random, std::string letters, u64 edits) {
  for (; edits != 0 && letters.size() > 1; --edits)
    letters.replace(random() % letters.size(), random() % 2, random() % 3 == 0 ? 0 : 1,
                    "ACGT"[random() % 4]);
  return letters;
}

void expect_as_naive(Random& random, const Genome& genome, Interval sizes,
                     const QueryOptions& how) {
  std::string letters = genome.text;
  std::erase(letters, '\n');
  std::vector<std::string> patterns;
  std::vector<EditedHits> expected;
  for (u64 i = 0; i < (sizes.end > 100 ? 4 : 10); ++i) {
    const u64 size = sizes.begin + random() % sizes.size(), last = letters.size() - size;
    std::string pattern = letters.substr(i == 0 ? 0 : i == 1 ? last : random() % last, size);
    pattern = edited(random, pattern, random() % (2 + size / 12));
    if (i % 4 == 3) pattern[random() % pattern.size()] = "NRY"[random() % 3];
    patterns.push_back(random() % 3 == 0 ? reverse_complement(pattern) : pattern);
    expected.push_back(naive_edited(genome.text, patterns.back(), how));
    expect_cigars_replay(genome.indexes[0], patterns.back(), expected.back(), how);
  }
  expect_edited(genome.indexes, patterns, how, expected);
}

QueryOptions options_of(u64 round) {
  QueryOptions how{3, Backend::automatic, round % 5 == 1 ? Strand::forward : Strand::both};
  how.iupac = round % 2 == 0;
  if (round % 3 == 2) std::tie(how.fixed_start, how.fixed_end) = std::pair(round % 4, round % 5);
  return how;
}

TEST(Edits, OfShortPatternsEqualDynamicProgramming) {
  Random random(1);
  for (u64 round = 0; round < 21; ++round) {
    std::string text = Genome::random_text(random, 100 + round * (scaled(40) | 1),
                                           round % 4 == 3 ? "AAAT" : "ACGTACGTACGTACGTACGTN");
    if (round % 2 == 1) text += tandem_repeats(random, 5, 120);
    QueryOptions how = options_of(round);
    how.edits = round % 7;
    SCOPED_TRACE(round);
    expect_as_naive(random, Genome(text), {10, 40}, how);
  }
}

TEST(Edits, OfLongPatternsEqualDynamicProgramming) {
  Random random(2);
  for (u64 round = 0; round < 6; ++round) {
    std::string text =
        Genome::random_text(random, 701, "ACGT").substr(0, 600) + tandem_repeats(random, 2, 200);
    text += '\n' + edited(random, text, 20) + '\n' + text.substr(100, 400);
    QueryOptions how = options_of(round);
    how.edit_percent = std::array{5, 15, 10, 15, 1, 15}[round];
    SCOPED_TRACE(round);
    expect_as_naive(random, Genome(text), {55, round == 3 ? 700U : 200U}, how);
  }
}

TEST(Edits, CheckCopiesOnce) {
  Random random(3);
  for (u64 round = 0; round < 4; ++round) {
    const std::string root =
        Genome::random_text(random, 151, "ACGT").substr(0, 150) + std::string(30, 'A') + "CG";
    std::string text;
    for (u64 copy = 0; copy < 40; ++copy)
      text += edited(random, root, copy % 3 / 2).substr(copy % 16 == 0 ? random() % 100 : 0) + '\n';
    const Genome genome(text + root);
    QueryOptions how = options_of(round);
    how.edits = 1 + round;
    was_taken(FastPath::edits_in_copies) = was_taken(FastPath::edits_in_known_windows) = false;
    expect_as_naive(random, genome, {15, 30}, how);
    EXPECT_TRUE(was_taken(FastPath::edits_in_copies) &&
                was_taken(FastPath::edits_in_known_windows));
  }
}

/// Whether the last end of a run is a hit depends on what came before the whole run.
TEST(Edits, LookBackOverALongRunOfEqualDistances) {
  const std::string run(500, 'A');
  std::string text;
  for (u64 copy = 0; copy < 12; ++copy) text += "GGTG" + run + "GGTTT\n";
  text += "GGCAAAAAA" + run + "GGTTT\n" + reverse_complement("GGCAAAAAA" + run + "GG" + run);
  const Genome genome(text);
  const QueryOptions how{.strand = Strand::both, .edits = 1};
  EXPECT_TRUE(takes(FastPath::long_plateaus, [&] {
    expect_edited(genome.indexes, {"CAAAAAA"}, how, {naive_edited(text, "CAAAAAA", how)});
  }));
}

TEST(Edits, TakeAnyAlphabet) {
  Random random(4);
  for (const u32 sigma : {2U, 25U, 3000U}) {
    Symbols text(400 + scaled(1200));
    for (u64 i = 0; i < text.size(); ++i)
      text[i] =
          i >= 200 && random() % 15 != 0 ? text[i - 200 + i / 300 % 3] : 1000 + random() % sigma;
    const QueryOptions how{.edits = 2};
    Patterns patterns;
    std::vector<EditedHits> expected(8);
    for (u64 i = 0; i < expected.size(); ++i) {
      const u32* start = &text[random() % (text.size() - 100)];
      Symbols pattern(start, start + 4 + 12 * i);
      pattern[random() % pattern.size()] = 999 + random() % 3;
      patterns.add(pattern);
      for (const auto [end, length, edits] : naive_ends(text, pattern, 2, how, std::equal_to()))
        expected[i].push_back({0, end - length, length, edits});
      std::ranges::sort(expected[i]);
    }
    expect_edited(on_every_engine(text), patterns, how, expected);
  }
}

TEST(Edits, ComeInOrderWhenFewFitInMemory) {
  Random random(5);
  const std::string root = Genome::random_text(random, 91, "ACGT").substr(0, 90),
                    pattern = root.substr(40, 12);
  std::string text = Genome::random_text(random, 1001, "ACGT");
  for (u64 copy = 0; copy < 100; ++copy) text += root;
  const Genome genome(text);
  const QueryOptions how{.strand = Strand::both, .edits = 1};
  const std::vector expected{naive_edited(text, pattern, how), naive_edited(text, "ACG", how)};
  for (const Index& index : genome.indexes)
    const_cast<detail::IndexData&>(index.data()).memory.working = 32 * 256;
  EXPECT_TRUE(takes(FastPath::edits_by_scan, [&] {
    expect_edited(genome.indexes, {pattern, "ACG"}, how, expected);
  }));
  EXPECT_EQ(edited_hits(genome.indexes[0], {"ACG"}, how, 7)[0].size(), 7);
}

TEST(Edits, AreRefusedPastTheirLimits) {
  const Index index = Index::build(text_of("to be or not to be"));
  const auto refusal = [&](const std::string& pattern, const QueryOptions& how) {
    u64 count = 0;
    return error_of([&] { index.count({pattern}, {&count, 1}, how); });
  };
  using testing::HasSubstr;
  EXPECT_THAT(refusal("be", {.edits = 2}), HasSubstr("at most 1 edits"));
  EXPECT_THAT(refusal(std::string(46, 'o'), {.edits = 7}), HasSubstr("at most 6 edits"));
  EXPECT_EQ(refusal(std::string(47, 'o'), {.edits = 7}), "no error");
  EXPECT_THAT(refusal(std::string(100, 'o'), {.edit_percent = 16}), HasSubstr("at most 15 edits"));
  EXPECT_THAT(refusal(std::string(longest_with_edits + 1, 'o'), {.edits = 0}), HasSubstr("limit"));
  EXPECT_THAT(refusal("", {.edits = 0}), HasSubstr("empty"));
  EXPECT_THAT(refusal("be", {.mismatches = 1, .edits = 1}), HasSubstr("does not go with"));
  EXPECT_THAT(refusal("be", {.fixed_end = 1}), HasSubstr("fixed_end needs"));
  EXPECT_THROW((void)index.mems({"be"}, 1, {.edits = 1}), UsageError);
}

TEST(Edits, AmpliconsEqualBruteForce) {
  Random random(6);
  const Genome genome(random, 600 + 2 * scaled(900), "ACGTACGTACGTN");
  const std::vector<std::string> forward{"ACRG", "TTGAC", "AYT"},
      reverse{"GNCT", "TTGAC", "CCCCCCCCC"};
  const auto mismatches = [&](const std::string& primer, u64 at, bool is_reversed) {
    const std::string site = genome.text.substr(at, primer.size());
    const std::string own = is_reversed ? reverse_complement(site) : site;
    u64 count = 0;
    for (u64 i = 0; i < primer.size(); ++i)
      count += stands_for(primer[i], own[i], true) ? 0 : i + 2 >= primer.size() ? never : 1;
    return count;
  };
  std::vector<Amplicon> expected;
  const Index& first = genome.indexes[0];
  for (u64 pair = 0; pair < forward.size(); ++pair) {
    for (u64 begin = 0; begin < first.size(); ++begin) {
      const u64 record = first.record_at(begin);
      const Interval own = first.record(record).positions;
      for (u64 end = begin + forward[pair].size() + reverse[pair].size();
           end <= std::min(own.end, begin + 60); ++end) {
        for (const bool is_reversed : {false, true}) {
          const std::string &left = (is_reversed ? reverse : forward)[pair],
                            &right = (is_reversed ? forward : reverse)[pair];
          const u64 one = mismatches(left, begin, false),
                    other = mismatches(right, end - right.size(), true);
          if (one <= 1 && other <= 1)
            expected.push_back(
                {pair, record, begin - own.begin, end - own.begin, one + other, is_reversed});
        }
      }
    }
  }
  ASSERT_GT(expected.size(), 20);
  for (const Index& index : genome.indexes) {
    std::vector<Amplicon> found;
    index.amplicons(forward, reverse, [&](const Amplicon& one) { found.push_back(one); }, 60,
                    {.mismatches = 1, .fixed_end = 2});
    ASSERT_TRUE(found == expected);
  }
}

}  // namespace
}  // namespace sufsync::test
