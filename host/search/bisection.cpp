#include <numeric>

#include "host/index/query.hpp"
#include "host/search/find.hpp"

namespace sufsync::detail {
namespace {

/// A search looks for any match. Once it has one, it forks to find the two ends.
enum class Goal { any, begin, end };

struct Task {
  const Sought* pattern;
  Goal goal;
  Signposts::Span span;
  u64 position = 0;  // of the suffix in the middle
  u64 shared = 0;    // with it
  int sign = 0;      // of that suffix against the pattern

  [[nodiscard]] u64 middle() const { return span.low + (span.high - span.low) / 2; }
};

/// Compares each task's suffix with its pattern, one symbol of each at a time. What the suffixes on
/// both sides share with the pattern is skipped (Manber and Myers).
void compare(const IndexData& index, const Codes& codes, const QueryOptions& how,
             std::span<Task> tasks) {
  std::vector<u64> values(tasks.size());
  std::ranges::transform(tasks, values.begin(), &Task::middle);
  answer<u64>(index, Query::sa, values, values, how);
  std::vector<Task*> open(tasks.size());
  for (u64 i = 0; i < tasks.size(); ++i) {
    Task& task = tasks[i];
    task.position = min_of(values[i], index.view.n);
    task.shared = min_of(task.span.low_shared, task.span.high_shared);
    task.sign = 0;
    open[i] = &task;
  }
  while (!open.empty()) {
    u64 count = 0;
    for (Task* task : open) {
      const bool more = task->shared < task->pattern->codes.size();
      if (more && task->position + task->shared >= index.view.n) task->sign = -1;
      values[count] = task->position + task->shared;
      open[count] = task;
      count += more && task->sign == 0 ? 1U : 0U;
    }
    open.resize(count);
    answer<u64>(index, Query::isa, {values.data(), count}, {values.data(), count}, how);
    for (u64 i = 0; i < count; ++i) {
      Task& task = *open[i];
      const u64 code = task.pattern->codes[task.shared];
      task.sign =
          int{values[i] >= codes.first_rank(code + 1)} - int{values[i] < codes.first_rank(code)};
      task.shared += task.sign == 0 ? 1 : 0;
    }
  }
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

Signposts::Signposts(const IndexData& index, const Codes& codes, u64 count)
    : n_(index.view.n),
      step_(ceil_div(n_, std::max<u64>(count, 1))),
      width_(std::max<u64>(1, width_below(codes.count()))),
      length_(63 / width_),
      keys_(count == 0 ? 0 : ceil_div(n_, step_)) {
  for_chunks(keys_.size(), 128, [&](u64 begin, u64 end) {
    std::vector<u64> starts(end - begin);
    for (u64 i = 0; i < starts.size(); ++i) starts[i] = (begin + i) * step_;
    answer<u64>(index, Query::sa, starts, starts, {});
    std::vector<u64> ranks(starts.size());
    for (u64 offset = 0; offset < length_; ++offset) {
      for (u64 i = 0; i < starts.size(); ++i) ranks[i] = min_of(starts[i] + offset, n_ - 1);
      answer<u64>(index, Query::isa, ranks, ranks, {});
      for (u64 i = 0; i < starts.size(); ++i) {
        keys_[begin + i] = keys_[begin + i] << width_ |
                           (starts[i] + offset < n_ ? codes.code_at_rank(ranks[i]) : 0);
      }
    }
  });
}

Signposts::Span Signposts::span_of(std::span<const u32> codes) const {
  const u64 used = min_of(codes.size(), length_);
  const u64 unused_bits = (length_ - used) * width_;
  u64 wanted = 0;
  for (const u32 code : codes.first(used)) wanted = wanted << width_ | code;
  const auto key = [&](u64 i) { return keys_[i] >> unused_bits; };
  const auto shared = [&](u64 i) {
    return used - min_of(used, ceil_div(width_of(key(i) ^ wanted), width_));
  };
  const u64 first = partition_point(keys_.size(), [&](u64 i) { return key(i) < wanted; });
  u64 reach = 1;
  while (first + reach <= keys_.size() && key(first + reach - 1) <= wanted) reach *= 2;
  const u64 last = first + partition_point(min_of(reach, keys_.size() - first),
                                           [&](u64 i) { return key(first + i) <= wanted; });
  return {first == 0 ? 0 : (first - 1) * step_ + 1, last == keys_.size() ? n_ : last * step_,
          first == 0 ? 0 : shared(first - 1), last == keys_.size() ? 0 : shared(last)};
}

void search_by_bisection(const IndexData& index, const Codes& codes, const Signposts& signposts,
                         Backend backend, std::span<const Sought> patterns) {
  std::vector<Task> tasks;
  std::vector<Task> next;
  const auto go_on = [&](const Task& task) {
    if (task.span.low < task.span.high) return next.push_back(task);
    if (task.goal == Goal::begin) task.pattern->ranks->begin = task.span.low;
    if (task.goal == Goal::end) task.pattern->ranks->end = task.span.low;
  };
  for (const Sought& pattern : patterns)
    go_on({&pattern, Goal::any, signposts.span_of(pattern.codes)});
  while (!next.empty()) {
    tasks.swap(next);
    next.clear();
    compare(index, codes, {0, backend}, tasks);
    for (const Task& task : tasks) {
      const Signposts::Span& span = task.span;
      const SyncView& view = index.view.sync;
      const bool holds_for_group = task.shared + (task.sign == 0 ? 0 : 1) <= 2 * view.tau;
      const Interval alike = holds_for_group ? group_around(view.group_ends, task.middle())
                                             : Interval{task.middle(), task.middle() + 1};
      const Signposts::Span below{span.low, std::max(span.low, alike.begin), span.low_shared,
                                  task.shared};
      const Signposts::Span above{min_of(span.high, alike.end), span.high, task.shared,
                                  span.high_shared};
      if (task.sign != 0) {
        go_on({task.pattern, task.goal, task.sign < 0 ? above : below});
        continue;
      }
      if (task.goal != Goal::end) go_on({task.pattern, Goal::begin, below});
      if (task.goal != Goal::begin) go_on({task.pattern, Goal::end, above});
    }
  }
}

}  // namespace sufsync::detail
