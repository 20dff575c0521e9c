#include "host/search/bisection.hpp"

namespace sufsync::detail {
namespace {

/// A search looks for any match. Once it has one, it forks to find the two ends.
enum class Goal : u8 { any, begin, end };

/// A pattern's ranks are mostly one piece, or a few. So this many probes try the nearest end of a
/// piece, before the search goes on by halving.
constexpr u8 near_probes = 3;

struct Task {
  PatternSearch* pattern;
  SuffixSamples::Span span;
  Goal goal;
  u8 probes = 0;
  int sign = 0;    // of the probed suffix against the pattern
  u64 shared = 0;  // symbols, with that suffix
  u64 probe = 0;

  /// Returns the rank whose piece decides the next probe.
  [[nodiscard]] u64 aim() const {
    if (goal == Goal::any || probes >= near_probes) return middle();
    return goal == Goal::begin ? span.high - 1 : span.low;
  }

  /// A pattern's ranks nearly always start and end where pieces do, so ranks inside a piece are
  /// tried last.
  void choose_probe(Interval piece) {
    const u64 first = piece.begin;
    const u64 last = piece.end - 1;
    const bool is_near = goal != Goal::any && probes < near_probes;
    // Next to a match, try the adjacent rank if a piece ends there, and otherwise the far end of
    // the piece.
    const bool last_first =
        is_near && (goal == Goal::begin ? piece.end == span.high : piece.begin != span.low);
    const auto is_open = [&](u64 rank) { return rank >= span.low && rank < span.high; };
    probe = middle();
    if (is_open(last_first ? first : last)) probe = last_first ? first : last;
    if (is_open(last_first ? last : first)) probe = last_first ? last : first;
    probes = static_cast<u8>(min_of(probes + 1U, near_probes));
  }

  [[nodiscard]] u64 middle() const { return span.low + (span.high - span.low) / 2; }
};

/// Compares the suffixes of probes with their patterns. It holds scratch memory.
class Comparer {
 public:
  Comparer(const SyncStructure& index, const Codes& codes, const Routines& routines)
      : index_(index), codes_(codes), routines_(routines) {}

  void probe(std::span<Task> tasks) {
    positions_.resize(tasks.size());
    pieces_.resize(tasks.size());
    std::ranges::transform(tasks, positions_.begin(), &Task::aim);
    index_.find_alike(positions_, pieces_.data());
    for (u64 i = 0; i < tasks.size(); ++i) {
      tasks[i].choose_probe(pieces_[i]);
      positions_[i] = tasks[i].probe;
    }
    index_.answer(routines_, Query::sa, {}, positions_, positions_.data());

    open_.clear();
    for (u64 i = 0; i < tasks.size(); ++i) {
      // What the suffixes on both sides share with the pattern is skipped (Manber and Myers).
      tasks[i].shared = min_of(tasks[i].span.low_shared, tasks[i].span.high_shared);
      if (goes_on(tasks[i], positions_[i])) open_.push_back(i);
    }
    // Most comparisons end within a few symbols, and the rest are long.
    for (u64 size = 20; !open_.empty(); size = min_of(4 * size, 256)) compare_next(tasks, size);
  }

 private:
  /// Call this when all symbols so far are equal. It returns whether there are more to compare, and
  /// sets the sign that holds if there are not.
  [[nodiscard]] bool goes_on(Task& task, u64 position) const {
    task.sign = task.shared < task.pattern->codes.size() ? -1 : 0;
    return task.sign != 0 && position < index_.size() && task.shared < index_.size() - position;
  }

  void compare_next(std::span<Task> tasks, u64 size) {
    ranks_.reserve(open_.size() * size);
    ranges_.clear();
    for (const u64 i : open_) {
      const u64 from = positions_[i] + tasks[i].shared;
      const u64 count =
          std::min({size, tasks[i].pattern->codes.size() - tasks[i].shared, index_.size() - from});
      ranges_.push_back({from, count, &ranks_[ranges_.size() * size]});
    }
    index_.read_first_symbols(routines_, ranges_);
    u64 left = 0;
    for (u64 k = 0; k < ranges_.size(); ++k) {
      Task& task = tasks[open_[k]];
      const u32* wanted = task.pattern->codes.data() + task.shared;
      const u64* ranks = ranges_[k].answers;
      u64 same = 0;
      while (same < ranges_[k].count && codes_.starts_with(ranks[same], wanted[same])) ++same;
      task.shared += same;
      if (same < ranges_[k].count) {
        task.sign = ranks[same] < codes_.first_rank(wanted[same]) ? -1 : 1;
      } else if (goes_on(task, positions_[open_[k]])) {
        open_[left++] = open_[k];
      }
    }
    open_.resize(left);
  }

