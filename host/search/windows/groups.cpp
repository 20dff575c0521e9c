#include "host/search/windows/groups.hpp"

#include "host/base/fast_paths.hpp"
#include "host/search/coded_patterns.hpp"
#include "host/search/smems.hpp"
#include "host/search/windows/holder_reader.hpp"
#include "host/sort/sorter.hpp"

namespace sufsync::detail {
namespace {

class GroupSearch {
 public:
  GroupSearch(const Search& search, const Patterns& patterns, const WindowNeeds& needs)
      : search_(search),
        patterns_(patterns),
        needs_(needs),
        // The count of a palindrome is halved at the end.
        enough_(min_of(needs.enough, npos / 2) * search.strands),
        // What all windows of a group hold is too long to occur by chance.
        largest_(needs.length + 1 - min_of(needs.length, search.length_by_chance())) {
    if (needs.by && needs.enough == 0 && !search.has_spellings()) {
      reader_.emplace(search, search.index.holders(*needs.by));
      holders_ = search.index.holders(*needs.by).count();
    }
  }

  std::vector<WindowGroup> run() && {
    start_from_smems();
    const CodedPatterns coded(search_, patterns_, {0, patterns_.size()});
    constexpr u64 most_together = 512;
    while (!waiting_.empty()) {
      const auto last = std::span(waiting_).last(min_of(waiting_.size(), most_together));
      open_.assign(last.begin(), last.end());
      waiting_.resize(waiting_.size() - open_.size());
      tighten(coded, Bound::upper);
      tighten(coded, Bound::lower);
      for (const WindowGroup& group : open_)
        cut(group, group.starts.size() <= 4 ? 1 : ceil_div(group.starts.size(), 2));
    }
    return in_order();
  }

 private:
  enum class Bound { lower, upper };

  void start_from_smems() {
    for (const Mem& mem : find_smems(search_, patterns_, {0, patterns_.size()}, needs_.length)) {
      const bool follows = !open_.empty() && open_.back().pattern == mem.pattern;
      open_.push_back({mem.pattern,
                       {std::max(mem.begin, follows ? open_.back().starts.end : 0),
                        mem.end + 1 - needs_.length},
                       {mem.forward, mem.reverse},
                       {npos, search_.strands == 2 ? npos : 0}});
      grown_.push_back(open_.size() - 1);
    }
    close_finished();
    for (const WindowGroup& group : open_)
      cut(group, ceil_div(group.starts.size(), ceil_div(group.starts.size(), largest_)));
  }

  void cut(WindowGroup group, u64 size) {
    for (const u64 end = group.starts.end; group.starts.begin < end; group.starts.begin += size) {
      group.starts.end = min_of(end, group.starts.begin + size);
      waiting_.push_back(group);
    }
  }

  /// Searches for one bound of each open group, on the strands where its bounds differ. For a
  /// single window both bounds are that window.
  void tighten(const CodedPatterns& coded, Bound bound) {
    sought_.clear();
    lists_.clear();
    for (u64 i = 0; i < open_.size(); ++i) {
      WindowGroup& group = open_[i];
      const u64 first = group.starts.begin, last = group.starts.end - 1;
      const Interval string = bound == Bound::lower ? Interval{first, last + needs_.length}
                                                    : Interval{last, first + needs_.length};
      const bool wants_ranks = needs_.by && (bound == Bound::lower || first == last);
      for (u64 strand = 0; strand < search_.strands; ++strand) {
        if (group.least[strand].size() >= group.most[strand]) continue;
        const u64 list = group.pattern * search_.strands + strand;
        const std::span<const u32> all = coded[list];
        const auto codes = all.subspan(
            coded.is_backward(list) ? all.size() - string.end : string.begin, string.size());
        if (coded.next_unknown(codes) == codes.size()) {
          sought_.push_back({codes, wants_ranks ? Want::ranks : Want::count});
          lists_.push_back(2 * i + strand);
        } else if (bound == Bound::upper) {
          group.most[strand] = 0;
        }
      }
    }
    search_.find_whole(sought_);
    for (u64 k = 0; k < sought_.size(); ++k) {
      const u64 i = lists_[k] / 2, strand = lists_[k] % 2;
      WindowGroup& group = open_[i];
      const Interval ranks = sought_[k].ranks;
      if (bound == Bound::upper) group.most[strand] = ranks.size();
      if ((bound == Bound::upper && group.starts.size() != 1) ||
          ranks.size() <= group.least[strand].size())
        continue;
      group.least[strand] = ranks;
      if (grown_.empty() || grown_.back() != i) grown_.push_back(i);
    }
    close_finished();
  }

