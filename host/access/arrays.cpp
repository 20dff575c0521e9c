#include "host/access/arrays.hpp"

#include <array>
#include <limits>
#include <numeric>

#include <sufsync/error.hpp>

#include "host/base/fast_paths.hpp"
#include "host/base/message.hpp"
#include "host/device/backends.hpp"
#include "host/index/resident.hpp"

namespace sufsync {
namespace detail {
namespace {

/// A smaller batch is not worth waking a thread for.
constexpr u64 queries_a_task = u64{1} << 13;

template <class T>
void check_spans(std::span<const T> queries, std::span<T> answers) {
  if (queries.size() != answers.size()) {
    throw UsageError("there are " + std::to_string(queries.size()) + " queries, but room for " +
                     std::to_string(answers.size()) + " answers");
  }
  const std::less<const T*> before;
  if (queries.data() != answers.data() && before(queries.data(), answers.data() + answers.size()) &&
      before(answers.data(), queries.data() + queries.size())) {
    throw UsageError("the answers overlap the queries without being the same array");
  }
}

/// The first value that is not below the limit, or the end.
template <class T>
u64 first_not_below(std::span<const T> values, u64 limit) {
  std::atomic<u64> flags = 0;
  for_chunks(values.size(), 8 * queries_a_task, [&](u64 begin, u64 end) {
    u64 bits = 0;  // Sign bits, since the baseline instruction set cannot compare across lanes.
    for (u64 i = begin; i < end; ++i) bits |= u64{values[i]} | (limit - 1 - values[i]);
    flags |= bits;
  });
  if (flags >> 63 == 0) return values.size();
  return static_cast<u64>(std::ranges::find_if(values, [&](u64 value) { return value >= limit; }) -
                          values.begin());
}

/// The most queries that are regrouped at once, which bounds the scratch memory.
constexpr u64 most_regrouped = u64{1} << 25;

/// Returns how many buckets to regroup this many queries into, or 0 if regrouping does not pay.
u64 buckets_for(const IndexData& index, u64 queries) {
  constexpr u64 cached_bytes = u64{8} << 20;
  // Sparser queries share too few lines and pages to repay the two extra passes.
  const u64 enough = min_of(index.bytes / 256, u64{1} << 21);
  if (index.bytes < cached_bytes || queries < enough) return 0;
  return min_of(Regrouping::most_buckets, queries / 512);
}

/// Whether most queries of a large batch lie within a distance of the one before.
template <class T>
bool mostly_within(u64 distance, std::span<const T> queries) {
  constexpr u64 probes = 32;
  if (queries.size() < probes * (probes + 1)) return false;
  u64 near = 0;
  for (u64 i = 0; i < probes; ++i) {
    const u64 at = i * (queries.size() / probes) + i;
    near += u64{queries[at]} - queries[at + 1] + distance <= 2 * distance ? 1U : 0U;
  }
  return near > probes * 3 / 4;
}

/// Calls answer(queries, answers). If that saves work, it leaves out each query that equals the one
/// before, and copies its answer.
template <class T, class Answer>
void skip_repeats(std::span<const T> queries, T* answers, const Answer& answer) {
  if (!mostly_within(0, queries)) return answer(queries, answers);
  std::vector<T> distinct;
  std::ranges::unique_copy(queries, std::back_inserter(distinct));
  std::vector<T> found(distinct.size());
  answer(distinct, found.data());
  for (u64 i = 0, k = 0; i < queries.size(); ++i) {
    if (queries[i] != distinct[k] && k + 1 < distinct.size()) ++k;
    answers[i] = found[k];
  }
}

template <class T>
void answer_on_device(Resident& resident, Query query, std::span<const T> queries, T* answers,
                      DeviceTimes* times) {
  resident.copy().transform(queries, answers, times, [&](Stream& stream, u64* words, u64 count) {
    resident.answer(query, words, words, count, nullptr,
                    [&](const DeviceBatch& batch) { stream.answer(batch); });
  });
}

/// Counts the values at the start that are each 1 more than the one before.
template <class T>
u64 consecutive_prefix(std::span<const T> values) {
  constexpr u64 block = 32;  // with no branch inside, so that it vectorizes
  const T first = values[0];
  u64 size = 1;
  while (size < min_of(block, values.size()) && values[size] == first + size) ++size;
  for (; size % block == 0 && size + block <= values.size(); size += block) {
    T differ = 0;
    for (u64 i = size; i < size + block; ++i) differ |= values[i] ^ static_cast<T>(first + i);
    if (differ != 0 || values[size + block - 1] < first) break;
  }
  while (size < values.size() && values[size] == first + size) ++size;
  return size;
}

/// Answers by ranges, if most queries follow the one before. Returns whether it did.
template <class T>
bool answer_by_ranges(const Structure& structure, const Routines& routines, Query query,
                      std::span<const T> queries, T* answers) {
  constexpr u64 least_mean = 4;
  if (queries.size() < 2 * least_mean || !structure.reads_ranges(query)) return false;
  std::vector<u64> wide;
  std::vector<Consecutive> ranges;
  for (u64 begin = 0, end = 0; begin < queries.size(); begin = end) {
    if (ranges.size() > 2 + begin / least_mean) return false;
    end = begin + consecutive_prefix(queries.subspan(begin));
    const u64 first = read_once(queries[begin]);
    if (first >= structure.size() || end - begin > structure.size() - first) return false;
    ranges.push_back({first, end - begin, nullptr});
  }
  u64* to = nullptr;
  if constexpr (std::is_same_v<T, u64>) {
    to = answers;
  } else {
    wide.resize(queries.size());
    to = wide.data();
  }
  for (Consecutive& range : ranges) range.answers = std::exchange(to, to + range.count);
  note_use(FastPath::consecutive_queries);
  structure.answer_ranges(routines, query, ranges);
  convert(std::span(wide), answers);
  return true;
}

/// Keeps the scratch memory of the last regrouped batch. Fresh pages would cost a tenth of the next
/// batch's time.
class KeptScratch {
 public:
  KeptScratch() { swap(); }
  KeptScratch(const KeptScratch&) = delete;
  KeptScratch& operator=(const KeptScratch&) = delete;
  ~KeptScratch() { swap(); }

