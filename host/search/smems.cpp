// Let s(e) be the start of the longest match that ends at e. It never decreases as e grows, and
// s(e)..e is an SMEM if s(e + 1) is larger. One search gives s(e), at a cost of e - s(e).
//
// So each strand is *sampled* at a few ends. The *gap* between two samples holds no wanted SMEM if
// both have the same start, or if a match from the left one's start could not be long enough.
// Every other gap is split by a new sample. Gaps do not depend on each other, so the searches of
// many advance together.
//
// Searches that succeed cost the most. So the next sample goes where the match on the left is
// likely to end: at the symbol that stopped the search on the right.
#include "host/search/smems.hpp"

#include "host/search/shortened_runs.hpp"
#include "host/sort/sorter.hpp"

namespace sufsync::detail {
namespace {

struct Sample {
  u64 start, end;

  [[nodiscard]] u64 length() const { return end - start; }
  /// Returns the same stretch, counted from the other end of its pattern.
  [[nodiscard]] Sample mirrored(u64 size) const { return {size - end, size - start}; }
};

struct Gap {
  const u32* codes;  // of its strand
  /// The matches of the other strand that start up to the right sample, from the last that starts
  /// up to the left one.
  std::span<const Sample> known;
  u64 list;
  Sample left, right;
  Interval ranks = {};  // of the left sample's match
  u64 held = 0;         // It is known that s(held) is before the right sample's start.
};

class SmemSearch {
 public:
  SmemSearch(const Search& search, const Patterns& patterns, Interval own, u64 least)
      : search_(search),
        coded_(search, patterns, own),
        least_(least),
        chance_(search.length_by_chance()),
        want_(search.mirrors() ? Want::length : Want::longest) {}

  std::vector<Mem> run() && {
    std::vector<u64> scores(coded_.lists());
    std::vector<Gap> later = first_gaps(scores);
    if (search_.strands == 2) {
      // The strand that has matched more goes first. On the other, few gaps then matter.
      const auto goes_first = [&](u64 list) {
        return std::pair(scores[list], ~list) > std::pair(scores[list ^ 1], ~(list ^ 1));
      };
      for (const Gap& gap : later) {
        if (goes_first(gap.list)) add(gap);
      }
      std::erase_if(later, [&](const Gap& gap) { return goes_first(gap.list); });
      close_gaps();
      bound_by_known(later);
    }
    for (const Gap& gap : later) add(gap);
    close_gaps();
    return in_order();
  }

 private:
  /// Samples the end of each stretch that has no unknown symbol. A long stretch is also sampled at
  /// regular places, where the match is short, so that its searches overlap. Returns the gaps, and
  /// adds up how much of each list has matched.
  std::vector<Gap> first_gaps(std::span<u64> scores) {
    const u64 spacing = 32 * chance_;
    const auto for_ends = [&](const auto& visit) {
      for (u64 list = 0; list < coded_.lists(); ++list) {
        coded_.for_stretches(list, least_, [&](u64 begin, u64 end) {
          for (u64 at = begin + spacing; at + spacing <= end; at += spacing)
            visit(list, begin, at, false);
          visit(list, begin, end, true);
        });
      }
    };
    for_ends([&](u64 list, u64 begin, u64 end, bool is_last) {
      const u64 depth = is_last ? end - begin : 2 * chance_;
      sought_.push_back({coded_[list].subspan(end - depth, depth), want_});
    });
    search_.find(sought_);
    std::vector<Gap> gaps;
    gaps.reserve(2 * sought_.size());
    const PatternSearch* answer = sought_.data();
    std::optional<Gap> open;
    for_ends([&](u64 list, u64 begin, u64 end, bool is_last) {
      const PatternSearch& own = *answer++;
      scores[list] += own.matched;
      if (!is_last && own.is_found()) return;
      Gap gap = open.value_or(Gap{coded_[list].data(), {}, list, {begin, begin}, {}});
      gap.right = {std::max(gap.left.start, end - own.matched), end};
      gaps.push_back(gap);
      open = {gap.codes, {}, list, gap.right, {end + 1, end + 1}, own.ranks};
      if (is_last) gaps.push_back(*std::exchange(open, std::nullopt));
    });
    return gaps;
  }

