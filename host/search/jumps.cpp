#include "host/search/jumps.hpp"

#include "host/access/stored_text.hpp"
#include "host/base/fast_paths.hpp"

namespace sufsync::detail {
namespace {

class JumpingSearch {
 public:
  JumpingSearch(const Structure& structure, const Steps& steps, const Routines& routines,
                std::span<PatternSearch> patterns, std::span<BackwardTask> tasks)
      : structure_(structure),
        steps_(steps),
        routines_(routines),
        patterns_(patterns),
        tasks_(tasks),
        least_jump_(structure.steps_a_jump()),
        states_(tasks.size()) {}

  void run(const JumpRule& rule) {
    stepping_.reserve(tasks_.size());
    for (u64 i = 0; i < tasks_.size(); ++i) {
      if (tasks_[i].left == 0) continue;
      states_[i].wait = rule.lead - min_of(rule.lead, patterns_[i].codes.size() - tasks_[i].left);
      stepping_.push_back(i);
    }
    while (!stepping_.empty()) {
      step(rule);
      if (!jumping_.empty()) jump();
    }
  }

 private:
  static constexpr u64 least_compared = 1024;

  struct State {
    u64 wait = 0;   // steps before its next jump
    u64 pause = 1;  // The steps to take after a jump. It grows while jumps are short.
    /// How far two rows are compared. It grows while both agree so far. In a periodic run one row
    /// agrees to the end, and the other stops each jump after one period.
    u64 most = least_compared;
  };

  [[nodiscard]] bool has_one_row(u64 i) const { return tasks_[i].end - tasks_[i].begin == 1; }

  void step(const JumpRule& rule) {
    parts_.resize(stepping_.size());
    for (u64 k = 0; k < parts_.size(); ++k) {
      const BackwardTask& task = tasks_[stepping_[k]];
      const u64 wait = states_[stepping_[k]].wait;
      const u64 count = task.left < wait + least_jump_ ? task.left : wait;
      parts_[k] = {task.codes + (task.left - count), count, task.begin, task.end};
    }
    steps_(routines_, parts_);
    u64 kept = 0;
    for (u64 k = 0; k < parts_.size(); ++k) {
      const u64 i = stepping_[k];
      const BackwardTask& part = parts_[k];
      BackwardTask& task = tasks_[i];
      task = {task.codes, static_cast<u64>(part.codes - task.codes) + part.left, part.begin,
              part.end};
      if (part.left != 0 || task.left == 0) continue;
      if (task.end - task.begin > rule.usual_rows &&
          patterns_[i].codes.size() - task.left < 4 * rule.lead) {
        states_[i].wait = rule.lead;
        stepping_[kept++] = i;
      } else {
        jumping_.push_back(i);
      }
    }
    stepping_.resize(kept);
  }

  /// Compares each pattern with the text before the first and the last of its rows.
  void compare_ends() {
    queries_.clear();
    for (const u64 i : jumping_) {
      queries_.push_back(tasks_[i].begin);
      if (!has_one_row(i)) queries_.push_back(tasks_[i].end - 1);
    }
    structure_.answer(routines_, Query::sa, {}, queries_, queries_.data());
    comparisons_.resize(queries_.size());
    for (u64 k = 0; const u64 i : jumping_) {
      const BackwardTask& task = tasks_[i];
      const u64 most = has_one_row(i) ? task.left : min_of(task.left, states_[i].most);
      for (const u64 stop = k + (has_one_row(i) ? 1 : 2); k < stop; ++k)
        comparisons_[k] = {task.codes + task.left, queries_[k], most};
    }
    compare_with_text(structure_, routines_, comparisons_);
  }

  /// Whether a search that has ended at a jump needs its rows.
  [[nodiscard]] bool wants_rows(u64 i) const {
    const Want want = patterns_[i].want;
    if (want == Want::longest || want == Want::length) return want == Want::longest;
    return tasks_[i].left == 0 && (want == Want::ranks || !has_one_row(i));
  }

  void jump() {
    note_use(FastPath::jumps);
    compare_ends();
    queries_.clear();
    u64 landing = 0;  // Those tasks gather at the front of jumping_.
    for (const Comparison* next = comparisons_.data(); const u64 i : jumping_) {
      const Comparison& first = *next++;
      const Comparison& last = has_one_row(i) ? first : *next++;
      const u64 length = min_of(first.same, last.same);
      State& state = states_[i];
      const u64 pause = length < least_jump_ ? std::max(2 * state.pause, least_jump_ / 2) : 1;
      state = {pause, pause, length == state.most ? 16 * length : least_compared};
      tasks_[i].left -= length;
      // If the only row differs from the pattern, the search ends.
      const bool goes_on = tasks_[i].left != 0 && !has_one_row(i);
      if (goes_on) stepping_.push_back(i);
      if (length == 0 || !(goes_on || wants_rows(i))) continue;
      jumping_[landing++] = i;
      queries_.push_back(first.position - length);
      if (!has_one_row(i)) queries_.push_back(last.position - length);
    }
    structure_.answer(routines_, Query::isa, {}, queries_, queries_.data());
    const u64 last_row = structure_.size() - 1;
    for (const u64* next = queries_.data(); const u64 i : std::span(jumping_).first(landing)) {
      const u64 first = min_of(*next++, last_row);
      tasks_[i].end = (has_one_row(i) ? first : std::clamp(*next++, first, last_row)) + 1;
      tasks_[i].begin = first;
    }
    jumping_.clear();
  }

  const Structure& structure_;
  const Steps& steps_;
  const Routines& routines_;
  std::span<PatternSearch> patterns_;
  std::span<BackwardTask> tasks_;
  u64 least_jump_;
  std::vector<State> states_;
  std::vector<u64> stepping_, jumping_, queries_;
  std::vector<BackwardTask> parts_;
  std::vector<Comparison> comparisons_;
};

}  // namespace

JumpRule::JumpRule(const Structure& structure, const Codes& codes) {
  if (!structure.has_text() || !structure.arrays.sa || !structure.arrays.isa) return;
  // The BWT runs are about as many as the symbols of the text without its copies.
  const RunLengthBwt* bwt = structure.stored_bwt();
  const u64 distinct = std::max<u64>(1, bwt != nullptr ? bwt->runs : structure.size());
  lead = 2 + static_cast<u64>(1.25 * static_cast<double>(width_of(distinct)) /
                              std::max(0.5, codes.entropy()));
  usual_rows = 3 * structure.size() / distinct;
}

void search_by_jumps(const Structure& structure, const Steps& steps, const Routines& routines,
                     const JumpRule& rule, std::span<PatternSearch> patterns,
                     std::span<BackwardTask> tasks) {
  JumpingSearch(structure, steps, routines, patterns, tasks).run(rule);
}

}  // namespace sufsync::detail
