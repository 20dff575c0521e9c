// PrefixIndex against sdsl-lite's wt_int, at rank and select of whole strings.
#include <random>

#include <sufsync/sufsync.hpp>

#include "bench/race.hpp"

namespace sufsync::bench {

void race_prefixes(const Arguments& arguments) {
  constexpr unsigned length = 16;
  const u64 size = arguments.number("strings", 50'000'000);
  const u64 count = arguments.number("queries", 10'000'000);
  const u64 peer_count = std::min(count, arguments.number("peer_queries", 100'000));
  std::mt19937_64 random(1);
  std::vector<u32> values(size);
  PackedString strings(2);
  for (u32& value : values) strings.append(value = random() & 0xffff, length);
  const PrefixIndex index(strings, length);

  // Each query is about one string, so that counting gives its answers.
  std::vector<u32> earlier(size);
  std::vector<u32> seen(u64{1} << length);
  for (u64 i = 0; i < size; ++i) earlier[i] = seen[values[i]]++;
  std::vector<u64> places(count);
  std::vector<u64> ranks(count);
  std::vector<Prefix> prefixes(count);
  for (u64 i = 0; i < count; ++i) {
    places[i] = random() % size;
    ranks[i] = earlier[places[i]];
    prefixes[i] = {values[places[i]], length};
  }

  const QueryOptions how{1, Backend::automatic};
  std::vector<Runner> runners{
      {"PrefixIndex", index.bytes(),
       [&](std::span<const u64> in, std::span<u64> out) { index.rank(in, prefixes, out, how); },
       [&](std::span<const u64> in, std::span<u64> out) { index.select(in, prefixes, out, how); }}};
  for (Runner& peer : sdsl_wavelet(values, prefixes)) runners.push_back(std::move(peer));
  const auto rank_times =
      time_runners(runners, &Runner::sa, {places, ranks, 1, peer_count, arguments.rounds()});
  const auto select_times =
      time_runners(runners, &Runner::isa, {ranks, places, 1, peer_count, arguments.rounds()});
  for (u64 i = 0; i < runners.size(); ++i) {
    report(runners[i].name, {{"rank", rank_times[i].ns},
                             {"select", select_times[i].ns},
                             {"size", static_cast<double>(runners[i].bytes * 8) /
                                          static_cast<double>(size * length)}});
  }
}

}  // namespace sufsync::bench
