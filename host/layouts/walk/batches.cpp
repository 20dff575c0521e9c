// A batch walks in rounds: in each, every query that is still live takes one step of LF. SA starts
// from its rank. ISA first looks up its sample, which gives a row and the steps to take from it.
//
// A large batch is regrouped once, by the rows that it starts from. LF keeps the order of the rows
// that follow one symbol, so a bucket stays in a few narrow ranges for several steps.
#include "host/layouts/walk/batches.hpp"

#include <algorithm>

namespace sufsync::detail {
namespace {

/// Without regrouping, this many queries go through the rounds together.
constexpr u64 small_batch = 4 * walk_tile;
/// Under this many, the rounds cost more than they overlap.
constexpr u64 tiny_batch = 3;

/// Takes queries through the rounds. Each query comes as a *start*: its row shifted up by
/// `step_bits`, plus the number of steps to take.
class Rounds {
 public:
  /// The room is cut in three: the live queries, those of the next round, and wide answers.
  Rounds(const WalkView& view, const WalkRoutines& routines, u64 step_bits, std::span<u64> room)
      : view_(view),
        routines_(routines),
        step_bits_(step_bits),
        third_(room.size() / 3),
        room_(room.data()) {}

  /// Lanes read and write whole vectors, so each third has some to spare.
  static constexpr u64 room_for(u64 queries) { return 3 * (queries + spare); }

  template <class T>
  void operator()(std::span<const T> starts, T* answers) const {
    // A live query is one word, and its number has the bits that its row and steps leave.
    const u64 row_bits = width_of(view_.last);
    const u64 id_shift = row_bits + step_bits_;
    const u64 most = min_of(third_ - spare, low_mask(63 - id_shift));
    for (u64 at = 0; at < starts.size(); at += most) {
      const std::span<const T> part = starts.subspan(at, min_of(most, starts.size() - at));
      if constexpr (std::is_same_v<T, u64>) {
        run({0, row_bits, id_shift, answers + at}, part);
      } else {
        u64* wide = room_ + 2 * third_;
        run({0, row_bits, id_shift, wide}, part);
        for (u64 i = 0; i < part.size(); ++i) answers[at + i] = static_cast<T>(wide[i]);
      }
    }
  }

 private:
  static constexpr u64 spare = 2 * widest_lanes;

  template <class T>
  void run(WalkRound round, std::span<const T> starts) const {
    u64* live = room_;
    u64* next = room_ + third_;
    const u64 step_bits = step_bits_;
    const u64 row_mask = low_mask(width_of(view_.last));  // No row may reach into the number.
    for (u64 i = 0; i < starts.size(); ++i) {
      const u64 start = starts[i];
      live[i] = round.live(i, start & low_mask(step_bits), start >> step_bits & row_mask);
    }
    std::fill_n(live + starts.size(), widest_lanes, 0);
    for (u64 count = starts.size(); count != 0 && round.number < view_.stride; ++round.number) {
      u64 left = 0;
      for (u64 at = 0; at < count; at += walk_tile)
        left +=
            routines_.round(view_, round, live + at, min_of(walk_tile, count - at), next + left);
      count = left;
      std::swap(live, next);
    }
  }

  const WalkView& view_;
  const WalkRoutines& routines_;
  u64 step_bits_, third_;
  u64* room_;
};

template <class T>
void walk_from(const WalkView& view, const WalkRoutines& routines, Regrouping regrouping,
               u64 step_bits, std::span<const T> starts, T* answers) {
  if (regrouping.buckets == 0) {
    std::array<u64, Rounds::room_for(small_batch)> room;
    return Rounds(view, routines, step_bits, room)(starts, answers);
  }
  std::vector<Array<u64>> rooms(thread_count());
  regroup(regrouping, (view.last + 1) << step_bits, starts, answers, [&](auto task, auto* to) {
    Array<u64>& room = rooms[thread_number()];
    room.reserve(Rounds::room_for(task.size()));
    Rounds(view, routines, step_bits, room.span().first(Rounds::room_for(task.size())))(task, to);
  });
}

}  // namespace

template <class T>
void answer_walk(const WalkView& view, const WalkRoutines& routines, Regrouping regrouping,
                 std::span<const T> queries, T* answers) {
  if (regrouping.check != nullptr && (routines.start != nullptr || queries.size() < tiny_batch))
    // Regrouping will not see the queries themselves, so check them now.
    (*std::exchange(regrouping.check, nullptr))();
  if (queries.size() < tiny_batch) {
    for (const u64 query : queries) *answers++ = static_cast<T>(routines.one(view, query));
  } else if (routines.start == nullptr) {  // SA: a rank is its own start.
    walk_from(view, routines, regrouping, 0, queries, answers);
  } else if constexpr (std::is_same_v<T, u64>) {  // ISA: the starts go where the answers will.
    const u64 step_bits = width_of(view.stride - 1);
    for_chunks(queries.size(), Regrouping::task_size, [&](u64 begin, u64 end) {
      routines.start(view, step_bits, &queries[begin], answers + begin, end - begin);
    });
    walk_from<u64>(view, routines, regrouping, step_bits, {answers, queries.size()}, answers);
  } else {  // A start may need more than 32 bits.
    Array<u64> wide(queries.size());
    convert(queries, wide.data());
    answer_walk<u64>(view, routines, regrouping, wide.span(), wide.data());
    convert(wide.span(), answers);
  }
}

template void answer_walk(const WalkView&, const WalkRoutines&, Regrouping, std::span<const u32>,
                          u32*);
template void answer_walk(const WalkView&, const WalkRoutines&, Regrouping, std::span<const u64>,
                          u64*);

}  // namespace sufsync::detail