  const SyncStructure& index_;
  const Codes& codes_;
  const Routines& routines_;
  std::vector<u64> positions_;
  std::vector<u64> open_;  // the tasks whose comparisons go on
  std::vector<Interval> pieces_;
  std::vector<Consecutive> ranges_;
  Array<u64> ranks_;
};

}  // namespace

void Bisection::find_forward(const Routines& routines, std::span<PatternSearch> patterns) const {
  std::vector<Task> tasks;
  std::vector<Task> next;
  const auto go_on = [&](const Task& task) {
    if (task.span.low < task.span.high) return next.push_back(task);
    PatternSearch& pattern = *task.pattern;
    if (task.goal == Goal::begin) pattern.ranks.begin = task.span.low;
    if (task.goal == Goal::end) pattern.ranks.end = task.span.low;
    if (task.goal != Goal::any) return;
    pattern.matched =
        min_of(std::max(task.span.low_shared, task.span.high_shared), pattern.codes.size() - 1);
    pattern.ranks = {};
  };
  const std::vector<SuffixSamples::Span> spans = samples_.spans_of(patterns);
  for (u64 i = 0; i < patterns.size(); ++i) go_on({&patterns[i], spans[i], Goal::any});
  Comparer comparer(index_, codes_, routines);
  while (!next.empty()) {
    tasks.swap(next);
    next.clear();
    comparer.probe(tasks);
    for (const Task& task : tasks) {
      const SuffixSamples::Span& span = task.span;
      const SuffixSamples::Span below{span.low, task.probe, span.low_shared, task.shared};
      const SuffixSamples::Span above{task.probe + 1, span.high, task.shared, span.high_shared};
      const u8 probes = task.goal == Goal::any ? 0 : task.probes;
      if (task.sign != 0) {
        go_on({task.pattern, task.sign < 0 ? above : below, task.goal, probes});
        continue;
      }
      task.pattern->matched = task.shared;
      if (task.pattern->want == Want::length) continue;
      if (task.goal != Goal::end) go_on({task.pattern, below, Goal::begin, probes});
      if (task.goal != Goal::begin) go_on({task.pattern, above, Goal::end, probes});
    }
  }
}

/// The longest suffix that occurs is often about as long as the longest prefix. So the lengths that
/// are tried start there, and move by steps that double.
void Bisection::find(const Routines& routines, std::span<PatternSearch> patterns) const {
  find_forward(routines, patterns);
  struct Open {
    PatternSearch* pattern;
    u64 tried, too_long;
  };
  std::vector<Open> open;
  for (PatternSearch& one : patterns) {
    if (one.is_found() || one.want == Want::count || one.want == Want::ranks) continue;
    const u64 prefix = std::exchange(one.matched, 0);
    if (one.codes.size() > 1) open.push_back({&one, std::max<u64>(prefix, 1), one.codes.size()});
  }
  std::vector<PatternSearch> suffixes;
  for (u64 step = 1; !open.empty(); step = min_of(2 * step, max_text_size), suffixes.clear()) {
    for (const Open& one : open)
      suffixes.push_back({one.pattern->codes.last(one.tried), one.pattern->want});
    find_forward(routines, suffixes);
    for (u64 i = 0; i < open.size(); ++i) {
      auto& [pattern, tried, too_long] = open[i];
      if (suffixes[i].is_found()) {
        *pattern = {pattern->codes, pattern->want, tried, suffixes[i].ranks};
        tried += min_of(step, (too_long - tried) / 2);
      } else {
        too_long = tried;
        tried -= min_of(step, (tried - pattern->matched) / 2);
      }
    }
    std::erase_if(open, [](const Open& one) { return one.pattern->matched + 1 >= one.too_long; });
  }
}

void MirroredBisection::find(const Routines& routines, std::span<PatternSearch> patterns) const {
  std::vector<std::vector<u32>> codes;
  std::vector<PatternSearch> sought;
  for (const PatternSearch& one : patterns)
    sought.push_back({codes.emplace_back(one.codes.rbegin(), one.codes.rend()), one.want});
  bisection_->find_forward(routines, sought);
  for (u64 i = 0; i < patterns.size(); ++i)
    patterns[i] = {patterns[i].codes, patterns[i].want, sought[i].matched, sought[i].ranks};
}

}  // namespace sufsync::detail
