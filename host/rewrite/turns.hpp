// Lets a caller pull results, one at a time, from a function that pushes them. The function runs on
// a thread of its own, but only while the caller waits for it, so the two share their data without
// locks.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <utility>

namespace sufsync::detail {

class Turns {
 public:
  /// `work` calls pause() each time that it has a result.
  explicit Turns(std::function<void(Turns&)> work) : work_(std::move(work)) {}
  Turns(const Turns&) = delete;
  Turns& operator=(const Turns&) = delete;
  ~Turns() {
    if (!thread_.joinable()) return;
    is_cancelled_ = true;
    theirs_.release();
    thread_.join();
  }

  /// Runs the work to its next pause, and throws what it throws. Returns false at its end.
  bool resume() {
    if (has_ended_) return false;
    if (thread_.joinable()) {
      theirs_.release();
    } else {
      thread_ = std::thread([this] { run(); });
    }
    ours_.acquire();
    if (failure_) std::rethrow_exception(std::exchange(failure_, {}));
    return !has_ended_;
  }

  void pause() {
    ours_.release();
    theirs_.acquire();
    if (is_cancelled_) throw Cancelled();
  }

 private:
  struct Cancelled : std::exception {};

  void run() {
    try {
      work_(*this);
    } catch (...) {
      failure_ = std::current_exception();
    }
    has_ended_ = true;
    ours_.release();
  }

  /// A turn that waits until it is given.
  class Baton {
   public:
    void release() {
      const std::lock_guard lock(mutex_);
      is_given_ = true;
      changed_.notify_one();
    }
    void acquire() {
      std::unique_lock lock(mutex_);
      changed_.wait(lock, [&] { return std::exchange(is_given_, false); });
    }

   private:
    std::mutex mutex_;
    std::condition_variable changed_;
    bool is_given_ = false;
  };

  std::function<void(Turns&)> work_;
  Baton ours_, theirs_;
  std::thread thread_;
  std::exception_ptr failure_;
  bool has_ended_ = false, is_cancelled_ = false;
};

}  // namespace sufsync::detail
