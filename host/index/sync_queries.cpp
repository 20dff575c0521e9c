// A large batch is put in order of its queries' top bits. Every table but the last that a query
// reads is then read nearly in order. The same distribution, run again, takes the answers back.
#include "host/index/sync_queries.hpp"

#include <array>
#include <numeric>
#include <vector>

#include "host/base/bit_buffer.hpp"

namespace sufsync::detail {
namespace {

template <class T>
void answer_in_order(const SyncView& view, const SyncRoutines& routines, std::span<const T> queries,
                     T* answers) {
  if constexpr (std::is_same_v<T, u64>) {
    routines.batch(view, queries.data(), answers, queries.size());
  } else {
    std::array<u64, 1024> wide;
    for (u64 begin = 0; begin < queries.size(); begin += wide.size()) {
      const u64 count = min_of(wide.size(), queries.size() - begin);
      std::copy_n(queries.data() + begin, count, wide.data());
      routines.batch(view, wide.data(), wide.data(), count);
      for (u64 i = 0; i < count; ++i) answers[begin + i] = static_cast<T>(wide[i]);
    }
  }
}

/// Whether neighbours mostly share a bucket already.
template <class T>
bool is_grouped(std::span<const T> queries, u64 shift) {
  constexpr u64 probes = 32;
  u64 same = 0;
  for (u64 i = 0; i < probes; ++i) {
    const u64 at = i * (queries.size() / probes);
    same += (u64{queries[at]} ^ queries[at + 1]) >> shift == 0 ? 1U : 0U;
  }
  return same > probes * 3 / 4;
}

/// Word holds any query or answer.
template <class Word, class T>
void answer_regrouped(const SyncView& view, const SyncRoutines& routines, u64 shift, u64 buckets,
                      std::span<const T> queries, T* answers) {
  constexpr u64 ahead =
      64 / sizeof(Word);  // There are too many streams for the hardware to prefetch.
  std::vector<u32> starts(buckets);
  for (const u64 query : queries) ++starts[query >> shift];
  std::exclusive_scan(starts.begin(), starts.end(), starts.begin(), u32{0});

  const Array<Word> scratch(queries.size() + ahead);
  Word* const grouped = scratch.data();
  std::vector<u64> next(starts.begin(), starts.end());
  for (const u64 query : queries) {
    Word* at = grouped + next[query >> shift]++;
    __builtin_prefetch(at + ahead, 1, 2);
    *at = static_cast<Word>(query);
  }
  answer_in_order<Word>(view, routines, {grouped, queries.size()}, grouped);
  for (const u64 query : queries) {
    const Word* at = grouped + starts[query >> shift]++;
    __builtin_prefetch(at + ahead, 0, 2);
    *answers++ = static_cast<T>(*at);
  }
}

}  // namespace

template <class T>
void answer_sync(const SyncView& view, u64 n, const SyncRoutines& routines, u64 bucket_bits,
                 std::span<const T> queries, T* answers) {
  const u64 shift = width_of((n - 1) >> bucket_bits);
  if (bucket_bits == 0 || is_grouped(queries, shift))
    return answer_in_order(view, routines, queries, answers);
  if (width_below(n) <= 32)
    return answer_regrouped<u32>(view, routines, shift, u64{1} << bucket_bits, queries, answers);
  answer_regrouped<u64>(view, routines, shift, u64{1} << bucket_bits, queries, answers);
}

template void answer_sync(const SyncView&, u64, const SyncRoutines&, u64, std::span<const u32>,
                          u32*);
template void answer_sync(const SyncView&, u64, const SyncRoutines&, u64, std::span<const u64>,
                          u64*);

}  // namespace sufsync::detail
