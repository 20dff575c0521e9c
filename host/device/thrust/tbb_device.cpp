// The CPU as a device. Its streams put off all work until wait(), which is all that a GPU's streams
// promise. So a caller that touches a buffer too early gives wrong answers here too.
#include <tbb/task_arena.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <functional>
#include <set>
#include <utility>
#include <vector>

#include "host/base/buffer.hpp"
#include "host/base/parallel.hpp"
#include "host/device/thrust/algorithms.hpp"

namespace sufsync::detail::on_tbb {
namespace {

/// The handles of the streams that exist. It is guarded by fork_safe_mutex().
std::set<void*>& handles() {
  static auto& all = *new std::set<void*>;  // A thread may be in a query at the exit.
  return all;
}

class DeferredStream final : public Stream {
 public:
  DeferredStream() {
    const std::lock_guard lock(fork_safe_mutex());
    handles().insert(this);
  }
  ~DeferredStream() override {
    const std::lock_guard lock(fork_safe_mutex());
    handles().erase(this);
  }

  /// Returns the stream that has this handle, or null.
  static DeferredStream* of(void* handle) {
    if (handle == nullptr) return nullptr;
    const std::lock_guard lock(fork_safe_mutex());
    return handles().contains(handle) ? static_cast<DeferredStream*>(handle) : nullptr;
  }

  void copy_in(void* device, const void* host, u64 bytes) override {
    copy_out(device, host, bytes);
  }
  void copy_out(void* host, const void* device, u64 bytes) override {
    if (bytes != 0) work_.emplace_back([=] { std::memcpy(host, device, bytes); });
  }
  void answer(const DeviceBatch& batch) override {
    work_.emplace_back([=] { on_tbb::answer({}, batch); });
  }
  void sort(u64* keys, u64* values, u64 count) override {
    work_.emplace_back([=] { on_tbb::sort({}, keys, values, count); });
  }
  void exclusive_scan(u64* values, u64 count, u64 start) override {
    work_.emplace_back([=] { on_tbb::exclusive_scan({}, values, count, start); });
  }
  void stamp(int which) override {
    work_.emplace_back([this, which] { times_.at(static_cast<u64>(which)) = Clock::now(); });
  }
  void wait() override {
    // Thrust's loops must not take up a task of the caller's loop while they wait.
    const auto run_all = [&] {
      for (const auto& work : std::exchange(work_, {})) work();
    };
    may_use_tbb() ? tbb::this_task_arena::isolate(run_all) : run_all();
  }
  double seconds_between(int first, int second) override {
    return std::chrono::duration<double>(times_.at(static_cast<u64>(second)) -
                                         times_.at(static_cast<u64>(first)))
        .count();
  }
  void* handle() override { return this; }

 private:
  using Clock = std::chrono::steady_clock;
  std::vector<std::function<void()>> work_;
  std::array<Clock::time_point, stamps> times_;
};

class TbbDevice : public Device {
 public:
  std::string describe() override { return "the CPU, through Thrust's TBB system"; }

  Memory allocate(u64 bytes) override {
    const auto buffer = std::make_shared<Buffer>(bytes);
    std::fill_n(buffer->data(), bytes, 0xff);  // A GPU's fresh memory is not zero either.
    return {buffer, buffer->data()};
  }
  Memory allocate_pinned(u64 bytes) override { return allocate(bytes); }
  u64 free_bytes() override { return ~u64{0}; }
  std::unique_ptr<Stream> make_stream() override { return std::make_unique<DeferredStream>(); }
  void answer_on(void* stream, const DeviceBatch& batch) override {
    if (DeferredStream* own = DeferredStream::of(stream)) return own->answer(batch);
    answer({}, batch);
  }
  void wait_for_null_stream() override {}
};

}  // namespace

Device& device() {
  static TbbDevice& only = *new TbbDevice;  // A thread may be in a query at the exit.
  return only;
}

}  // namespace sufsync::detail::on_tbb
