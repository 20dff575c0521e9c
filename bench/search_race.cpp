// count and locate against sdsl-lite's csa_wt, for patterns of 20 symbols taken from the text.
#include <numeric>
#include <random>

#include "bench/race.hpp"
#include "host/index/index_data.hpp"

namespace sufsync::bench {
namespace {

constexpr u64 length = 20;
constexpr u64 most_hits = 1000;

/// Its queries are where patterns start in the text. `sa` counts, and `isa` sums the positions of
/// the hits. Each race has an Index of its own, so that what a search prepares is timed too.
Runner our_search(const Index& index, std::span<const u8> text) {
  const auto fresh = [index] {
    auto copy = std::make_shared<detail::IndexData>();
    copy->view = index.data().view;
    copy->bytes = index.data().bytes;
    return Index(copy);
  };
  const auto patterns_at = [text](std::span<const u64> starts) {
    Patterns patterns;
    patterns.reserve(starts.size(), starts.size() * length);
    detail::for_prefetched(
        0, starts.size(), [&](u64 i) { detail::prefetch_line(&text[starts[i]]); },
        [&](u64 i) { patterns.add(text.subspan(starts[i], length)); });
    return patterns;
  };
  const QueryOptions how{1, Backend::automatic};
  return {"sufsync", index.info().bytes,
          [=](std::span<const u64> starts, std::span<u64> counts) {
            fresh().count(patterns_at(starts), counts, how);
          },
          [=](std::span<const u64> starts, std::span<u64> sums) {
            const auto add_up = [&](u64 i, std::span<const u64> hits) {
              sums[i] = std::reduce(hits.begin(), hits.end());
            };
            fresh().locate(patterns_at(starts), add_up, npos, how);
          }};
}

std::vector<u64> random_starts(const Arguments& arguments, u64 limit) {
  std::vector<u64> starts(arguments.number("queries", 1'000'000));
  std::mt19937_64 random(1);
  for (u64& start : starts) start = random() % limit;
  return starts;
}

}  // namespace

/// Both have their tables and their patterns ready before the clock starts.
void race_dna_count(const Arguments& arguments) {
  const Array<u8> text = read_file(arguments.text);
  const Array<u32> sa = cached_suffix_array(arguments.text, arguments.word("cache"));
  const Index index = Index::open(arguments.indexes.at(0));
  for (const u64 size : {20U, 150U}) {
    if (arguments.number("length", size) != size) continue;
    const std::vector<u64> starts = random_starts(arguments, text.size() - size);
    Patterns patterns;
    Array<u8> letters(starts.size() * size);
    for (u64 i = 0; i < starts.size(); ++i) {
      patterns.add(text.span().subspan(starts[i], size));
      std::copy_n(&text[starts[i]], size, &letters[i * size]);
    }
    const auto count = [&](std::span<const u64> /*starts*/, std::span<u64> counts) {
      index.count(patterns, counts, {1});
    };
    const std::vector<Runner> runners{
        {"sufsync", 0, count, {}}, plain_dna_count(text.span(), sa.span(), letters.span(), size)};
    std::vector<u64> expected(starts.size());
    for (const Runner& runner : runners) runner.sa(starts, expected);
    const auto times =
        time_runners(runners, &Runner::sa, {starts, expected, 2, 0, arguments.rounds()});
    std::map<std::string, double> figures{{"sufsync", times[0].ns}};
    times[1].add_to(figures, "plain");
    report(std::to_string(size), figures);
  }
}

void race_search(const Arguments& arguments) {
  const Array<u8> text = read_file(arguments.text);
  const Array<u32> sa = cached_suffix_array(arguments.text, arguments.word("cache"));
  const std::vector<u64> starts = random_starts(arguments, text.size() - length);

  std::vector<u64> counts(starts.size());
  std::vector<u64> sums(starts.size());
  detail::for_chunks(starts.size(), 1024, [&](u64 begin, u64 end) {
    const auto word = [&](u64 at) {
      return std::string_view(reinterpret_cast<const char*>(&text[at]),
                              std::min(length, text.size() - at));
    };
    for (u64 i = begin; i < end; ++i) {
      const auto first = std::ranges::lower_bound(sa.span(), word(starts[i]), {}, word);
      const auto last = std::ranges::upper_bound(sa.span(), word(starts[i]), {}, word);
      counts[i] = static_cast<u64>(last - first);
      if (counts[i] <= most_hits) sums[i] = std::accumulate(first, last, u64{0});
    }
  });
  std::vector<u64> rare;
  std::vector<u64> rare_sums;
  std::vector<u64> hits_before{0};
  for (u64 i = 0; i < starts.size(); ++i) {
    if (counts[i] > most_hits) continue;
    rare.push_back(starts[i]);
    rare_sums.push_back(sums[i]);
    hits_before.push_back(hits_before.back() + counts[i]);
  }

  std::vector<Runner> runners{our_search(Index::open(arguments.indexes.at(0)), text.span())};
  for (Runner& peer : sdsl_search(arguments.text, arguments.word("cache"), text.span(), length))
    runners.push_back(std::move(peer));
  const u64 peer_rare = std::min<u64>(rare.size(), 3000);
  const auto count_times =
      time_runners(runners, &Runner::sa,
                   {starts, counts, 1, std::min<u64>(starts.size(), 50'000), arguments.rounds()});
  const auto locate_times =
      time_runners(runners, &Runner::isa, {rare, rare_sums, 1, peer_rare, arguments.rounds()});
  for (u64 i = 0; i < runners.size(); ++i) {
    const u64 asked = i == 0 ? rare.size() : peer_rare;
    report(runners[i].name, {{"count", count_times[i].ns},
                             {"locate", locate_times[i].ns * static_cast<double>(asked) /
                                            static_cast<double>(hits_before[asked])}});
  }
}

}  // namespace sufsync::bench
