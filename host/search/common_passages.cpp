#include "host/search/common_passages.hpp"

#include "host/access/text.hpp"

namespace sufsync::detail {

/// The first window of a run, as it gallops to the right and then to the left.
struct CommonPassages::Growing {
  enum class Stage { window, right, left, done };

  CommonRun run;
  Interval window, record;
  Interval passage = window;
  Stage stage = Stage::window;
  u64 room = 0;  // the most that it may still grow on this side
  u64 step = 0, stride = 1;
  bool has_failed = false;

  [[nodiscard]] Interval probe() const {
    return stage == Stage::left ? Interval{passage.begin - step, window.end}
                                : Interval{window.begin, passage.end + step};
  }

  void answer(bool agrees) {
    if (stage == Stage::window) {
      if (!agrees) passage = {};
      // The rest of the run is mostly the rest of the passage.
      return agrees ? start(Stage::right, record.end - passage.end, run.starts.size() - 1)
                    : void(stage = Stage::done);
    }
    if (agrees) stage == Stage::right ? passage.end += step : passage.begin -= step;
    room = agrees ? room - step : step - 1;
    has_failed = has_failed || !agrees;
    go_on(0);
  }

 private:
  void start(Stage side, u64 most, u64 guess) {
    std::tie(stage, room, stride, has_failed) = std::tuple(side, most, 1, false);
    go_on(guess);
  }

  void go_on(u64 guess) {
    if (room == 0)
      return stage == Stage::right ? start(Stage::left, passage.begin - record.begin, 0)
                                   : void(stage = Stage::done);
    step = min_of(guess != 0 ? guess : std::exchange(stride, min_of(4 * stride, max_text_size)),
                  has_failed ? ceil_div(room, 2) : room);
  }
};

void CommonPassages::skip_known(CommonRun& run) const {
  while (run.starts.begin < run.starts.end) {
    auto found = known_.upper_bound({run.count, run.starts.begin});
    if (found == known_.begin() || (--found)->first.first != run.count ||
        found->second < run.starts.begin + length_)
      return;
    run.starts.begin = min_of(found->second + 1 - length_, run.starts.end);
  }
}

void CommonPassages::extend(std::span<Growing> all) const {
  const bool hides_n = index_.content() == Content::sequences && index_.has_strands();
  std::vector<Growing*> open;
  for (Growing& one : all) open.push_back(&one);
  while (!open.empty()) {
    std::vector<Interval> probes(open.size());
    std::ranges::transform(open, probes.begin(), &Growing::probe);
    for_texts(index_, how_, probes, [&](u64 first, const Patterns& patterns) {
      std::vector<u64> counts(patterns.size());
      index_.count(patterns, counts, how_);
      for (u64 i = 0; i < counts.size(); ++i) {
        Growing& one = *open[first + i];
        one.answer(counts[i] == one.run.count &&
                   !(hides_n && std::ranges::count(patterns[i], u32{'N'}) != 0));
      }
    });
    std::erase_if(open, [](const Growing* one) { return one->stage == Growing::Stage::done; });
  }
}

void CommonPassages::keep(std::span<const Growing> all) {
  std::vector<Interval> stretches;
  std::vector<u64> counts;
  for (const Growing& one : all) {
    if (one.passage.size() == 0 ||
        !known_.emplace(std::pair(one.run.count, one.passage.begin), one.passage.end).second)
      continue;
    if (best_.size() == top_ && std::pair(one.run.count, one.passage.size()) <
                                    std::pair(best_.back().count, u64{best_.back().symbols.size()}))
      continue;
    stretches.push_back(one.passage);
    counts.push_back(one.run.count);
  }
  const auto is_better = [](const CommonPassage& a, const CommonPassage& b) {
    const auto key = [](const CommonPassage& one) {
      return std::pair(one.count, one.symbols.size());
    };
    return key(a) != key(b) ? key(a) > key(b) : a.symbols < b.symbols;
  };
  for_texts(index_, how_, stretches, [&](u64 first, const Patterns& patterns) {
    const auto before = std::ssize(best_);
    for (u64 i = 0; i < patterns.size(); ++i)
      best_.push_back({counts[first + i],
                       {patterns[i].begin(), patterns[i].end()},
                       stretches[first + i].begin});
    std::sort(best_.begin() + before, best_.end(), is_better);
    std::inplace_merge(best_.begin(), best_.begin() + before, best_.end(), is_better);
    const auto is_same = [](const CommonPassage& a, const CommonPassage& b) {
      return a.symbols == b.symbols;
    };
    best_.erase(std::unique(best_.begin(), best_.end(), is_same), best_.end());
    best_.resize(min_of(best_.size(), top_));
  });
}

bool CommonPassages::add(std::vector<CommonRun> runs) {
  // A long passage may hold many runs. If they are taken in no order, and few at first, one of them
  // soon finds it for all.
  const auto key = [](const CommonRun& run) {
    return std::pair(run.count, run.starts.begin * 0x9e3779b97f4a7c15);
  };
  std::ranges::make_heap(runs, {}, key);
  const u64 rarest = runs.empty() ? 0 : std::ranges::min(runs, {}, &CommonRun::count).count;
  for (u64 together = 1; !runs.empty() && runs.front().count >= least_count();
       together = min_of(2 * together, 1024)) {
    std::vector<Growing> batch;
    while (batch.size() < together && !runs.empty() && runs.front().count >= least_count()) {
      std::ranges::pop_heap(runs, {}, key);
      CommonRun run = runs.back();
      runs.pop_back();
      skip_known(run);
      if (run.starts.size() == 0) continue;
      const Interval record = index_.record(index_.record_at(run.starts.begin)).positions;
      const Interval window{run.starts.begin, run.starts.begin + length_};
      if (window.end <= record.end) batch.push_back({run, window, record});
    }
    extend(batch);
    keep(batch);
    for (Growing& one : batch) {
      ++one.run.starts.begin;
      skip_known(one.run);
      if (one.run.starts.size() == 0) continue;
      runs.push_back(one.run);
      std::ranges::push_heap(runs, {}, key);
    }
  }
  return rarest >= least_count();
}

}  // namespace sufsync::detail