  [[nodiscard]] static bool is_exact(const WindowGroup& group) {
    return group.least[0].size() >= group.most[0] && group.least[1].size() >= group.most[1];
  }

  /// Where only holders matter, a lower bound that is in all of them needs no upper one.
  void look_for_every_holder() {
    std::erase_if(grown_, [&](u64 i) { return open_[i].count() < holders_ || is_exact(open_[i]); });
    for (const u64 i : grown_) {
      for (const Interval ranks : open_[i].least) reader_->add(ranks);
      reader_->end_string();
    }
    reader_->read([&](u64 k, std::span<const u64> holders) {
      open_[grown_[k]].is_in_every_holder = holders.size() == holders_;
      if (holders.size() == holders_) note_use(FastPath::windows_in_every_holder);
      return true;
    });
  }

  void close_finished() {
    if (reader_) look_for_every_holder();
    grown_.clear();
    std::erase_if(open_, [&](const WindowGroup& group) {
      if (!is_exact(group) && !group.is_in_every_holder &&
          (enough_ == 0 || group.count() < enough_))
        return false;
      if (group.starts.size() > 1 && is_exact(group)) note_use(FastPath::windows_in_groups);
      if (group.count() != 0) closed_.push_back(group);
      return true;
    });
  }

  [[nodiscard]] bool is_palindrome(u64 pattern, u64 start) const {
    const std::span<const u32> window = patterns_[pattern].subspan(start, needs_.length);
    const bool is_sequence = search_.index.view.origin.is_sequence;
    for (u64 left = 0, right = window.size(); left < right; ++left) {
      // Twice the complement makes a T of a U.
      const u64 own = complement(complement(window[left])), other = complement(window[--right]);
      if (is_sequence ? upper_cased(own) != upper_cased(other) : own != other) return false;
    }
    return true;
  }

  /// Joins the neighbours that have the same occurrences, as far as those matter.
  void append(const WindowGroup& group, std::vector<WindowGroup>& all) const {
    if (group.starts.size() == 0) return;
    WindowGroup* const last = all.empty() ? nullptr : &all.back();
    if (last != nullptr && last->pattern == group.pattern &&
        last->starts.end == group.starts.begin &&
        (!needs_.by ? last->count() == group.count()
                    : (last->least == group.least && !search_.has_spellings()) ||
                          (last->is_in_every_holder && group.is_in_every_holder))) {
      last->starts.end = group.starts.end;
    } else {
      all.push_back(group);
    }
  }

  [[nodiscard]] std::vector<WindowGroup> in_order() const {
    std::vector<Keyed> order(2 * closed_.size());
    for (u64 i = 0; i < closed_.size(); ++i) {
      const auto before = patterns_[closed_[i].pattern].data() - patterns_[0].data();
      order[i] = {static_cast<u64>(before) + closed_[i].starts.begin, i};
    }
    Sorter(search_.routines).sort({order.data(), closed_.size()}, order.data() + closed_.size());
    std::vector<WindowGroup> all;
    for (const Keyed item : std::span(order).first(closed_.size())) {
      WindowGroup rest = closed_[item.value];
      const bool may_have_palindromes =
          needs_.enough != 0 && is_exact(rest) && rest.least[0].size() == rest.least[1].size();
      for (u64 at = rest.starts.begin; may_have_palindromes && at < rest.starts.end; ++at) {
        if (!is_palindrome(rest.pattern, at)) continue;
        append({rest.pattern, {rest.starts.begin, at}, rest.least}, all);
        append({rest.pattern, {at, at + 1}, {rest.least[0], Interval{}}}, all);
        rest.starts.begin = at + 1;
      }
      append(rest, all);
    }
    return all;
  }

  const Search& search_;
  const Patterns& patterns_;
  const WindowNeeds& needs_;
  u64 enough_, largest_;
  std::optional<HolderReader> reader_;
  u64 holders_ = 0;
  std::vector<WindowGroup> waiting_, open_, closed_;
  std::vector<u64> grown_;  // the open groups whose lower bound has just grown
  std::vector<PatternSearch> sought_;
  std::vector<u64> lists_;  // of each of those: twice its group, and its strand
};

}  // namespace

std::vector<WindowGroup> find_window_groups(const Search& search, const Patterns& patterns,
                                            const WindowNeeds& needs) {
  return GroupSearch(search, patterns, needs).run();
}

}  // namespace sufsync::detail
