#include "host/index/index_data.hpp"

#include <unistd.h>

namespace sufsync::detail {

const Codes& IndexData::codes() const {
  std::call_once(codes_made_, [&] {
    codes_ = std::make_unique<Codes>(view.text, view.n, view.origin.is_sequence);
  });
  return *codes_;
}

const Strands& IndexData::strands() const {
  std::call_once(strands_made_, [&] {
    strands_ = std::make_unique<Strands>(codes(), view.content() == Content::tokens,
                                         view.origin.is_sequence);
  });
  return *strands_;
}

const HolderTable& IndexData::holders(Holder by) const {
  const auto kind = static_cast<u64>(by);
  if (kind >= holders_.size()) throw UsageError("the kind of holder is unknown");
  std::call_once(holders_made_[kind],
                 [&] { holders_[kind] = std::make_unique<HolderTable>(view.text, view.n, by); });
  return *holders_[kind];
}

std::shared_ptr<const Finder> IndexData::finder(u64 patterns) const {
  std::unique_lock lock(fork_safe_mutex());
  patterns = patterns_seen_ = min_of(patterns_seen_ + patterns, u64{1} << 23);
  // One thread makes a finder at a time. The others go on with the old one, or wait for the first.
  for (;;) {
    if (finder_ && 4 * finder_patterns_ > patterns) return finder_;
    if (!finder_coming_.valid() || finder_maker_ != getpid()) break;
    if (finder_) return finder_;
    const std::shared_future<void> coming = finder_coming_;
    lock.unlock();
    coming.wait();
    lock.lock();
  }
  std::promise<void> promise;  // Its end wakes those that wait, even after a failure.
  finder_coming_ = promise.get_future().share();
  finder_maker_ = getpid();
  lock.unlock();
  std::shared_ptr<const Finder> made;
  std::exception_ptr failure;
  try {
    made = view.structure->make_finder(codes(), patterns);
  } catch (const std::exception&) {
    failure = std::current_exception();
  }
  lock.lock();
  finder_coming_ = {};
  if (failure) std::rethrow_exception(failure);
  finder_patterns_ = patterns;
  return finder_ = made;
}

}  // namespace sufsync::detail
