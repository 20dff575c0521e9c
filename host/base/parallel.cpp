#include "host/base/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <atomic>
#include <chrono>
#include <mutex>
#include <optional>
#include <string>
#include <thread>
#include <utility>

#include <sufsync/error.hpp>

namespace sufsync::detail {
namespace {

using LoopClock = std::chrono::steady_clock;
thread_local LoopClock::duration time_in_loops{};

/// ThreadSanitizer cannot see how oneTBB hands work over, so under it loops start their own
/// threads.
#ifdef SUFSYNC_PLAIN_THREADS
constexpr bool uses_plain_threads = true;
#else
constexpr bool uses_plain_threads = false;
#endif

/// What a thread knows of the loops that run on plain threads.
struct PlainThread {
  unsigned count = std::max(1U, std::thread::hardware_concurrency());
  unsigned number = 0;
  bool in_loop = false;  // An inner loop stays on its thread.
};
thread_local PlainThread plain_thread;

template <class Work>
void as_plain_thread(PlainThread role, const Work& work) {
  const std::shared_ptr<void> restore(
      nullptr, [outer = std::exchange(plain_thread, role)](void*) { plain_thread = outer; });
  work();
}

void loop_on_plain_threads(u64 count, const std::function<void(u64)>& body) {
  const PlainThread caller = plain_thread;
  std::atomic<u64> next = 0;
  std::mutex mutex;
  std::exception_ptr failure;
  const auto work = [&](unsigned number) {
    try {
      as_plain_thread({caller.count, number, true}, [&] {
        for (u64 i = 0; (i = next.fetch_add(1, std::memory_order_relaxed)) < count;) body(i);
      });
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (!failure) failure = std::current_exception();
      next = count;
    }
  };
  {
    std::vector<std::jthread> others;
    for (unsigned number = 1; !caller.in_loop && number < min_of(count, caller.count); ++number)
      others.emplace_back(work, number);
    work(caller.number);
  }
  if (failure) std::rethrow_exception(failure);
}

}  // namespace

double parallel_seconds() { return std::chrono::duration<double>(time_in_loops).count(); }

void with_threads(unsigned threads, const std::function<void()>& work) {
  if (threads > max_threads) {
    throw UsageError("threads is " + std::to_string(threads) + ", and must be from 0 (all) to " +
                     std::to_string(max_threads));
  }
  if (threads == 0) return work();
  if (uses_plain_threads) return as_plain_thread({threads, 0, false}, work);
  std::optional<tbb::global_control> more;  // TBB stops at the number of cores unless told.
  if (static_cast<int>(threads) > tbb::info::default_concurrency()) {
    more.emplace(tbb::global_control::max_allowed_parallelism, threads);
  }
  tbb::task_arena(static_cast<int>(threads)).execute(work);
}

const char* explained(const std::exception& error) {
  if (!std::string_view(error.what()).starts_with("pthread_create")) return error.what();
  return "cannot start a thread (memory or processes are at their limit; try fewer --threads)";
}

unsigned thread_count() {
  if (uses_plain_threads) return plain_thread.count;
  return static_cast<unsigned>(tbb::this_task_arena::max_concurrency());
}

unsigned thread_number() {
  if (uses_plain_threads) return plain_thread.number;
  return static_cast<unsigned>(std::max(0, tbb::this_task_arena::current_thread_index()));
}

void for_each_index(u64 count, const std::function<void(u64)>& body) {
  if (count == 0) return;
  if (count == 1) return body(0);
  if (uses_plain_threads) return loop_on_plain_threads(count, body);
  // An isolated context: were it bound to an outer loop that is cancelled, this one would return
  // half done, and its caller would go on with the result.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  const auto origin = LoopClock::now() - time_in_loops;  // so that inner loops count once
  try {
    tbb::this_task_arena::isolate([&] { tbb::parallel_for(u64{0}, count, body, context); });
  } catch (const std::runtime_error& error) {
    if (explained(error) != error.what()) throw Error(explained(error));
    throw;
  }
  time_in_loops = LoopClock::now() - origin;
}

}  // namespace sufsync::detail
