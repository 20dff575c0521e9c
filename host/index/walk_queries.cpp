#include "host/index/walk_queries.hpp"

#include <array>

#include "host/index/regroup.hpp"

namespace sufsync::detail {
namespace {

/// Without regrouping, this many queries go through the rounds together.
constexpr u64 small_batch = 4 * walk_tile;
/// Under this many, the rounds cost more than they overlap.
constexpr u64 tiny_batch = 3;

template <class T>
void start_queries(const WalkRound& round, std::span<const T> queries, u64 first_id, u64* live) {
  for (u64 i = 0; i < queries.size(); ++i) live[i] = (first_id + i) << round.id_shift | queries[i];
  std::fill_n(live + queries.size(), widest_lanes, 0);
}

template <class T>
void run_in_place(const WalkView& view, const WalkRoutines& routines, WalkRound round,
                  std::span<const T> queries) {
  std::array<std::array<u64, small_batch + 2 * widest_lanes>, 2> buffers;
  start_queries(round, queries, 0, buffers[0].data());
  for (u64 count = queries.size(); count != 0 && round.number < view.stride; ++round.number) {
    const u64* live = buffers[round.number % 2].data();
    u64* next = buffers[1 - round.number % 2].data();
    u64 left = 0;
    for (u64 at = 0; at < count; at += walk_tile) {
      left += routines.round(view, round, live + at, min_of(walk_tile, count - at), next + left);
    }
    count = left;
  }
}

template <class T>
void run_regrouped(const WalkView& view, const WalkRoutines& routines, WalkRound round,
                   u64 bucket_bits, std::span<const T> queries) {
  Regrouper live(queries.size(), round.row_bits, bucket_bits);
  std::array<u64, walk_tile + widest_lanes> tile{};
  for (u64 at = 0; at < queries.size(); at += walk_tile) {
    const u64 count = min_of(walk_tile, queries.size() - at);
    start_queries(round, queries.subspan(at, count), at, tile.data());
    live.add({tile.data(), count});
  }
  for (; live.size() != 0 && round.number < view.stride; ++round.number) {
    live.drain([&](std::span<const u64> page) {
      live.add({tile.data(), routines.round(view, round, page.data(), page.size(), tile.data())});
    });
  }
}

}  // namespace

template <class T>
void answer_walk(const WalkView& view, const WalkRoutines& routines, u64 bucket_bits,
                 std::span<const T> queries, T* answers) {
  if (queries.size() < tiny_batch) {
    for (const u64 query : queries) *answers++ = static_cast<T>(routines.one(view, query));
    return;
  }
  const u64 row_bits = width_of(view.last);
  const u64 id_shift = row_bits + width_of(view.stride - 1);
  const u64 most = bucket_bits == 0 ? small_batch : u64{1} << min_of(32, 64 - id_shift);
  constexpr bool is_wide = std::is_same_v<T, u64>;
  const Array<u64> wide(is_wide ? 0 : min_of(most, queries.size()));
  for (u64 at = 0; at < queries.size(); at += most) {
    const std::span<const T> part = queries.subspan(at, min_of(most, queries.size() - at));
    WalkRound round{0, row_bits, id_shift, wide.data()};
    if constexpr (is_wide) round.answers = answers + at;
    if (bucket_bits == 0) {
      run_in_place(view, routines, round, part);
    } else {
      run_regrouped(view, routines, round, bucket_bits, part);
    }
    for (u64 i = 0; !is_wide && i < part.size(); ++i) answers[at + i] = static_cast<T>(wide[i]);
  }
}

template void answer_walk(const WalkView&, const WalkRoutines&, u64, std::span<const u32>, u32*);
template void answer_walk(const WalkView&, const WalkRoutines&, u64, std::span<const u64>, u64*);

}  // namespace sufsync::detail
