// cover, windows, mums and the repeats of both strands, against brute force.
#include <gmock/gmock.h>

#include <map>
#include <set>

#include "tests/support/genome.hpp"

namespace sufsync::test {
namespace {

using detail::FastPath;
using Strings = std::vector<std::string>;

/// Finds a string by comparing it with every place of every record. U is taken for T.
struct Naive {
  struct Place {
    u64 record, offset;
    bool is_reversed;
  };

  Strings records;
  bool both;

  Naive(std::string text, bool both_strands) : both(both_strands) {
    if (both) std::ranges::replace(text, 'U', 'T');
    std::istringstream lines(text + '\n');
    for (std::string line; std::getline(lines, line);) records.push_back(line);
  }

  /// A palindrome's places come once, unless `twice`.
  [[nodiscard]] std::vector<Place> places(const std::string& string, bool twice = false) const {
    std::vector<Place> all;
    if (string.find('N') != npos) return all;
    const std::string other = both ? reverse_complement(string) : "";
    for (u64 record = 0; record < records.size(); ++record) {
      for (u64 at = 0; (at = records[record].find(string, at)) != npos; ++at)
        all.push_back({record, at, false});
      if (!both || (other == string && !twice)) continue;
      for (u64 at = 0; (at = records[record].find(other, at)) != npos; ++at)
        all.push_back({record, at, true});
    }
    return all;
  }

  struct Window {
    u64 count;
    std::set<u64> holders;
    bool has_n;
  };
  using Track = std::vector<Window>;

