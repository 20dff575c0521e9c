// *Regrouping* answers a large batch in buckets, by the top bits of its queries. The reads of one
// bucket fall in a small part of each table, which saves most misses of the cache and of the TLB.
// Afterwards the same distribution is repeated, to put the answers back in order. All threads fill
// the same buckets, so that more threads do not make a bucket sparser.
#pragma once

#include <array>
#include <atomic>

#include "host/base/buffer.hpp"
#include "host/base/parallel.hpp"

namespace sufsync::detail {

/// Reads a query exactly once. Another of the caller's threads may change a query after it has been
/// checked. Its answer may then be anything, but no address may depend on the check.
template <class T>
u64 read_once(const T& query) {
  return __atomic_load_n(&query, __ATOMIC_RELAXED);
}

struct Regrouping {
  static constexpr u64 most_buckets = 2048;
  /// A larger bucket is answered in tasks of this many queries.
  static constexpr u64 task_size = u64{1} << 16;

  u64 buckets;          // 0 if the batch is not regrouped
  Array<u64>* scratch;  // kept from one call to the next, since fresh memory is slow
  /// If this is set, the queries have not been checked yet. It throws if one is out of range. It
  /// need not be called if counting the queries for their buckets has seen none that is.
  const std::function<void()>* check = nullptr;
};

/// The queries of a batch, as Words, in the order of their buckets.
template <class Word, class T>
class Buckets {
 public:
  Buckets(Regrouping how, u64 limit, std::span<const T> queries)
      : queries_(queries),
        limit_(limit),
        scale_(((how.buckets << scale_bits) - 1) / limit),
        share_(std::max(Regrouping::task_size, ceil_div(queries.size(), thread_count()))),
        starts_(map_chunks(queries.size(), share_,
                           [&](u64 begin, u64 end) { return sizes_of(begin, end); })) {
    if (how.check != nullptr && signs_ >> 63 != 0) (*how.check)();
    u32 total = 0;
    for (u64 bucket = 0; bucket <= how.buckets; ++bucket) {
      for (Counts& own : starts_) total += std::exchange(own[bucket], total);
    }
    how.scratch->reserve(ceil_div((queries.size() + ahead) * sizeof(Word), 8));
    words_ = reinterpret_cast<Word*>(how.scratch->data());
    for_places([](u64 /*i*/, u64 query, Word* at) {
      prefetch_line<1, 2>(at + ahead);
      *at = static_cast<Word>(query);
    });
  }

  std::span<Word> operator[](u64 bucket) const {
    return {words_ + starts_[0][bucket], words_ + starts_[0][bucket + 1]};
  }

  /// Writes what the buckets now hold, in the order of the queries.
  void put_back(T* answers) const {
    for_places([answers](u64 i, u64 /*query*/, const Word* at) {
      prefetch_line<0, 2>(at + ahead);
      prefetch_line<1>(answers + i + 256);
      answers[i] = static_cast<T>(*at);
    });
  }

 private:
  using Counts = std::array<u32, Regrouping::most_buckets + 1>;
  static constexpr int scale_bits = 53;
  static constexpr u64 ahead = 64 / sizeof(Word);  // The hardware cannot prefetch so many streams.

  [[nodiscard]] Counts sizes_of(u64 begin, u64 end) {
    Counts sizes{};
    const u64 scale = scale_;
    const u64 last = limit_ - 1;
    u64 signs = 0;
#pragma GCC unroll 4
    for (const u64 query : queries_.subspan(begin, end - begin)) {
      ++sizes[query * scale >> scale_bits];  // Any query gives a bucket.
      signs |= query | (last - query);
    }
    signs_ |= signs;
    return sizes;
  }

  template <class Visit>
  void for_places(const Visit& shared) const {
    for_chunks(queries_.size(), share_, [&](u64 begin, u64 end) {
      const Visit visit = shared;  // No store can change these copies, so they stay in registers.
      const T* queries = queries_.data();
      const u64 scale = scale_;
      Word* words = words_;
      Counts next = starts_[begin / share_];
      const auto last = static_cast<u32>(queries_.size() - 1);
#pragma GCC unroll 4
      for (u64 i = begin; i < end; ++i) {
        const u64 query = read_once(queries[i]);  // If it has changed, its bucket may overflow.
        prefetch_line(queries + i + 256);
        visit(i, query, words + std::min(next[query * scale >> scale_bits]++, last));
      }
    });
  }

  std::span<const T> queries_;
  u64 limit_, scale_, share_;
  std::atomic<u64> signs_ = 0;  // The top bit is set by a query out of range.
  std::vector<Counts> starts_;  // of each thread's part of each bucket
  Word* words_ = nullptr;
};

template <class Word, class T, class Answer>
void regroup_as(Regrouping how, u64 limit, std::span<const T> queries, T* answers,
                const Answer& answer) {
  const Buckets<Word, T> buckets(how, limit, queries);
  for_each_index(how.buckets, [&](u64 number) {
    const std::span<Word> bucket = buckets[number];
    for_chunks(bucket.size(), Regrouping::task_size, [&](u64 begin, u64 end) {
      answer(std::span<const Word>(&bucket[begin], end - begin), &bucket[begin]);
    });
  });
  buckets.put_back(answers);
}

/// Regroups the queries, and calls answer(queries, answers) in place for each bucket, on all
/// threads. There must be at least one bucket, and from 1 to 2^32 - 1 queries. Queries and answers
/// are below `limit`, which is at most 2^50.
template <class T, class Answer>
void regroup(Regrouping how, u64 limit, std::span<const T> queries, T* answers,
             const Answer& answer) {
  if (limit <= u64{1} << 32) return regroup_as<u32>(how, limit, queries, answers, answer);
  regroup_as<u64>(how, limit, queries, answers, answer);
}

}  // namespace sufsync::detail
