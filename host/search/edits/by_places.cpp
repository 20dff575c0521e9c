#include "host/search/edits/by_places.hpp"

#include "host/access/arrays.hpp"
#include "host/base/checksum.hpp"
#include "host/base/fast_paths.hpp"

namespace sufsync::detail {

std::optional<std::vector<Interval>> places_of(const EditMatcher& matcher,
                                               std::span<const Candidate> candidates, bool in_pairs,
                                               Budget& budget) {
  std::vector<Interval> ranges;
  std::vector<u64> starts{0};
  for (const Candidate& candidate : candidates) {
    ranges.push_back(candidate.ranks);
    starts.push_back(starts.back() + candidate.ranks.size());
  }
  if (starts.back() > 4 * budget.items || !budget.spend(starts.back(), position_cost))
    return std::nullopt;
  // A key is the place that a seed points to, above the seed's number.
  std::vector<u64> keys(starts.back());
  read_hits(matcher.search.index, matcher.search.how.backend, ranges, starts, keys);
  const u64 most = matcher.most, seed_bits = width_of(matcher.size);
  u64 kept = 0;
  for (u64 i = 0; i < candidates.size(); ++i) {
    for (u64 at = starts[i]; at < starts[i + 1]; ++at) {
      const u64 place = keys[at] + most - candidates[i].lead;
      if (place < npos / 2) keys[kept++] = place << seed_bits | candidates[i].seed;
    }
  }
  keys.resize(kept);
  std::ranges::sort(keys);

  // Two seeds of one hit are within `most` of each other, and so of any that lies between them.
  const auto follows_another = [&](u64 i) {
    return i != 0 && ((keys[i] ^ keys[i - 1]) & low_mask(seed_bits)) != 0 &&
           (keys[i] >> seed_bits) - (keys[i - 1] >> seed_bits) <= most;
  };
  ranges.clear();
  u64 symbols = 0;
  for (u64 i = 0; i < keys.size(); ++i) {
    if (in_pairs && !follows_another(i)) continue;
    const u64 place = keys[i] >> seed_bits, end = place + most + 1;
    const u64 begin = std::max(place - min_of(place, most), ranges.empty() ? 0 : ranges.back().end);
    if (begin == end) continue;
    if (ranges.empty() || begin > ranges.back().end + matcher.size ||
        end - ranges.back().begin > places_a_range) {
      ranges.push_back({begin, begin});
      symbols += matcher.window_size(1);
    }
    symbols += end - std::exchange(ranges.back().end, end);
  }
  if (!budget.spend(symbols, matcher.symbol_cost())) return std::nullopt;
  return ranges;
}

bool check_places(EditMatcher& matcher, std::span<const Interval> places, u64 most,
                  std::vector<EditHits>& hits) {
  constexpr u64 most_symbols = u64{1} << 16, most_known = u64{1} << 20;
  struct Checked {
    std::vector<u32> window;
    std::vector<WindowHit> hits;
  };
  std::map<u64, Checked> known;  // by the window's checksum
  u64 held = 0;
  const auto hits_of = [&](std::span<const u32> window) -> std::span<const WindowHit> {
    if (places.size() == 1) return matcher.find(window);
    const u64 sum =
        hash_of_bytes({reinterpret_cast<const u8*>(window.data()), window.size_bytes()});
    if (const auto found = known.find(sum);
        found != known.end() && std::ranges::equal(found->second.window, window)) {
      note_use(FastPath::edits_in_known_windows);
      return found->second.hits;
    }
    const std::span<const WindowHit> found = matcher.find(window);
    if (found.empty()) return found;  // Those fail soon, and are seldom met again.
    if (held > most_known) std::tie(known, held) = std::pair(decltype(known)(), 0);
    held += window.size() + 4 * found.size();
    return (known[sum] = {{window.begin(), window.end()}, {found.begin(), found.end()}}).hits;
  };
  TextWindows text(matcher.search.index, matcher.search.routines);
  for (u64 next = 0; next < places.size() && hits.size() <= most; text.clear()) {
    for (; next < places.size() && text.symbols() < most_symbols; ++next)
      text.add(places[next].begin - matcher.most - matcher.margin,
               matcher.window_size(places[next].size()));
    text.read();
    for (u64 i = 0; i < text.size(); ++i) {
      for (const WindowHit& hit : hits_of(text[i])) add_hit(matcher, text.begin(i), hit, hits);
    }
  }
  return hits.size() <= most;
}

}  // namespace sufsync::detail