  [[nodiscard]] std::vector<Track> windows(const Strings& sequences, u64 length) const {
    std::vector<Track> all;
    for (const std::string& sequence : sequences) {
      all.emplace_back();
      for (u64 at = 0; at + length <= sequence.size(); ++at) {
        const std::string window = sequence.substr(at, length);
        const std::vector<Place> found = places(window);
        all.back().push_back({found.size(), {}, window.find('N') != npos});
        for (const Place place : found) all.back().back().holders.insert(place.record);
      }
    }
    return all;
  }
};

/// Calls check(genome, naive, how, round) for texts of several kinds, on one strand and on both.
template <class Check>
void for_genomes(Random& random, const Check& check) {
  for (u64 round = 0; round < 14; ++round) {
    std::string text = Genome::random_text(random, 200 + 2 * round * scaled(70),
                                           round % 5 == 4 ? "AAAT" : "ACGTACGTACGTACGTACGTN");
    if (round % 4 == 2) text += tandem_repeats(random, 6, 90);
    const bool both = round % 3 != 1;
    const Naive naive(text, both);
    for (u64 at = 0; both && round % 7 == 3 && at < text.size(); ++at)
      text[at] = text[at] == 'T' && random() % 9 == 0 ? 'U' : text[at];
    const Genome genome(text);
    const QueryOptions how{3, Backend::automatic, both ? Strand::automatic : Strand::forward};
    SCOPED_TRACE(round);
    check(genome, naive, how, round);
  }
}

Strings reads_of(Random& random, const Naive& naive) {
  std::string text;
  for (const std::string& record : naive.records) text += record;
  Strings reads = Genome::reads_of(text, random, 12, 300);
  reads.insert(reads.end(), {"", "ATATATATATATATATAT", text});
  return reads;
}

std::vector<Interval> spans_of(const std::vector<bool>& marks) {
  std::vector<Interval> spans;
  for (u64 at = 0; at < marks.size(); ++at) {
    if (marks[at] && (at == 0 || !marks[at - 1])) spans.push_back({at, at});
    if (marks[at]) ++spans.back().end;
  }
  return spans;
}

using Counts = std::function<bool(const Naive::Window&)>;

std::vector<bool> covered(const Naive::Track& track, u64 size, u64 length, const Counts& counts) {
  std::vector<bool> marks(size);
  for (u64 at = 0; at < track.size(); ++at) {
    if (counts(track[at])) std::fill_n(marks.begin() + at, length, true);
  }
  return marks;
}

TEST(Sharing, CoverEqualsBruteForce) {
  Random random(1);
  for_genomes(random, [&](const Genome& genome, const Naive& naive, auto how, u64 round) {
    const Strings reads = reads_of(random, naive);
    const u64 length = std::array<u64, 5>{12, 31, 1, 6, 20}[round % 5];
    const u64 most = round % 2 == 0 ? npos : round / 3;
    const auto tracks = naive.windows(reads, length);
    std::vector<std::vector<Interval>> spans, gaps;
    std::vector<std::vector<Holding>> wholes, holdings(reads.size());
    std::vector<Votes> votes(naive.records.size());
    for (u64 i = 0; i < reads.size(); ++i) {
      const auto marks_of = [&](u64 holder) {
        return covered(tracks[i], reads[i].size(), length, [&](const Naive::Window& window) {
          return window.count != 0 && window.count <= most &&
                 (holder == npos || window.holders.contains(holder));
        });
      };
      std::vector<bool> marks = marks_of(npos);
      wholes.push_back({{0, static_cast<u64>(std::count(marks.begin(), marks.end(), true))}});
      spans.push_back(spans_of(marks));
      marks.flip();
      gaps.push_back(spans_of(marks));
      u64 best = 0;
      for (u64 holder = 0; holder < naive.records.size(); ++holder) {
        marks = marks_of(holder);
        const u64 count = std::count(marks.begin(), marks.end(), true);
        if (count != 0) holdings[i].push_back({holder, count});
        best = std::max(best, count);
      }
      const bool is_tied = std::ranges::count(holdings[i], best, &Holding::count) > 1;
      for (const auto [holder, count] : holdings[i])
        (is_tied ? votes[holder].tied : votes[holder].alone) += u64{count == best};
    }
    for (const Index& index : genome.indexes) {
      const auto equal_to = [](const auto& expected) {
        return [&](u64 pattern, auto found) {
          ASSERT_TRUE(std::ranges::equal(found, expected[pattern])) << pattern;
        };
      };
      index.cover(reads, equal_to(wholes), {length, {}, most}, how);
      index.cover(reads, equal_to(holdings), {length, Holder::record, most}, how);
      index.cover_spans(reads, equal_to(spans), {length, {}, most}, how);
      index.cover_spans(reads, equal_to(gaps), {length, {}, most, 0, false, true}, how);
      std::vector<Votes> found;
      index.cover_summary(reads, found, {length, Holder::record, most}, how);
      ASSERT_TRUE(found == votes);
    }
  });
}

std::vector<WindowRow> naive_rows(const std::vector<Naive::Track>& tracks,
                                  const WindowOptions& options, u64 holders) {
  const auto value_of = [&](const Naive::Window& window) -> u64 {
    if (!options.has_conditions()) return options.holders ? window.holders.size() : window.count;
    const auto has = [&](const std::string& name) {
      return window.holders.contains(std::stoull(name.substr(1)));
    };
    return u64{!window.has_n && (!options.unique || window.count == 1) &&
               (!options.in_all || window.holders.size() == holders) &&
               std::ranges::all_of(options.in, has) && std::ranges::none_of(options.not_in, has) &&
               std::ranges::all_of(options.only_in, has) &&
               (options.only_in.empty() || window.holders.size() == options.only_in.size())};
  };
  std::vector<WindowRow> rows;
  for (u64 i = 0; i < tracks.size(); ++i) {
    for (u64 at = 0; at < tracks[i].size(); ++at) {
      const u64 value = value_of(tracks[i][at]);
      if (at == 0 || value != rows.back().count) rows.push_back({i, at, at, value});
      ++rows.back().end;
    }
  }
  if (!options.has_conditions()) return rows;
  std::erase_if(rows, [](const WindowRow& row) { return row.count == 0; });
  for (WindowRow& row : rows) row = {row.sequence, row.begin, row.end - 1 + options.length, 0};
  return rows;
}

TEST(Sharing, WindowsEqualBruteForce) {
  Random random(2);
  for_genomes(random, [&](const Genome& genome, const Naive& naive, auto how, u64 round) {
    const Strings reads = reads_of(random, naive);
    const u64 length = std::array<u64, 5>{10, 36, 4, 100, 21}[round % 5];
    const auto along_reads = naive.windows(reads, length);
    const auto along_text = naive.windows(naive.records, length);
    const Strings first{"#0"}, last{"#" + std::to_string(naive.records.size() - 1)};
    for (WindowOptions options : std::vector<WindowOptions>{{},
                                                            {.holders = true},
                                                            {.unique = true},
                                                            {.in_all = true},
                                                            {.not_in = last},
                                                            {.only_in = last},
                                                            {.unique = true, .in = first},
                                                            {.in = last, .not_in = first}}) {
      options.length = length;
      for (const Index& index : genome.indexes) {
        std::vector<WindowRow> rows;
        const auto keep = [&](const WindowRow& row) { rows.push_back(row); };
        index.windows(reads, keep, options, how);
        ASSERT_TRUE(std::exchange(rows, {}) == naive_rows(along_reads, options, index.records()));
        index.text_windows(keep, options, how);
        ASSERT_TRUE(rows == naive_rows(along_text, options, index.records()));
      }
    }
  });
}

TEST(Sharing, TheHistogramAndInvertedRepeatsEqualBruteForce) {
  Random random(3);
  for_genomes(random, [&](const Genome& genome, const Naive& naive, auto how, u64 round) {
    const u64 length = std::array<u64, 5>{8, 2, 30, 13, 150}[round % 5];
    const auto tracks = naive.windows(naive.records, length);
    std::map<std::string, u64> counts;
    std::vector<Repeat> repeats;
    for (u64 record = 0; record < tracks.size(); ++record) {
      for (u64 at = 0; at < tracks[record].size(); ++at) {
        const std::string window = naive.records[record].substr(at, length);
        if (window.find('N') == npos)
          ++counts[naive.both ? std::min(window, reverse_complement(window)) : window];
      }
      const auto marks = covered(tracks[record], naive.records[record].size(), length,
                                 [](const Naive::Window& window) { return window.count > 1; });
      for (const auto [begin, end] : spans_of(marks)) repeats.push_back({record, begin, end});
    }
    std::map<u64, u64> histogram;
    for (const auto& [window, count] : counts) ++histogram[count];
    for (const Index& index : genome.indexes) {
      ASSERT_THAT(index.window_histogram(length, how), testing::ElementsAreArray(histogram));
      if (!naive.both) continue;
      std::vector<Repeat> found;
      index.repeats_on_both_strands(length, [&](const Repeat& one) { found.push_back(one); });
      ASSERT_TRUE(found == repeats);
    }
  });
}

/// Each MUM's length, and then each holder's position and strand.
Numbers naive_mums(const Naive& naive, u64 least) {
  Numbers starts{0}, all;
  for (const std::string& record : naive.records)
    starts.push_back(starts.back() + record.size() + 1);
  const std::string& first = naive.records[0];
  const auto count = [&](u64 begin, u64 end) {
    return end > first.size() ? 0 : naive.places(first.substr(begin, end - begin), true).size();
  };
  const u64 holders = naive.records.size();
  for (u64 begin = 0, end = 0; begin < first.size(); ++begin) {
    const u64 before = end;
    for (end = std::max(begin, end); count(begin, end + 1) >= holders;) ++end;
    if (end - begin < least || end == before) continue;
    const auto places = naive.places(first.substr(begin, end - begin), true);
    if (!std::ranges::equal(places, iota(holders), {}, &Naive::Place::record)) continue;
    all.push_back(end - begin);
    for (const auto [record, offset, is_reversed] : places)
      all.insert(all.end(), {starts[record] + offset, u64{is_reversed}});
  }
  return all;
}

TEST(Sharing, MumsEqualBruteForce) {
  Random random(4);
  u64 numbers = 0;
  for (u64 round = 0; round < 12; ++round) {
    std::string root(round % 4 == 0 ? 5000 : 100 + scaled(800), 'A'), text;
    for (char& letter : root) letter = "ACGT"[random() % 4];
    root.insert(random() % root.size(), root.substr(20, 60) + tandem_repeats(random, 2, 50));
    for (u64 holder = 0; holder < 2 + round % 3; ++holder) {
      std::string own = root;
      for (u64 changes = round % 8 == 0 ? 1 : own.size() / 90; changes != 0; --changes)
        own.replace(random() % own.size(), random() % 2, 1, "ACGTN"[random() % 5]);
      const u64 cut = random() % own.size();
      text +=
          own.substr(0, cut) + (round == 0 ? own.substr(cut) : reverse_complement(own.substr(cut)));
      text += '\n';
    }
    text.pop_back();
    const bool both = round % 5 != 1;
    const u64 least = std::array<u64, 3>{20, 1, 9}[round / 2 % 3];
    const Numbers expected = naive_mums(Naive(text, both), least);
    numbers += expected.size();
    for (const Index& index : Genome(text).indexes) {
      Numbers found;
      const auto keep = [&](u64 length, std::span<const MumPlace> places) {
        found.push_back(length);
        for (const auto [at, is_reversed] : places)
          found.insert(found.end(), {at, u64{is_reversed}});
      };
      index.mums(keep, {least}, {2, Backend::automatic, both ? Strand::both : Strand::forward});
      ASSERT_EQ(found, expected) << round;
    }
  }
  EXPECT_GT(numbers, 300);
}

TEST(Sharing, TakesWindowsInGroupsAndStopsAtEveryHolder) {
  Random random(5);
  const std::string one = Genome::random_text(random, 901, "ACGT");
  const Genome genome(one + '\n' + one);
  for (const Index& index : genome.indexes) {
    const auto along = [&](const WindowOptions& options) {
      return [&, options] { index.text_windows([](const WindowRow&) {}, options); };
    };
    EXPECT_TRUE(takes(FastPath::windows_in_groups, along({50})));
    EXPECT_TRUE(takes(FastPath::windows_in_every_holder, along({.length = 50, .in_all = true})));
  }
}

TEST(Sharing, OfTokensHasNoStrandsAndNoN) {
  Builder builder;
  builder.add(std::vector<u32>{'N', 70000, 3, 4, 5, 9});
  builder.add(std::vector<u32>{8, 'N', 70000, 3, 4});
  const Index index = builder.build();
  std::vector<WindowRow> rows;
  index.text_windows([&](const WindowRow& row) { rows.push_back(row); },
                     {.length = 3, .in_all = true});
  EXPECT_TRUE(rows == (std::vector<WindowRow>{{0, 0, 4}, {1, 1, 5}}));
  Numbers found;
  index.mums([&](u64 length, auto places) { found = {length, places[1].position}; }, {2});
  EXPECT_EQ(found, (Numbers{4, 8}));
}

}  // namespace
}  // namespace sufsync::test
