// A device that Thrust runs on: a GPU, or the CPU standing in for one. The files of thrust/ are
// compiled once for each, and show the rest only this interface. Failures throw sufsync::Error.
#pragma once

#include <atomic>
#include <memory>
#include <string>

#include "kernels/thrust/batch.hpp"

namespace sufsync::detail {

/// Returns how much to allocate for memory that is kept, so that it seldom has to grow.
inline u64 with_room(u64 size) { return size + size / 8; }

/// Work is done in the order given, at any time before wait() returns.
class Stream {
 public:
  static constexpr int stamps = 4;

  Stream() = default;
  Stream(const Stream&) = delete;
  Stream& operator=(const Stream&) = delete;
  /// Work that has not been waited for is finished or dropped.
  virtual ~Stream() = default;

  virtual void copy_in(void* device, const void* host, u64 bytes) = 0;
  virtual void copy_out(void* host, const void* device, u64 bytes) = 0;
  virtual void answer(const DeviceBatch& batch) = 0;
  /// A stable sort by key.
  virtual void sort(u64* keys, u64* values, u64 count) = 0;
  virtual void exclusive_scan(u64* values, u64 count, u64 start) = 0;

  /// Notes the time at which the work so far is done.
  virtual void stamp(int which) = 0;
  virtual void wait() = 0;
  /// Returns the time between two stamps. Call it after wait().
  virtual double seconds_between(int first, int second) = 0;

  /// Returns what Device::answer_on takes for this stream. On a GPU that is its cudaStream_t.
  virtual void* handle() = 0;
};

class Device {
 public:
  using Memory = std::shared_ptr<u8>;

  Device() = default;
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;
  virtual ~Device() = default;

  /// Returns what it is, in words for a report.
  virtual std::string describe() = 0;

  /// A failure names the bytes needed and the bytes free.
  virtual Memory allocate(u64 bytes) = 0;
  /// Host memory that a copy can use while kernels run.
  virtual Memory allocate_pinned(u64 bytes) = 0;
  virtual u64 free_bytes() = 0;
  virtual std::unique_ptr<Stream> make_stream() = 0;

  /// Answers on a caller's cudaStream_t, without waiting. The CPU answers at once, unless that is
  /// the handle of one of its own streams.
  virtual void answer_on(void* stream, const DeviceBatch& batch) = 0;
  /// Waits for what answer_on has started on the null stream.
  virtual void wait_for_null_stream() = 0;
};

namespace on_tbb {
Device& device();
/// Is set by each of its kernels, so that the tests can tell which of them reach one.
inline std::atomic<bool> has_run_kernel{false};
}  // namespace on_tbb
namespace on_cuda {
/// The calling thread's current GPU. Throws, saying why, if there is none.
Device& device();
}  // namespace on_cuda

}  // namespace sufsync::detail
