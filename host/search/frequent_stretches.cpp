// Call a string *frequent* if it occurs often enough. Every part of a frequent string is frequent,
// so the end of a stretch is found by galloping. And a short string that is not frequent rules out
// every start whose stretch would hold it, so the search skips.
//
// While it gallops, it counts only the newest symbols and a few before them. That can overrate a
// stretch, so the whole is counted at the end.
//
// The sequence is cut into *lanes*. Each asks for one count at a time, and a batch has one of each.
#include "host/search/frequent_stretches.hpp"

#include "host/base/parallel.hpp"

namespace sufsync::detail {
namespace {

/// Finds the stretches that start in one range. Its first may go on to the left.
class Lane {
 public:
  Lane(const StretchSearch& search, Interval starts, u64 limit)
      : search_(&search), starts_(starts), limit_(limit) {
    look_back(starts.begin + search.least, 0);
  }

  void take_over(const Lane& next) { starts_.end = next.starts_.end; }
  [[nodiscard]] bool is_done() const { return starts_.begin >= starts_.end; }

  [[nodiscard]] Interval probe() const {
    return goes_right_ ? Interval{starts_.begin + skipped(), starts_.begin + tried_}
                       : Interval{end_ - tried_, end_};
  }

  void answer(u64 count, std::vector<CountedStretch>& found) {
    const bool is_frequent = count >= search_->often;
    if (is_frequent && skipped() == 0) std::tie(sure_, count_) = std::pair(tried_, count);
    (is_frequent ? good_ : bad_) = tried_;
    goes_right_ ? step_right(found) : step_left();
  }

 private:
  /// How many symbols of the stretch a probe leaves out.
  [[nodiscard]] u64 skipped() const {
    return is_hasty_ ? good_ - min_of(good_, 2 * search_->chance) : 0;
  }

  /// Seeks the longest frequent string that ends here, and starts at the lane's next start or
  /// later. `bad` is a length that is known not to be frequent, or 0.
  void look_back(u64 end, u64 bad) {
    goes_right_ = is_hasty_ = false;
    end_ = end;
    good_ = 0;
    bad_ = bad;
    tried_ = min_of(search_->chance, search_->least);
  }

  void step_left() {
    const u64 least = search_->least, whole = end_ - starts_.begin;
    if (good_ == whole || (good_ >= least && good_ + 1 == bad_)) {
      starts_.begin = end_ - good_;
      goes_right_ = is_hasty_ = true;
      bad_ = 0;
      return try_right();
    }
    if (bad_ != 0 && bad_ <= least && (good_ == 0 || bad_ <= good_ + 3)) {
      // The exact length would only let it skip a little further.
      starts_.begin = end_ + 1 - bad_;
      return look_back(starts_.begin + least, 0);
    }
    const u64 further = good_ < least ? least : 2 * good_;
    tried_ = bad_ == 0 || further < bad_ ? min_of(further, whole) : (good_ + bad_) / 2;
  }

  /// It always asks at least once, so that only an answer ends a stretch.
  void try_right() {
    tried_ = min_of(bad_ == 0 ? good_ + good_ / 2 + search_->chance : (good_ + bad_) / 2,
                    limit_ - starts_.begin);
  }

  void step_right(std::vector<CountedStretch>& found) {
    const u64 end = starts_.begin + good_;
    if (good_ + 1 < bad_ || (bad_ == 0 && end != limit_)) return try_right();
    if (sure_ != good_) {
      is_hasty_ = false;
      tried_ = std::exchange(good_, sure_);
      return;
    }
    found.push_back({{starts_.begin, end}, count_});
    if (end == limit_) {
      starts_.begin = starts_.end;
    } else {  // The next one holds the symbol that stopped this one.
      look_back(end + 1, end + 1 - starts_.begin);
    }
  }

  const StretchSearch* search_;
  Interval starts_;  // that are left
  u64 limit_;        // the end of its segment
  bool goes_right_ = false, is_hasty_ = false;
  u64 end_ = 0;                         // of the strings that it tries, while it goes left
  u64 good_ = 0, bad_ = 0, tried_ = 0;  // lengths
  u64 sure_ = 0, count_ = 0;            // the longest length that was counted whole, and its count
};

}  // namespace

std::vector<CountedStretch> StretchSearch::find(std::span<const u32> symbols,
                                                std::span<const Interval> segments) const {
  const auto counts_of = [&](u64 size, const auto& stretch, Patterns& probes) {
    probes.clear();
    for (u64 i = 0; i < size; ++i) {
      const Interval own = stretch(i);
      probes.add(symbols.subspan(own.begin, own.size()));
    }
    std::vector<u64> counts(size);
    count(probes, counts);
    return counts;
  };

  // A lane that lies inside one stretch would only find its end again, so the lane before takes it
  // over.
  const u64 spacing = std::max<u64>(2048, 4 * least);
  std::vector<Lane> all, lanes;
  std::vector<Interval> spans;  // of each, from the symbol before it; empty for a segment's first
  for (const Interval segment : segments) {
    for (u64 at = segment.begin; at + least <= segment.end; at += spacing) {
      const Interval starts{at, min_of(at + spacing, segment.end + 1 - least)};
      all.emplace_back(*this, starts, segment.end);
      spans.push_back(at == segment.begin ? Interval{} : Interval{at - 1, starts.end - 1 + least});
    }
  }
  {
    Patterns probes;
    const auto counts = counts_of(
        all.size(), [&](u64 i) { return spans[i]; }, probes);
    for (u64 i = 0; i < all.size(); ++i)
      spans[i].size() != 0 && counts[i] >= often ? lanes.back().take_over(all[i])
                                                 : lanes.push_back(all[i]);
  }

  const u64 grain = shares ? std::clamp<u64>(lanes.size() / thread_count(), 64, 1024) : npos / 2;
  std::vector<CountedStretch> found = collect_chunks(lanes.size(), grain, [&](u64 begin, u64 end) {
    std::vector<CountedStretch> some;
    std::vector<Lane> open(lanes.data() + begin, lanes.data() + end);
    for (Patterns probes; !open.empty(); std::erase_if(open, std::mem_fn(&Lane::is_done))) {
      const auto counts = counts_of(
          open.size(), [&](u64 i) { return open[i].probe(); }, probes);
      for (u64 i = 0; i < open.size(); ++i) open[i].answer(counts[i], some);
    }
    std::ranges::sort(some, {}, [](const CountedStretch& one) { return one.symbols.begin; });
    return some;
  });
  u64 kept = 0;
  for (const CountedStretch& stretch : found) {
    if (kept == 0 || stretch.symbols.end > found[kept - 1].symbols.end) found[kept++] = stretch;
  }
  found.resize(kept);
  return found;
}

}  // namespace sufsync::detail
