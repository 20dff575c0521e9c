#include "host/base/parallel.hpp"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <chrono>
#include <optional>
#include <string>

#include <sufsync/error.hpp>

namespace sufsync::detail {
namespace {

using LoopClock = std::chrono::steady_clock;
thread_local LoopClock::duration time_in_loops{};

}  // namespace

double parallel_seconds() { return std::chrono::duration<double>(time_in_loops).count(); }

void with_threads(unsigned threads, const std::function<void()>& work) {
  if (threads > max_threads) {
    throw UsageError("threads is " + std::to_string(threads) + ", and must be from 0 (all) to " +
                     std::to_string(max_threads));
  }
  if (threads == 0) return work();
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

unsigned thread_count() { return static_cast<unsigned>(tbb::this_task_arena::max_concurrency()); }

unsigned thread_number() {
  return static_cast<unsigned>(std::max(0, tbb::this_task_arena::current_thread_index()));
}

void for_each_index(u64 count, const std::function<void(u64)>& body) {
  if (count == 0) return;
  if (count == 1) return body(0);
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
