// Loops run on oneTBB, or on plain threads that last for one loop where oneTBB cannot be used:
//
// - in a forked child, since a worker may have held one of its locks at the fork;
// - where threads cannot start, since its workers start each other and end the process if they
// fail;
// - under ThreadSanitizer, which cannot see how it hands work over.
#include "host/base/parallel.hpp"

#include <pthread.h>
#include <sched.h>
#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <array>
#include <atomic>
#include <chrono>
#include <climits>
#include <optional>
#include <thread>

#include <sufsync/error.hpp>

#include "host/base/cgroup.hpp"
#include "host/base/message.hpp"

namespace sufsync::detail {
namespace {

using LoopClock = std::chrono::steady_clock;
thread_local LoopClock::duration time_in_loops{};

#ifdef SUFSYNC_PLAIN_THREADS
std::atomic<bool> avoids_tbb = true;
#else
std::atomic<bool> avoids_tbb = false;
#endif

/// At the exit, oneTBB takes down the state that it keeps for the exiting thread, and then its
/// workers. In a forked child that aborts, since the workers are gone, or waits for a lock that one
/// of them held. oneTBB has no call for this case, so a child forgets that state. These are the
/// keys of thread-specific data under which it is kept.
std::array<std::atomic<bool>, PTHREAD_KEYS_MAX> is_key_of_tbb{};

/// Finds those keys, by seeing which ones a thread's first use of oneTBB sets.
void find_keys_of_tbb() {
  static thread_local bool has_looked = false;
  if (std::exchange(has_looked, true)) return;
  std::vector<bool> was_set(is_key_of_tbb.size());
  for (pthread_key_t key = 0; key < was_set.size(); ++key)
    was_set[key] = pthread_getspecific(key) != nullptr;
  tbb::this_task_arena::isolate([] {});
  for (pthread_key_t key = 0; key < was_set.size(); ++key) {
    if (!was_set[key] && pthread_getspecific(key) != nullptr) is_key_of_tbb[key] = true;
  }
}

void after_fork_in_child() {
  fork_safe_mutex().unlock();
  avoids_tbb = true;
  for (pthread_key_t key = 0; key < is_key_of_tbb.size(); ++key) {
    if (is_key_of_tbb[key]) pthread_setspecific(key, nullptr);
  }
}

[[maybe_unused]] const int fork_handlers = pthread_atfork(
    [] { fork_safe_mutex().lock(); }, [] { fork_safe_mutex().unlock(); }, after_fork_in_child);

/// What a thread knows of the work that it is part of.
struct Role {
  unsigned count = 0;  // of threads; 0 outside with_threads
  bool is_plain = false;
  unsigned number = 0;   // if plain
  bool in_loop = false;  // On plain threads, an inner loop stays on its thread.
};
thread_local Role role;

class InRole {
 public:
  explicit InRole(Role taken) : outer_(std::exchange(role, taken)) {}
  InRole(const InRole&) = delete;
  InRole& operator=(const InRole&) = delete;
  ~InRole() { role = outer_; }