  Array<u64> words;

 private:
  void swap() {
    static std::mutex mutex;
    static Array<u64>& kept = *new Array<u64>;  // A thread may be in a query at the exit.
    if (const std::unique_lock lock(mutex, std::try_to_lock); lock) std::swap(words, kept);
  }
};

/// `check` throws if a query is out of range. It comes before any answer is written.
template <class T>
void answer_batch(const IndexData& index, const Engine& engine, Query query,
                  std::span<const T> queries, std::span<T> answers,
                  const std::function<void()>& check, DeviceTimes* times) {
  const Structure& structure = *index.view.structure;
  const u64 count = queries.size();
  const u64 slice = ceil_div(count, count / most_regrouped + 1);
  // Close queries, as when they are sorted or are the hits of patterns, share lines as they are.
  const u64 buckets =
      engine.device != nullptr || index.view.n == 0 || mostly_within(u64{1} << 14, queries)
          ? 0
          : buckets_for(index, slice);
  const bool checks_later = buckets != 0 && slice == count;
  if (!checks_later) check();

  if (engine.device != nullptr)
    return answer_on_device(*Resident::of(index, *engine.device), query, queries, answers.data(),
                            times);
  if (query == Query::lcp && index.view.lcp) {
    answer_batch(
        index, engine, Query::sa, queries, answers, checks_later ? check : [] {}, times);
    return for_chunks(count, queries_a_task, [&, lcp = *index.view.lcp](u64 begin, u64 end) {
      if constexpr (std::is_same_v<T, u64>) {
        engine.routines.lengths(lcp, &answers[begin], end - begin);
      } else {
        engine.routines.narrow_lengths(lcp, &answers[begin], end - begin);
      }
    });
  }
  if (buckets == 0) {
    return for_chunks(count, queries_a_task, [&](u64 begin, u64 end) {
      const std::span<const T> own = queries.subspan(begin, end - begin);
      if (answer_by_ranges(structure, engine.routines, query, own, &answers[begin])) return;
      skip_repeats(own, &answers[begin], [&](std::span<const T> part, T* to) {
        structure.answer(engine.routines, query, {}, part, to);
      });
    });
  }
  KeptScratch scratch;
  for (u64 at = 0; at < count; at += slice) {
    structure.answer(engine.routines, query,
                     {buckets, &scratch.words, checks_later ? &check : nullptr},
                     queries.subspan(at, min_of(slice, count - at)), &answers[at]);
  }
}

u64 answer_one(const IndexData& index, Query query, u64 value) {
  index.require_file(name_of(query));
  const IndexView& view = index.view;
  if (query == Query::lcp) check_lcp(view.lcp.has_value());
  check_answerable(view.only, query);
  if (value >= view.n)
    throw RangeError(out_of_range(noun_of(query), std::to_string(value), view.n));
  const Routines& routines = engine_for(Backend::automatic).routines;
  value = view.structure->answer_one(routines, query == Query::lcp ? Query::sa : query, value);
  if (query == Query::lcp && view.lcp) routines.lengths(*view.lcp, &value, 1);
  return value;
}

}  // namespace

void check_lcp(bool has_lcp) {
  if (!has_lcp) throw Error("this index has no LCP array; rebuild it with " + option_name("lcp"));
}

void check_answerable(Only only, Query query, const char* action) {
  if (arrays_of(only).has(query)) return;
  throw Error("this index cannot " +
              (action != nullptr ? std::string(action) : std::string("answer ") + name_of(query)) +
              ": it was built with " +
              option_name("only", name_of(query == Query::isa ? Query::sa : Query::isa)) +
              "; rebuild it without " + option_name("only"));
}

template <class T>
void answer(const IndexData& index, Query query, std::span<const T> queries, std::span<T> answers,
            const QueryOptions& how, DeviceTimes* times) {
  index.require_file(name_of(query));
  const IndexView& view = index.view;
  const Engine engine = engine_for(how.backend);
  if (query == Query::lcp) check_lcp(view.lcp.has_value());
  check_answerable(view.only, query);
  check_spans(queries, answers);
  const auto check = [&] {
    if (const u64 bad = first_not_below(queries, view.n); bad != queries.size()) {
      throw RangeError("query " + std::to_string(bad) + ": " +
                       out_of_range(noun_of(query), std::to_string(queries[bad]), view.n));
    }
  };
  const auto work = [&] {
    constexpr u64 most = std::numeric_limits<T>::max();
    if (queries.empty() || view.n - 1 <= most)
      return answer_batch(index, engine, query, queries, answers, std::ref(check), times);

    Array<u64> room(queries.size());
    const std::span<u64> wide = room.span();
    convert(queries, wide.data());
    answer_batch<u64>(index, engine, query, wide, wide, std::ref(check), times);
    if (const u64 bad = first_not_below<u64>(wide, most + 1); bad != wide.size()) {
      throw Error("query " + std::to_string(bad) + ": its answer " + std::to_string(wide[bad]) +
                  " does not fit in 32 bits; use 64-bit answers");
    }
    convert(wide, answers.data());
  };
  if (queries.size() <= queries_a_task && engine.device == nullptr && how.threads <= max_threads)
    return work();
  with_threads(how.threads, work);
}

template void answer(const IndexData&, Query, std::span<const u32>, std::span<u32>,
                     const QueryOptions&, DeviceTimes*);
template void answer(const IndexData&, Query, std::span<const u64>, std::span<u64>,
                     const QueryOptions&, DeviceTimes*);

std::vector<u64> positions_of(const IndexData& index, Interval ranks, Backend backend) {
  std::vector<u64> positions(ranks.size());
  std::iota(positions.begin(), positions.end(), ranks.begin);
  answer<u64>(index, Query::sa, positions, positions, {0, backend});
  return positions;
}

void read_hits(const IndexData& index, Backend backend, std::span<const Interval> ranges,
               std::span<const u64> starts, std::span<u64> positions) {
  const Engine engine = engine_for(backend);
  const bool as_ranges = index.view.structure->reads_ranges(Query::sa) && engine.device == nullptr;
  for_chunks(positions.size(), u64{1} << 14, [&](u64 begin, u64 end) {
    std::vector<Consecutive> consecutive;
    auto i = static_cast<u64>(std::ranges::upper_bound(starts, begin) - starts.begin()) - 1;
    for (; starts[i] < end; ++i) {
      const u64 from = std::max(begin, starts[i]);
      const Consecutive own{ranges[i].begin + from - starts[i], min_of(end, starts[i + 1]) - from,
                            positions.data() + from};
      as_ranges ? consecutive.push_back(own)
                : std::iota(own.answers, own.answers + own.count, own.first);
    }
    if (as_ranges) index.view.structure->answer_ranges(engine.routines, Query::sa, consecutive);
  });
  if (!as_ranges) answer<u64>(index, Query::sa, positions, positions, {0, backend});
}

}  // namespace detail

using detail::Query;
using detail::u32;
using detail::u64;

u64 Index::sa(u64 rank) const { return detail::answer_one(*data_, Query::sa, rank); }
u64 Index::isa(u64 position) const { return detail::answer_one(*data_, Query::isa, position); }

void Index::sa(std::span<const u64> ranks, std::span<u64> positions,
               const QueryOptions& how) const {
  detail::answer(*data_, Query::sa, ranks, positions, how);
}
void Index::isa(std::span<const u64> positions, std::span<u64> ranks,
                const QueryOptions& how) const {
  detail::answer(*data_, Query::isa, positions, ranks, how);
}
void Index::sa(std::span<const u32> ranks, std::span<u32> positions,
               const QueryOptions& how) const {
  detail::answer(*data_, Query::sa, ranks, positions, how);
}
void Index::isa(std::span<const u32> positions, std::span<u32> ranks,
                const QueryOptions& how) const {
  detail::answer(*data_, Query::isa, positions, ranks, how);
}

u64 Index::lcp(u64 rank) const { return detail::answer_one(*data_, Query::lcp, rank); }

void Index::lcp(std::span<const u64> ranks, std::span<u64> lengths, const QueryOptions& how) const {
  detail::answer(*data_, Query::lcp, ranks, lengths, how);
}

void Index::lcp(std::span<const u32> ranks, std::span<u32> lengths, const QueryOptions& how) const {
  detail::answer(*data_, Query::lcp, ranks, lengths, how);
}

}  // namespace sufsync
