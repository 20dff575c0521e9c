#include "host/search/edits/edits.hpp"

#include "host/access/arrays.hpp"
#include "host/base/fast_paths.hpp"
#include "host/search/edits/by_places.hpp"
#include "host/search/edits/by_ranks.hpp"
#include "host/search/hit_lists.hpp"

namespace sufsync::detail {
namespace {

struct EditHit {
  u64 begin;
  u32 strand, length, edits;

  [[nodiscard]] auto key() const { return std::tuple(begin, strand, length); }
};

/// Takes the next hits of a pattern, in order. Returns whether more are wanted.
using TakeEditHits = std::function<bool(std::span<const EditHit>)>;
using SeededHits = std::optional<std::vector<EditHits>>;

u64 count_of(std::span<const EditHits> all) {
  u64 count = 0;
  for (const EditHits& hits : all) count += hits.numbers.size();
  return count;
}

class EditSearch {
 public:
  EditSearch(const Search& search, const Patterns& patterns)
      : search_(search),
        index_(search.index),
        patterns_(patterns),
        matching_(index_, search.how),
        most_held_(std::clamp<u64>(index_.memory.working / 256, 8, u64{1} << 20)) {
    for (u64 i = 0; i < patterns.size(); ++i) (void)edits_of(i);
  }

  [[nodiscard]] u64 most_held() const { return most_held_; }

  /// Searches on this thread. Returns nothing if a scan is cheaper, or the hits are too many.
  [[nodiscard]] SeededHits by_seeds(u64 pattern) const {
    std::vector<EditHits> hits;
    if (pattern_length(patterns_[pattern], index_.view.content()) == 0 ||
        patterns_[pattern].size() - edits_of(pattern) > index_.view.n)
      return hits;
    for (u64 strand = 0; strand < search_.strands; ++strand) {
      EditMatcher matcher = matcher_of(pattern, strand);
      const u64 before = hits.size();
      if (add_by_seeds(matcher, hits)) continue;
      // A text of one range is scanned here, so that each thread has patterns of its own.
      hits.resize(before);
      const Interval all{0, index_.view.n + matcher.most};
      if (index_.view.n > most_held_ / 16 || !check_places(matcher, {&all, 1}, most_held_, hits))
        return std::nullopt;
    }
    return hits;
  }

  /// Reads the whole text, on all threads.
  void scan(u64 pattern, const TakeEditHits& take) const {
    note_use(FastPath::edits_by_scan);
    const u64 n = index_.view.n;
    const u64 grain = std::max(most_held_ / 16, 4 * patterns_[pattern].size());
    const auto hits_in = [&](u64 begin, u64 end) {
      std::vector<EditHits> found;
      for (u64 strand = 0; strand < search_.strands; ++strand) {
        EditMatcher matcher = matcher_of(pattern, strand);
        const Interval places{begin, end + 2 * matcher.most};
        check_places(matcher, {&places, 1}, npos, found);
      }
      return sorted(found, {begin, end}, npos).value_or(std::vector<EditHit>());
    };
    for (u64 first = 0, count = 0; first < n; first += count) {
      std::vector<std::vector<EditHit>> chunks;
      search_.on_threads([&] {
        count = min_of(n - first, 4 * grain * thread_count());
        chunks = map_chunks(
            count, grain, [&](u64 begin, u64 end) { return hits_in(first + begin, first + end); });
      });
      if (!std::ranges::all_of(chunks, take)) return;
    }
  }

  /// Gives the hits in order. If they are too many to hold, it reads them all for each range of
  /// positions, unless a scan is cheaper.
  void give(u64 pattern, std::span<const EditHits> found, const TakeEditHits& take) const {
    const u64 n = index_.view.n, count = count_of(found), passes = count / most_held_ + 1;
    if (passes > 1 && passes > n / count && forced_edit_method == EditMethod::cheapest)
      return scan(pattern, take);
    for (u64 begin = 0, width = ceil_div(n, passes); begin < n && count != 0;) {
      std::optional<std::vector<EditHit>> hits;
      search_.on_threads([&] {
        hits = sorted(found, {begin, begin + width}, width == 1 ? npos : 2 * most_held_);
      });
      if (!hits) {
        width = ceil_div(width, 2);
        continue;
      }
      if (!take(*hits)) return;
      begin += width;
      if (4 * hits->size() < most_held_) width *= 2;
    }
  }

 private:
  [[nodiscard]] u64 edits_of(u64 pattern) const {
    const Content content = index_.view.content();
    if (is_empty_read(patterns_[pattern], content)) return 0;
    return edits_allowed(search_.how, patterns_[pattern], content);
  }

  [[nodiscard]] EditMatcher matcher_of(u64 pattern, u64 strand) const {
    return {search_, matching_, patterns_[pattern], strand, edits_of(pattern)};
  }

