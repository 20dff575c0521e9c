#include "host/search/engine.hpp"

#include <unistd.h>

#include <future>

#include "host/base/fast_paths.hpp"
#include "host/search/bisection.hpp"

namespace sufsync::detail {

struct KeptFinder {
  std::optional<SearchEngine> forced;
  std::shared_ptr<const Finder> finder;
  u64 searches = 0;                 // so far
  u64 made_for = 0;                 // the number of searches when the finder was made
  std::shared_future<void> coming;  // It is valid while a thread makes a finder.
  pid_t maker = 0;                  // That thread's process. A forked child must not wait for it.

  /// Whether a new finder would be no better, or would not repay its making yet.
  [[nodiscard]] bool is_good_enough() const {
    return finder && (4 * made_for > searches ||
                      (made_for >= BackwardSearch::searches_for_largest_table &&
                       dynamic_cast<const BackwardSearch*>(finder.get()) != nullptr));
  }
};

namespace {

std::shared_ptr<const Finder> make_finder(const IndexData& index, const KeptFinder& kept) {
  const Structure& structure = *index.view.structure;
  // The tables are sized by the searches, and take at most this much for each, with those that they
  // replace.
  constexpr u64 bytes_a_search = 128;
  const u64 searches = std::clamp<u64>(index.memory.tables / bytes_a_search, 1, kept.searches);
  const auto backward = [&](const Steps& steps) {
    return std::make_shared<BackwardSearch>(steps, structure, index.codes(), searches);
  };
  if (structure.has_steps()) return backward(structure.steps(index.codes(), searches));
  if (const auto* earlier = dynamic_cast<const BackwardSearch*>(kept.finder.get()))
    return backward(earlier->steps());
  const auto& arrays = dynamic_cast<const SyncStructure&>(structure);
  if (kept.forced ? kept.forced == SearchEngine::steps_in_memory
                  : kept.searches >= arrays.searches_to_repay_bwt() &&
                        (index.memory.bound == 0 || index.memory.tables / 2 >= index.bytes)) {
    if (const Steps steps = arrays.steps_in_memory(index.codes(), !kept.forced)) {
      note_use(FastPath::bwt_in_memory);
      return backward(steps);
    }
  }
  return std::make_shared<Bisection>(arrays, index.codes(), searches);
}

}  // namespace

std::shared_ptr<const Finder> finder_for(const IndexData& index, u64 searches) {
  std::unique_lock lock(fork_safe_mutex());
  if (!index.finder) index.finder = std::make_shared<KeptFinder>();
  KeptFinder& kept = *index.finder;
  kept.searches = min_of(kept.searches + searches, u64{1} << 23);
  // One thread makes a finder at a time. The others go on with the old one, or wait for the first.
  for (;;) {
    if (kept.is_good_enough()) return kept.finder;
    if (!kept.coming.valid() || kept.maker != getpid()) break;
    if (kept.finder) return kept.finder;
    const std::shared_future<void> coming = kept.coming;
    lock.unlock();
    coming.wait();
    lock.lock();
  }
  std::promise<void> promise;  // Its end wakes those that wait, even after a failure.
  kept.coming = promise.get_future().share();
  kept.maker = getpid();
  const KeptFinder before = kept;
  lock.unlock();
  std::shared_ptr<const Finder> made;
  std::exception_ptr failure;
  try {
    made = make_finder(index, before);
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  lock.lock();
  kept.coming = {};
  if (failure) std::rethrow_exception(failure);
  kept.made_for = before.searches;
  return kept.finder = made;
}

void force_engine(const IndexData& index, SearchEngine engine) {
  const std::lock_guard lock(fork_safe_mutex());
  index.finder = std::make_shared<KeptFinder>();
  index.finder->forced = engine;
}

}  // namespace sufsync::detail