 private:
  Role outer_;
};

/// oneTBB before 2022.3 does not know of a quota.
unsigned default_threads() {
  static std::atomic<u64> quota = 0;
  if (quota == 0) quota = std::max<u64>(1, cgroup_cores().value_or(max_threads));
  cpu_set_t cores;
  const int most = !avoids_tbb ? tbb::this_task_arena::max_concurrency()
                               : (sched_getaffinity(0, sizeof cores, &cores) == 0
                                      ? CPU_COUNT(&cores)
                                      : static_cast<int>(max_threads));
  return static_cast<unsigned>(min_of(static_cast<u64>(most), quota));
}

/// Starts up to `count` threads that each call work(1), work(2), ...
std::vector<std::jthread> start_threads(u64 count, const std::function<void(unsigned)>& work) {
  std::vector<std::jthread> threads;
  threads.reserve(count);
  try {
    while (threads.size() < count)
      threads.emplace_back(work, static_cast<unsigned>(threads.size() + 1));
  } catch (const std::exception&) {
    return threads;  // Fewer will do.
  }
  return threads;
}

/// The most threads that oneTBB has been given. Its workers stay once they have started.
std::atomic<unsigned> threads_tried = 1;

/// Whether this many threads can run at once. It finds out by starting them.
bool can_start(unsigned threads) {
  if (threads <= threads_tried) return true;
  const unsigned more = threads - 1;
  std::mutex gate;
  std::vector<std::jthread> trial;
  const std::lock_guard closed(gate);
  trial = start_threads(more, [&](unsigned /*number*/) { const std::lock_guard passed(gate); });
  return trial.size() == more;
}

void loop_on_plain_threads(u64 count, const std::function<void(u64)>& body) {
  const Role caller = role;
  std::atomic<u64> next = 0;
  std::mutex mutex;
  std::exception_ptr failure;
  const auto work = [&](unsigned number) {
    try {
      const InRole in_role({caller.count, true, number, true});
      for (u64 i = 0; (i = next.fetch_add(1, std::memory_order_relaxed)) < count;) body(i);
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (!failure) failure = std::current_exception();
      next = count;
    }
  };
  {
    const auto others = start_threads(caller.in_loop ? 0 : min_of(count, caller.count) - 1, work);
    work(caller.number);
  }
  if (failure) std::rethrow_exception(failure);
}

void loop_on_tbb(u64 count, const std::function<void(u64)>& body) {
  // An isolated context: were it bound to an outer loop that is cancelled, this one would return
  // half done, and its caller would go on with the result.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  const auto work = [&, caller = role](u64 i) {
    const InRole in_role(caller);
    body(i);
  };
  try {
    tbb::this_task_arena::isolate([&] { tbb::parallel_for(u64{0}, count, work, context); });
  } catch (const std::runtime_error& error) {
    if (explained(error) != error.what()) throw Error(explained(error));
    throw;
  }
}

}  // namespace

std::mutex& fork_safe_mutex() {
  static std::mutex mutex;
  return mutex;
}

double parallel_seconds() { return std::chrono::duration<double>(time_in_loops).count(); }

void with_threads(unsigned threads, const std::function<void()>& work) {
  if (threads > max_threads) {
    throw UsageError("threads is " + std::to_string(threads) + ", and must be from 0 (all) to " +
                     std::to_string(max_threads));
  }
  if (threads == 0 && role.count != 0) return work();
  const unsigned count = threads != 0 ? threads : default_threads();
  const bool is_plain = count == 1 || avoids_tbb || !can_start(count);
  if (!is_plain) find_keys_of_tbb();
  const auto run = [&] {
    const InRole in_role({count, is_plain});
    if (!is_plain && count > threads_tried) {  // They start now, while there is room for them.
      threads_tried = count;
      loop_on_tbb(count, [](u64 /*i*/) {});
    }
    work();
  };
  if (is_plain ||
      (threads == 0 && static_cast<int>(count) == tbb::this_task_arena::max_concurrency()))
    return run();
  std::optional<tbb::global_control> more;  // TBB stops at the number of cores unless told.
  if (static_cast<int>(count) > tbb::info::default_concurrency())
    more.emplace(tbb::global_control::max_allowed_parallelism, count);
  tbb::task_arena(static_cast<int>(count)).execute(run);
}

const char* explained(const std::exception& error) {
  if (!std::string_view(error.what()).starts_with("pthread_create")) return error.what();
  return "cannot start a thread (memory or processes are at their limit; try fewer threads)";
}

bool may_use_tbb() { return role.count != 0 ? !role.is_plain : !avoids_tbb; }

unsigned thread_count() { return role.count != 0 ? role.count : default_threads(); }

unsigned thread_number() {
  if (role.count == 0 || role.is_plain) return role.number;
  return static_cast<unsigned>(std::max(0, tbb::this_task_arena::current_thread_index()));
}

void for_each_index(u64 count, const std::function<void(u64)>& body) {
  if (count == 0) return;
  if (count == 1) return body(0);
  if (role.count == 0) return with_threads(0, [&] { for_each_index(count, body); });
  const auto origin = LoopClock::now() - time_in_loops;  // so that inner loops count once
  role.is_plain ? loop_on_plain_threads(count, body) : loop_on_tbb(count, body);
  time_in_loops = LoopClock::now() - origin;
}

}  // namespace sufsync::detail