  bool add_by_seeds(EditMatcher& matcher, std::vector<EditHits>& hits) const {
    const EditMethod forced = forced_edit_method;
    if (forced == EditMethod::scan) return false;
    // Each seed of a hit checks its window again, and splitting a range tries every code.
    const bool is_short = matcher.most <= 8 && matcher.size <= 512 && index_.codes().count() <= 257;
    const bool by_ranks = search_.backward() != nullptr &&
                          (forced == EditMethod::cheapest ? is_short : forced == EditMethod::ranks);
    const double scan_cost = static_cast<double>(index_.view.n) * matcher.symbol_cost();
    Budget budget{forced == EditMethod::cheapest ? scan_cost : HUGE_VAL, most_held_};
    const SeedPlan plan = plan_seeds(matcher, !by_ranks);
    // The plan takes the text for a random one, and so overrates the work on one of many copies.
    if (plan.seeds.empty() ||
        plan.cost >
            (by_ranks && index_.view.structure->stored_bwt() != nullptr ? 16 : 1) * budget.time)
      return false;
    const auto candidates = find_candidates(matcher, plan.seeds, budget);
    if (!candidates) return false;
    if (by_ranks) return check_by_ranks(matcher, plan.seeds, *candidates, budget, hits);
    const auto places = places_of(matcher, *candidates, plan.in_pairs, budget);
    return places && check_places(matcher, *places, most_held_, hits);
  }

  /// Returns the hits that begin in a range, or nothing if they are more than `most`.
  [[nodiscard]] std::optional<std::vector<EditHit>> sorted(std::span<const EditHits> found,
                                                           Interval range, u64 most) const {
    constexpr u64 together = u64{1} << 16;
    range.end = min_of(range.end, index_.view.n);
    std::vector<EditHit> hits;
    const auto keep = [&](const EditHits& own, u64 position) {
      if (position + own.shift - range.begin < range.size())
        hits.push_back({position + own.shift, own.strand, own.length, own.edits});
    };
    std::vector<Interval> ranks;
    std::vector<const EditHits*> owners;
    std::vector<u64> starts{0}, positions;
    const auto read = [&] {
      positions.resize(starts.back());
      read_hits(index_, search_.how.backend, ranks, starts, positions);
      for (u64 i = 0; i < ranks.size(); ++i) {
        for (u64 at = starts[i]; at < starts[i + 1]; ++at) keep(*owners[i], positions[at]);
      }
      ranks.clear();
      owners.clear();
      starts.resize(1);
    };
    for (const EditHits& own : found) {
      if (!own.are_ranks) keep(own, own.numbers.begin);
      for (u64 rank = own.numbers.begin; own.are_ranks && rank < own.numbers.end;
           rank += together) {
        ranks.push_back({rank, min_of(rank + together, own.numbers.end)});
        owners.push_back(&own);
        starts.push_back(starts.back() + ranks.back().size());
        if (starts.back() >= together) read();
        if (hits.size() > most) return std::nullopt;
      }
    }
    if (!ranks.empty()) read();
    if (hits.size() > most) return std::nullopt;
    std::ranges::sort(hits, {}, &EditHit::key);
    return hits;
  }

  const Search& search_;
  const IndexData& index_;
  const Patterns& patterns_;
  Matching matching_;
  u64 most_held_;  // hits or candidates of one pattern
};

u64 edit_patterns_a_task(const Patterns& patterns) {
  return std::clamp<u64>(patterns.size() / thread_count() / 8, 1, 32);
}

}  // namespace

void count_with_edits(const Search& search, const Patterns& patterns, std::span<u64> counts) {
  const EditSearch edits(search, patterns);
  search.on_threads([&] {
    for_chunks(patterns.size(), edit_patterns_a_task(patterns), [&](u64 begin, u64 end) {
      for (u64 i = begin; i < end; ++i) {
        const SeededHits found = edits.by_seeds(i);
        counts[i] = found ? count_of(*found) : npos;
      }
    });
  });
  for (u64 i = 0; i < counts.size(); ++i) {
    if (counts[i] != npos) continue;
    counts[i] = 0;
    edits.scan(i, [&](std::span<const EditHit> hits) {
      counts[i] += hits.size();
      return true;
    });
  }
}

void locate_with_edits(const Search& search, const Patterns& patterns,
                       const Index::HitParts& receive, HitBounds bounds) {
  const EditSearch edits(search, patterns);
  HitLists lists(search.how);
  const auto give = [&](u64 pattern, const SeededHits& found) {
    u64 left = bounds.limit;
    const auto take = [&](std::span<const EditHit> hits) {
      for (const EditHit& hit : hits.first(min_of(hits.size(), left))) {
        if (bounds.in_parts && lists.size() == u64{1} << 16) lists.give(pattern, receive);
        lists.add(hit.strand, hit.begin, hit.edits, hit.length);
        --left;
      }
      return left != 0;
    };
    found ? edits.give(pattern, *found, take) : edits.scan(pattern, take);
    lists.give(pattern, receive);
  };
  for (u64 first = 0, count = 0, grain = 0; first < patterns.size(); first += count) {
    // A task that holds too much leaves its other patterns for this thread.
    std::vector<std::vector<SeededHits>> tasks;
    search.on_threads([&] {
      grain = edit_patterns_a_task(patterns);
      count = min_of(4 * grain * thread_count(), patterns.size() - first);
      tasks = map_chunks(count, grain, [&](u64 begin, u64 end) {
        std::vector<SeededHits> own;
        for (u64 held = 0; begin < end && held < edits.most_held() / 4; ++begin) {
          const SeededHits& found = own.emplace_back(edits.by_seeds(first + begin));
          held += found ? found->size() : 0;
        }
        return own;
      });
    });
    for (u64 i = 0; i < count; ++i) {
      std::vector<SeededHits>& own = tasks[i / grain];
      SeededHits found;
      if (i % grain < own.size()) {
        found = std::move(own[i % grain]);
      } else {
        search.on_threads([&] { found = edits.by_seeds(first + i); });
      }
      give(first + i, found);
    }
  }
}

}  // namespace sufsync::detail
