#include "host/search/edits/by_ranks.hpp"

#include "host/access/arrays.hpp"
#include "host/base/fast_paths.hpp"

namespace sufsync::detail {
namespace {

class RankCheck {
 public:
  RankCheck(EditMatcher& matcher, std::span<const Seed> seeds, Budget& budget,
            std::vector<EditHits>& hits)
      : matcher_(matcher),
        search_(matcher.search),
        codes_(search_.index.codes()),
        seeds_(seeds),
        budget_(budget),
        hits_(hits),
        middle_(matcher.margin + matcher.most),
        size_(matcher.window_size(2 * matcher.most + 1)),
        text_(search_.index, search_.routines) {}

  bool run(std::span<const Candidate> candidates) {
    for (const auto [seed, ranks, lead] : candidates) add_mixed({seed, ranks, middle_ + lead});
    while (!uniform_.empty() || !rows_.empty() || !uneven_.empty() || !mixed_.empty()) {
      if (uniform_.size() + rows_.size() >= together || (uneven_.empty() && mixed_.empty())) {
        check();
      } else {
        uneven_.size() >= together || mixed_.empty() ? step_back() : peel();
      }
      if (budget_.time < 0 || hits_.size() > budget_.items) return false;
    }
    return true;
  }

 private:
  static constexpr u64 together = 256;

  struct Part {
    u64 seed;
    Interval ranks;
    u64 offset;      // where its suffixes start in their windows
    u64 misses = 0;  // how often in a row a split of it has found no copies
  };

  /// The more often splits have failed, the larger the parts that are checked row by row.
  void add_mixed(const Part& part) {
    if (part.ranks.size() == 0) return;
    (part.ranks.size() <= u64{8} << min_of(4 * part.misses, 40) ? rows_ : mixed_).push_back(part);
  }

  void take_batch(std::vector<Part>& from, u64 most) {
    const auto last = std::span(from).last(min_of(from.size(), most));
    batch_.assign(last.begin(), last.end());
    from.resize(from.size() - batch_.size());
  }

  /// Reads the window of the middle suffix of each part of the batch.
  void read_windows() {
    positions_.clear();
    for (const Part& part : batch_) positions_.push_back(part.ranks.begin + part.ranks.size() / 2);
    search_.index.view.structure->answer(search_.routines, Query::sa, {}, positions_,
                                         positions_.data());
    text_.clear();
    for (u64 i = 0; i < batch_.size(); ++i) text_.add(positions_[i] - batch_[i].offset, size_);
    text_.read();
    budget_.spend(batch_.size(),
                  position_cost + static_cast<double>(size_) * matcher_.symbol_cost());
  }

  /// Takes from each mixed part the suffixes that go on as its middle one does. Steps then show
  /// whether they all have the same text before them too.
  void peel() {
    take_batch(mixed_, together);
    read_windows();
    const auto is_whole = [](std::span<const u32> codes) {
      return std::ranges::count(codes, no_code) == 0;
    };
    std::vector<PatternSearch> onward;
    std::vector<u64> numbers;  // of their parts
    for (u64 i = 0; i < batch_.size(); ++i) {
      if (is_whole(text_[i])) {
        onward.push_back({text_[i].subspan(batch_[i].offset)});
        numbers.push_back(i);
      } else {
        rows_.push_back(split(batch_[i], {}));
      }
    }
    search_.finder().find(search_.routines, onward);
    tasks_.clear();
    for (u64 k = 0; k < onward.size(); ++k) {
      Part& part = batch_[numbers[k]];
      part = split(part, onward[k].is_found() ? onward[k].ranks : Interval{});
      tasks_.push_back({text_[numbers[k]].data(), part.offset, part.ranks.begin, part.ranks.end});
    }
    take_steps();
    for (u64 k = 0; k < tasks_.size(); ++k) {
      const Part& part = batch_[numbers[k]];
      const bool is_uniform =
          tasks_[k].left == 0 && tasks_[k].end - tasks_[k].begin == part.ranks.size();
      is_uniform ? uniform_.push_back(part) : add_uneven(part);
    }
    budget_.spend(tasks_.size() * size_, step_cost);
  }

  /// Returns the part's middle suffix with the others of these ranks, and keeps the rest as mixed.
  Part split(const Part& part, Interval ranks) {
    const u64 middle = part.ranks.begin + part.ranks.size() / 2;
    ranks = ranks.size() == 0 ? Interval{middle, middle + 1}
                              : Interval{std::clamp(ranks.begin, part.ranks.begin, middle),
                                         std::clamp(ranks.end, middle + 1, part.ranks.end)};
    const u64 misses = ranks.size() < 4 ? part.misses + 1 : 0;
    add_mixed({part.seed, {part.ranks.begin, ranks.begin}, part.offset, misses});
    add_mixed({part.seed, {ranks.end, part.ranks.end}, part.offset, misses});
    return {part.seed, ranks, part.offset};
  }

