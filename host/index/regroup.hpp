// A large batch is answered in buckets, by its queries' top bits. A bucket's reads fall in a small
// part of each table, which saves most misses of the cache and of the TLB. The same distribution,
// run again, takes the answers back.
#pragma once

#include <array>

#include "host/base/buffer.hpp"

namespace sufsync::detail {

/// How a thread regroups its share of a batch.
struct Regrouping {
  static constexpr u64 most_buckets = 2048;

  u64 buckets;          // 0 if it does not
  Array<u64>* scratch;  // kept from one share to the next, since fresh memory is slow
};

template <class Word, class T, class Answer>
void regroup_as(Regrouping how, u64 limit, std::span<const T> queries, T* answers,
                const Answer& answer) {
  constexpr int scale_bits = 53;
  constexpr u64 ahead = 64 / sizeof(Word);  // The hardware cannot prefetch so many streams.
  const u64 scale = ((how.buckets << scale_bits) - 1) / limit;
  std::array<u32, Regrouping::most_buckets> sizes{};
#pragma GCC unroll 4
  for (const u64 query : queries) ++sizes[query * scale >> scale_bits];

  how.scratch->reserve(ceil_div((queries.size() + ahead) * sizeof(Word), 8));
  std::array<Word*, Regrouping::most_buckets> starts;
  starts[0] = reinterpret_cast<Word*>(how.scratch->data());
  for (u64 i = 1; i < how.buckets; ++i) starts[i] = starts[i - 1] + sizes[i - 1];
  auto next = starts;
#pragma GCC unroll 4
  for (const u64 query : queries) {
    Word* at = next[query * scale >> scale_bits]++;
    __builtin_prefetch(at + ahead, 1, 2);
    *at = static_cast<Word>(query);
  }
  for (u64 i = 0; i < how.buckets; ++i)
    answer(std::span<const Word>(starts[i], sizes[i]), starts[i]);
#pragma GCC unroll 4
  for (const u64 query : queries) {
    const Word* at = starts[query * scale >> scale_bits]++;
    __builtin_prefetch(at + ahead, 0, 2);
    *answers++ = static_cast<T>(*at);
  }
}

/// Calls answer(queries, answers) for the whole share, or in place for each bucket. Queries and
/// answers are below `limit`, which is at most 2^50, and there are under 2^32.
template <class T, class Answer>
void regroup(Regrouping how, u64 limit, std::span<const T> queries, T* answers,
             const Answer& answer) {
  if (how.buckets == 0) return answer(queries, answers);
  if (limit <= u64{1} << 32) return regroup_as<u32>(how, limit, queries, answers, answer);
  regroup_as<u64>(how, limit, queries, answers, answer);
}

}  // namespace sufsync::detail
