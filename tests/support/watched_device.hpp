// A device that passes everything on to another, and tells a test what it was asked to do.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "host/device/device.hpp"

namespace sufsync::test {

class WatchedDevice : public detail::Device {
 public:
  using u64 = detail::u64;

  explicit WatchedDevice(Device& real) : real_(real) {}

  u64 allocations = 0, bytes_returned = 0;
  std::vector<u64> launches;  // how many queries each had
  std::string events;         // L for each launch, and W for each wait
  std::function<void()> on_allocate = [] {};

  std::string describe() override { return real_.describe(); }
  Memory allocate(u64 bytes) override {
    on_allocate();
    ++allocations;
    return real_.allocate(bytes);
  }
  Memory allocate_pinned(u64 bytes) override { return real_.allocate_pinned(bytes); }
  u64 free_bytes() override { return real_.free_bytes(); }
  std::unique_ptr<detail::Stream> make_stream() override {
    return std::make_unique<WatchedStream>(*this);
  }
  void answer_on(void* stream, const detail::DeviceBatch& batch) override {
    real_.answer_on(stream, batch);
  }
  void wait_for_null_stream() override { real_.wait_for_null_stream(); }

 private:
  class WatchedStream : public detail::Stream {
   public:
    explicit WatchedStream(WatchedDevice& device)
        : device_(device), real_(device.real_.make_stream()) {}

    void copy_in(void* to, const void* from, u64 bytes) override {
      real_->copy_in(to, from, bytes);
    }
    void copy_out(void* to, const void* from, u64 bytes) override {
      device_.bytes_returned += bytes;
      real_->copy_out(to, from, bytes);
    }
    void answer(const detail::DeviceBatch& batch) override {
      device_.launches.push_back(batch.count);
      device_.events += 'L';
      real_->answer(batch);
    }
    void sort(u64* keys, u64* values, u64 count) override { real_->sort(keys, values, count); }
    void exclusive_scan(u64* values, u64 count, u64 start) override {
      real_->exclusive_scan(values, count, start);
    }
    void stamp(int which) override { real_->stamp(which); }
    void wait() override {
      device_.events += 'W';
      real_->wait();
    }
    double seconds_between(int first, int second) override {
      return real_->seconds_between(first, second);
    }
    void* handle() override { return real_->handle(); }

   private:
    WatchedDevice& device_;
    std::unique_ptr<Stream> real_;
  };

  Device& real_;
};

}  // namespace sufsync::test