  /// The suffixes go on alike, and may have different text before them.
  void add_uneven(const Part& part) {
    if (part.offset == 0) return uniform_.push_back(part);
    constexpr u64 steps_a_row = 8;
    (part.ranks.size() * steps_a_row <= part.offset * codes_.of_symbols().size() ? rows_ : uneven_)
        .push_back(part);
  }

  void take_steps() {
    if (!tasks_.empty()) search_.backward()->steps()(search_.routines, tasks_);
  }

  /// Splits uneven parts by the code before their suffixes.
  void step_back() {
    take_batch(uneven_, together);
    tasks_.clear();
    for (const Part& part : batch_) {
      for (const u32& code : codes_.of_symbols())
        tasks_.push_back({&code, 1, part.ranks.begin, part.ranks.end});
    }
    take_steps();
    budget_.spend(tasks_.size(), step_cost);
    for (u64 i = 0; i < batch_.size(); ++i) {
      const Part& part = batch_[i];
      const auto own =
          std::span(tasks_).subspan(i * codes_.of_symbols().size(), codes_.of_symbols().size());
      u64 total = 0;
      for (const BackwardTask& task : own) total += task.left == 0 ? task.end - task.begin : 0;
      if (total != part.ranks.size()) {  // One starts a record.
        rows_.push_back(part);
        continue;
      }
      for (const BackwardTask& task : own) {
        if (task.left == 0 && task.begin < task.end)
          add_uneven({part.seed, {task.begin, task.end}, part.offset - 1});
      }
    }
  }

  void check() {
    take_batch(uniform_, together);
    while (!rows_.empty() && batch_.size() < 2 * together) {
      Part& part = rows_.back();
      batch_.push_back({part.seed, {part.ranks.begin, part.ranks.begin + 1}, part.offset});
      if (++part.ranks.begin == part.ranks.end) rows_.pop_back();
    }
    read_windows();
    for (u64 i = 0; i < batch_.size(); ++i) {
      const Part& part = batch_[i];
      for (const WindowHit& hit : matcher_.find(text_[i])) {
        if (!is_first_to_find(part.seed, text_[i], matcher_.place_of(hit))) continue;
        if (part.ranks.size() == 1) {
          add_hit(matcher_, text_.begin(i), hit, hits_);
        } else if (hit.is_certain) {
          note_use(FastPath::edits_in_copies);
          hits_.push_back({part.ranks, true, hit.begin - part.offset, hit.length, hit.edits,
                           static_cast<u32>(matcher_.strand)});
        } else {
          for (const u64 position : positions_of(search_.index, part.ranks))
            add_hit(matcher_, position - part.offset, hit, hits_);
        }
      }
    }
  }

  /// Every candidate near a hit's place finds it. The one that reports it is that of the first
  /// seed, and of those the leftmost.
  [[nodiscard]] bool is_first_to_find(u64 seed, std::span<const u32> window, u64 place) const {
    for (u64 other = 0; other <= seed; ++other) {
      const u64 stop = other == seed ? middle_ : place + matcher_.most + 1;
      for (u64 start = place - matcher_.most; start < stop; ++start) {
        if (seeds_[other].ends(window.first(start + seeds_[other].symbols.end))) return false;
      }
    }
    return true;
  }

  EditMatcher& matcher_;
  const Search& search_;
  const Codes& codes_;
  std::span<const Seed> seeds_;
  Budget& budget_;
  std::vector<EditHits>& hits_;
  u64 middle_, size_;  // A window has this size, and its middle place here.
  /// Parts of which nothing is known; whose suffixes go on alike; that have one window; and that
  /// are checked row by row.
  std::vector<Part> mixed_, uneven_, uniform_, rows_;
  std::vector<Part> batch_;
  std::vector<u64> positions_;
  std::vector<BackwardTask> tasks_;
  TextWindows text_;
};

}  // namespace

bool check_by_ranks(EditMatcher& matcher, std::span<const Seed> seeds,
                    std::span<const Candidate> candidates, Budget& budget,
                    std::vector<EditHits>& hits) {
  return RankCheck(matcher, seeds, budget, hits).run(candidates);
}

}  // namespace sufsync::detail