  /// Returns how far a match from `start` or later must go to be wanted: it must be long enough,
  /// and must equal the last of the known ones or go beyond it.
  [[nodiscard]] u64 least_end(std::span<const Sample> known, u64 start) const {
    if (known.empty() || known.back().start > start) return start + least_;
    return std::max(start + least_, known.back().end + u64{known.back().start < start});
  }

  /// Keeps a gap that may hold the end of a wanted SMEM. It is closed once its samples are
  /// neighbours.
  void add(Gap gap) {
    if (gap.left.start == gap.right.start) return;
    if (!gap.known.empty()) {
      const auto after = [&](u64 start) {
        return std::ranges::upper_bound(gap.known, start, {}, &Sample::start);
      };
      gap.known = {std::max(after(gap.left.start), gap.known.begin() + 1) - 1,
                   after(gap.right.start)};
    }
    if (least_end(gap.known.first(min_of(gap.known.size(), 1)), gap.left.start) >= gap.right.end)
      return;
    (gap.left.end + 1 < gap.right.end ? gaps_ : closed_).push_back(gap);
  }

  /// Keeps the SMEM that ends at each closed gap.
  void keep_closed() {
    if (want_ == Want::length) {
      sought_.clear();
      for (const Gap& gap : closed_)
        sought_.push_back({{gap.codes + gap.left.start, gap.left.length()}});
      search_.find(sought_);
      for (u64 i = 0; i < closed_.size(); ++i) closed_[i].ranks = sought_[i].ranks;
    }
    for (const Gap& gap : closed_) {
      const Sample own =
          coded_.is_backward(gap.list) ? gap.left.mirrored(coded_[gap.list].size()) : gap.left;
      Mem& mem = mems_.emplace_back(
          Mem{coded_.pattern(gap.list), own.start, own.end, gap.ranks.size(), {}, {}});
      (coded_.strand(gap.list) == 0 ? mem.forward : mem.reverse) = gap.ranks;
    }
    closed_.clear();
  }

  /// Returns the stretch to search for next. Its end lies inside the gap.
  [[nodiscard]] Sample probe(const Gap& gap) const {
    const auto [left, right] = std::pair(gap.left, gap.right);
    const u64 wanted = least_end(gap.known.first(min_of(gap.known.size(), 1)), left.start);
    const u64 lowest = std::max(left.end + 1, wanted), guess = right.start - 1;
    if (left.end < wanted && right.end < least_end(gap.known, right.start))
      return {left.start, lowest};
    if (guess >= lowest) return {left.start, guess};
    if (left.end < wanted || left.length() <= chance_) return {left.start, lowest};
    if (right.length() <= chance_) return {left.start, right.end - 1};
    if (left.end == guess) return {left.start, lowest};
    // Two long matches overlap. Searches that start just before the second are short, and show
    // where the first ends.
    const u64 held = std::max(gap.held, left.end);
    if (held + 1 == right.end) return {left.start, held};
    return {guess, held + min_of(held - guess, (right.end - held) / 2)};
  }

  /// It comes to an end whatever a damaged index answers.
  void close_gaps() {
    constexpr u64 most_together = 512;
    for (std::vector<Gap> taken; !gaps_.empty();) {
      const auto last = std::span(gaps_).last(min_of(gaps_.size(), most_together));
      taken.assign(last.begin(), last.end());
      gaps_.resize(gaps_.size() - taken.size());
      sought_.clear();
      for (const Gap& gap : taken) {
        const Sample next = probe(gap);
        sought_.push_back({{gap.codes + next.start, next.length()}, want_});
        prefetch_line(gap.codes + next.end - 1);
      }
      search_.find(sought_);
      for (u64 i = 0; i < taken.size(); ++i) split(taken[i], sought_[i]);
      if (closed_.size() >= most_together) keep_closed();
    }
    keep_closed();
  }

