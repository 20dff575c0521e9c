// Loops on oneTBB. A result must never depend on the threads, though the size of a chunk may.
#pragma once

#include <algorithm>
#include <functional>
#include <mutex>
#include <span>
#include <vector>

#include "kernels/base/prefetch_loop.hpp"
#include "kernels/base/words.hpp"

namespace sufsync::detail {

inline constexpr unsigned max_threads = 1024;

/// Runs `work` with this many threads for its loops. 0 means all.
void with_threads(unsigned threads, const std::function<void()>& work);

/// An exception's message, with oneTBB's failure to start a thread put in a user's words.
const char* explained(const std::exception& error);

/// Whether this thread may call oneTBB itself. See parallel.cpp.
bool may_use_tbb();

/// Returns the mutex for state that outlasts a call. A fork waits for it, so that no child finds it
/// locked.
std::mutex& fork_safe_mutex();

/// Returns how many threads a loop that starts here has.
unsigned thread_count();

/// Returns this thread's number among those. A thread that waits for an inner loop takes no task of
/// an outer one, so a task may keep scratch memory under this number.
unsigned thread_number();

void for_each_index(u64 count, const std::function<void(u64)>& body);

/// How long this thread has spent in loops of more than one task. The rest of its time is serial.
double parallel_seconds();

/// Cuts 0..count into chunks of `grain`, and calls body(begin, end) for each in parallel. begin /
/// grain is the chunk's number.
template <class Body>
void for_chunks(u64 count, u64 grain, const Body& body) {
  if (count <= grain) {
    if (count != 0) body(u64{0}, count);
    return;
  }
  for_each_index(ceil_div(count, grain),
                 [&](u64 chunk) { body(chunk * grain, min_of(count, (chunk + 1) * grain)); });
}

/// As for_chunks, and returns a vector of what body(begin, end) returned for each chunk.
template <class Body>
auto map_chunks(u64 count, u64 grain, const Body& body) {
  std::vector<decltype(body(u64{0}, u64{0}))> results(ceil_div(count, grain));
  for_chunks(count, grain, [&](u64 begin, u64 end) { results[begin / grain] = body(begin, end); });
  return results;
}

/// Joins, in order, the vectors that body(begin, end) returns.
template <class Body>
auto collect_chunks(u64 count, u64 grain, const Body& body) {
  auto chunks = map_chunks(count, grain, body);
  std::vector<u64> starts{0};
  for (const auto& chunk : chunks) starts.push_back(starts.back() + chunk.size());
  typename decltype(chunks)::value_type all;
  all.resize(starts.back());
  for_each_index(chunks.size(),
                 [&](u64 i) { std::ranges::copy(chunks[i], all.data() + starts[i]); });
  return all;
}

/// Copies numbers to another width.
template <class From, class To>
void convert(std::span<From> from, To* to, u64 grain = u64{1} << 16) {
  for_chunks(from.size(), grain, [&](u64 begin, u64 end) {
    for (u64 i = begin; i < end; ++i) to[i] = static_cast<To>(from[i]);
  });
}

}  // namespace sufsync::detail
