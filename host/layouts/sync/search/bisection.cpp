#include "host/layouts/sync/search/bisection.hpp"

#include <bit>

#include "host/layouts/sync/text_reader.hpp"

namespace sufsync::detail {
namespace {

/// A search looks for any match. Once it has one, it forks to find the two ends.
enum class Goal { any, begin, end };

struct Task {
  const Sought* pattern;
  Goal goal;
  Signposts::Span span;
  u64 shared = 0;  // symbols, with the suffix in the middle
  int sign = 0;    // of that suffix against the pattern

  [[nodiscard]] u64 middle() const { return span.low + (span.high - span.low) / 2; }
};

/// Compares each task's suffix with its pattern. What the suffixes on both sides share with the
/// pattern is skipped (Manber and Myers).
void compare(const SyncStructure& index, const Codes& codes, const Routines& routines,
             std::span<Task> tasks) {
  std::vector<u64> positions(tasks.size());
  std::ranges::transform(tasks, positions.begin(), &Task::middle);
  index.answer(routines, Query::sa, {}, positions, positions.data());
  TextReader reader(index, routines);
  for (u64 i = 0; i < tasks.size(); ++i) {
    Task& task = tasks[i];
    task.shared = min_of(task.span.low_shared, task.span.high_shared);
    task.sign = task.shared < task.pattern->codes.size() ? -1 : 0;  // as it stays if the text ends
    if (task.sign != 0) reader.add(i, positions[i] + task.shared);
  }
  reader.read([&](u64 i, u64 rank) {
    Task& task = tasks[i];
    const u64 code = task.pattern->codes[task.shared];
    if (rank - codes.first_rank(code) >= codes.first_rank(code + 1) - codes.first_rank(code)) {
      task.sign = rank < codes.first_rank(code) ? -1 : 1;
      return false;
    }
    if (++task.shared == task.pattern->codes.size()) task.sign = 0;
    return task.sign != 0;
  });
}

/// The ranks around this one that are in its group, as far as a few words of marks tell. Their
/// suffixes share at least 2 * tau symbols.
Interval group_around(const Marks& ends, u64 rank) {
  constexpr u64 reach = 4;
  const u64 own = rank / Marks::per_word;
  const auto marks = [&](u64 word) { return ends.marks_of(min_of(word, ends.words.size / 8)); };
  u64 first = own;
  u64 before = marks(own) & low_mask(rank % Marks::per_word);
  while (before == 0 && first != 0 && own - first < reach) before = marks(--first);
  u64 last = own;
  u64 after = marks(own) & ~low_mask(rank % Marks::per_word);
  while (after == 0 && last - own < reach) after = marks(++last);
  return {first * Marks::per_word + width_of(before),
          last * Marks::per_word +
              (after == 0 ? Marks::per_word : static_cast<u64>(std::countr_zero(after)) + 1)};
}

}  // namespace

void Bisection::find(const Routines& routines, std::span<const Sought> patterns) const {
  std::vector<Task> tasks;
  std::vector<Task> next;
  const auto go_on = [&](const Task& task) {
    if (task.span.low < task.span.high) return next.push_back(task);
    if (task.goal == Goal::begin) task.pattern->ranks->begin = task.span.low;
    if (task.goal == Goal::end) task.pattern->ranks->end = task.span.low;
  };
  const std::vector<Signposts::Span> spans = signposts_.spans_of(patterns);
  for (u64 i = 0; i < patterns.size(); ++i) go_on({&patterns[i], Goal::any, spans[i]});
  while (!next.empty()) {
    tasks.swap(next);
    next.clear();
    compare(index_, codes_, routines, tasks);
    const SyncView& view = index_.view();
    const auto prefetch = [&](u64 i) {
      const u64 middle = tasks[i].middle();
      view.group_ends.fetch<OneLane>(middle - min_of(middle, 2 * Marks::per_word));
      view.group_ends.fetch<OneLane>(middle + 2 * Marks::per_word);
    };
    for_prefetched(0, tasks.size(), prefetch, [&](u64 i) {
      const Task& task = tasks[i];
      const Signposts::Span& span = task.span;
      const bool holds_for_group = task.shared + (task.sign == 0 ? 0 : 1) <= 2 * view.tau;
      const Interval alike = holds_for_group ? group_around(view.group_ends, task.middle())
                                             : Interval{task.middle(), task.middle() + 1};
      const Signposts::Span below{span.low, std::max(span.low, alike.begin), span.low_shared,
                                  task.shared};
      const Signposts::Span above{min_of(span.high, alike.end), span.high, task.shared,
                                  span.high_shared};
      if (task.sign != 0) return go_on({task.pattern, task.goal, task.sign < 0 ? above : below});
      if (task.goal != Goal::end) go_on({task.pattern, Goal::begin, below});
      if (task.goal != Goal::begin) go_on({task.pattern, Goal::end, above});
    });
  }
}

}  // namespace sufsync::detail