  void split(Gap& gap, const PatternSearch& answer) {
    const auto first = static_cast<u64>(answer.codes.data() - gap.codes);
    const u64 end = first + answer.codes.size();
    if (answer.is_found() && first != gap.left.start) {
      gap.held = end;
      return gaps_.push_back(gap);
    }
    const Sample middle{min_of(end - answer.matched, gap.right.start), end};
    add({gap.codes, gap.known, gap.list, middle, gap.right, answer.ranks});
    gap.held = middle.start == gap.right.start && gap.held < end ? gap.held : 0;
    gap.right = middle;
    add(gap);
  }

  /// Tells the gaps, which are of the strands that come second, of the matches so far.
  void bound_by_known(std::span<Gap> gaps) {
    mems_ = in_order();
    known_.resize(mems_.size());
    auto gap = gaps.begin();
    for (u64 first = 0, stop = 0; first < mems_.size(); first = stop) {
      const u64 pattern = mems_[first].pattern, size = coded_[2 * pattern].size();
      while (stop < mems_.size() && mems_[stop].pattern == pattern) ++stop;
      const bool mirrors = coded_.is_backward(2 * pattern + u64{mems_[first].forward.size() != 0});
      for (u64 i = first; i < stop; ++i) {
        const Mem& mem = mems_[mirrors ? stop - 1 - (i - first) : i];
        known_[i] =
            mirrors ? Sample{mem.begin, mem.end}.mirrored(size) : Sample{mem.begin, mem.end};
      }
      for (; gap != gaps.end() && coded_.pattern(gap->list) <= pattern; ++gap) {
        if (coded_.pattern(gap->list) == pattern) gap->known = {&known_[first], stop - first};
      }
    }
  }

  /// Sorts the matches, drops those that lie inside one of the other strand, and joins equal ones.
  [[nodiscard]] std::vector<Mem> in_order() const {
    const u64 count = mems_.size();
    std::vector<Keyed> order(2 * count);
    for (u64 i = 0; i < count; ++i)
      order[i] = {coded_.symbols_before(mems_[i].pattern) + mems_[i].begin, i};
    Sorter(search_.routines).sort({order.data(), count}, order.data() + count);
    std::vector<Mem> kept;
    kept.reserve(count);
    for (const Keyed item : std::span(order).first(count)) {
      const Mem& mem = mems_[item.value];
      Mem* const last = kept.empty() || kept.back().pattern != mem.pattern ? nullptr : &kept.back();
      if (last == nullptr || (mem.begin > last->begin && mem.end > last->end)) {
        kept.push_back(mem);
      } else if (mem.end > last->end) {
        *last = mem;
      } else if (mem.begin == last->begin && mem.end == last->end) {
        last->count += mem.count;
        mem.forward.size() != 0 ? last->forward = mem.forward : last->reverse = mem.reverse;
      }
    }
    return kept;
  }

  const Search& search_;
  CodedPatterns coded_;
  u64 least_, chance_;
  Want want_;  // Where a search does not give its ranks for free, only those of SMEMs are sought.
  std::vector<Gap> gaps_, closed_;
  std::vector<PatternSearch> sought_;
  std::vector<Mem> mems_;
  std::vector<Sample> known_;
};

}  // namespace

Search match_search(const IndexData& index, const Patterns& patterns, u64 least,
                    const QueryOptions& how, const char* query) {
  check_least_length(least, "match");
  constexpr u64 symbols_a_search = 12;
  return {index,
          how,
          {.query = query, .strands = StrandRule::as_in_mems},
          patterns.total_symbols() / symbols_a_search};
}

std::vector<Mem> find_smems(const Search& search, const Patterns& patterns, Interval own,
                            u64 least) {
  const ShortenedRuns runs(search, patterns, own);
  if (runs.any()) return runs.restore(find_smems(search, runs.patterns(), {0, own.size()}, least));
  return SmemSearch(search, patterns, own, min_of(least, max_text_size + 1)).run();
}

}  // namespace sufsync::detail
