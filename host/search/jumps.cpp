#include "host/search/jumps.hpp"

#include "host/access/stored_text.hpp"
#include "host/base/fast_paths.hpp"

namespace sufsync::detail {
namespace {

class JumpingSearch {
 public:
  JumpingSearch(const Structure& structure, const Finder& steps, const Routines& routines,
                std::span<PatternSearch> patterns, std::span<BackwardTask> tasks)
      : structure_(structure),
        steps_(steps),
        routines_(routines),
        patterns_(patterns),
        tasks_(tasks),
        least_jump_(structure.steps_a_jump()),
        states_(tasks.size()) {}

  void run(u64 lead) {
    stepping_.reserve(tasks_.size());
    for (u64 i = 0; i < tasks_.size(); ++i) {
      if (tasks_[i].left == 0) continue;
      states_[i].wait = lead - min_of(lead, patterns_[i].codes.size() - tasks_[i].left);
      stepping_.push_back(i);
    }
    while (!stepping_.empty()) {
      step();
      if (!jumping_.empty()) jump();
    }
    reach();
  }

 private:
  static constexpr u64 least_compared = 1024;

  struct State {
    // The positions of the first and the last of its rows, if they are known.
    u64 first = npos, last = npos;
    u64 wait = 0;   // steps before its next jump
    u64 pause = 1;  // The steps to take after a jump. It grows while jumps are short.
    /// How far two rows are compared. It grows while both agree so far. In a periodic run one row
    /// agrees to the end, and the other stops each jump after one period.
    u64 most = least_compared;
  };

  [[nodiscard]] bool has_one_row(u64 i) const { return tasks_[i].end - tasks_[i].begin == 1; }

  void step() {
    parts_.resize(stepping_.size());
    for (u64 k = 0; k < parts_.size(); ++k) {
      const BackwardTask& task = tasks_[stepping_[k]];
      const u64 wait = states_[stepping_[k]].wait;
      const u64 count = task.left < wait + least_jump_ ? task.left : wait;
      parts_[k] = {task.codes + (task.left - count), count, task.begin, task.end};
    }
    steps_.step(routines_, parts_);
    for (u64 k = 0; k < parts_.size(); ++k) {
      const BackwardTask& part = parts_[k];
      BackwardTask& task = tasks_[stepping_[k]];
      task = {task.codes, static_cast<u64>(part.codes - task.codes) + part.left, part.begin,
              part.end};
      states_[stepping_[k]].first = npos;
      if (part.left == 0 && task.left != 0) jumping_.push_back(stepping_[k]);
    }
    stepping_.clear();
  }

  /// For each task i of the list, compares its pattern with the text at the first and the last of
  /// its rows. comparison_at(i, position) sets up each comparison. Then it calls visit(i, symbols
  /// in common at the first, symbols in common at the last).
  template <class Prepare, class Visit>
  void compare_ends(std::span<const u64> list, Direction direction, const Prepare& comparison_at,
                    const Visit& visit) {
    queries_.clear();
    for (const u64 i : list) {
      if (states_[i].first != npos) continue;
      queries_.push_back(tasks_[i].begin);
      if (!has_one_row(i)) queries_.push_back(tasks_[i].end - 1);
    }
    structure_.answer(routines_, Query::sa, {}, queries_, queries_.data());
    comparisons_.clear();
    for (const u64* next = queries_.data(); const u64 i : list) {
      State& state = states_[i];
      if (state.first == npos) {
        state.first = min_of(*next++, structure_.size());
        state.last = has_one_row(i) ? state.first : min_of(*next++, structure_.size());
      }
      comparisons_.push_back(comparison_at(i, state.first));
      if (!has_one_row(i)) comparisons_.push_back(comparison_at(i, state.last));
    }
    compare_with_text(structure_, direction, comparisons_);
    for (const Comparison* next = comparisons_.data(); const u64 i : list) {
      const u64 first = next++->same;
      visit(i, first, has_one_row(i) ? first : next++->same);
    }
  }

  void jump() {
    note_use(FastPath::jumps);
    landing_.clear();
    const auto comparison_at = [&](u64 i, u64 position) {
      return Comparison{tasks_[i].codes + tasks_[i].left, position,
                        has_one_row(i) ? tasks_[i].left : min_of(tasks_[i].left, states_[i].most)};
    };
    compare_ends(jumping_, Direction::backward, comparison_at, [&](u64 i, u64 first, u64 last) {
      const u64 length = min_of(first, last);
      State& state = states_[i];
      state.pause = length < least_jump_ ? std::max(2 * state.pause, least_jump_ / 2) : 1;
      state = {state.first - length, state.last - length, state.pause, state.pause,
               length == state.most ? 16 * length : least_compared};
      tasks_[i].left -= length;
      // If the only row differs from the pattern, the search ends.
      const bool goes_on = tasks_[i].left != 0 && !has_one_row(i);
      if (goes_on) stepping_.push_back(i);
      if (length != 0 && (goes_on || (tasks_[i].left == 0 && patterns_[i].wants_ranks)))
        landing_.push_back(i);
    });
    jumping_.clear();
    land();
  }

  /// Finds the rows after a jump.
  void land() {
    queries_.clear();
    for (const u64 i : landing_) {
      queries_.push_back(states_[i].first);
      if (!has_one_row(i)) queries_.push_back(states_[i].last);
    }
    structure_.answer(routines_, Query::isa, {}, queries_, queries_.data());
    for (const u64* next = queries_.data(); const u64 i : landing_) {
      const u64 first = min_of(*next++, structure_.size() - 1);
      tasks_[i].end =
          (has_one_row(i) ? first : std::clamp(*next++, first, structure_.size() - 1)) + 1;
      tasks_[i].begin = first;
    }
  }

  void reach() {
    for (u64 i = 0; i < tasks_.size(); ++i) {
      const BackwardTask& task = tasks_[i];
      if (patterns_[i].room != 0 && task.codes != nullptr && task.left == 0 &&
          task.begin < task.end)
        jumping_.push_back(i);
    }
    if (jumping_.empty()) return;
    const auto comparison_at = [&](u64 i, u64 position) {
      const std::span<const u32> codes = patterns_[i].codes;
      return Comparison{codes.data() + codes.size(), position + codes.size(), patterns_[i].room};
    };
    compare_ends(jumping_, Direction::forward, comparison_at, [&](u64 i, u64 first, u64 last) {
      patterns_[i].reach = std::max(first, last);
      patterns_[i].all_reach = first == last;
    });
  }

  const Structure& structure_;
  const Finder& steps_;
  const Routines& routines_;
  std::span<PatternSearch> patterns_;
  std::span<BackwardTask> tasks_;
  u64 least_jump_;
  std::vector<State> states_;
  std::vector<u64> stepping_, jumping_, landing_, queries_;
  std::vector<BackwardTask> parts_;
  std::vector<Comparison> comparisons_;
};

}  // namespace

void search_by_jumps(const Structure& structure, const Finder& steps, const Routines& routines,
                     u64 lead, std::span<PatternSearch> patterns, std::span<BackwardTask> tasks) {
  JumpingSearch(structure, steps, routines, patterns, tasks).run(lead);
}

}  // namespace sufsync::detail
