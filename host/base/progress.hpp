// Tells the user's Progress function which stage is running, and how far it is.
#pragma once

#include <mutex>
#include <string_view>
#include <utility>

#include <sufsync/options.hpp>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

class Reporter {
 public:
  explicit Reporter(Progress progress = {}) : progress_(std::move(progress)) {}

  /// `name` is a literal. The stage is done when advance() has added up to `total`.
  void start(std::string_view name, u64 total = 0) {
    stage_ = name;
    total_ = total;
    done_ = 0;
    advance(0);
  }

  /// Safe on any thread. It is also where a cancelled build throws.
  void advance(u64 amount) {
    if (!progress_) return;
    const std::lock_guard lock(mutex_);
    done_ = min_of(total_, done_ + amount);
    progress_(stage_, total_ == 0 ? 0 : static_cast<double>(done_) / static_cast<double>(total_));
  }

  [[nodiscard]] std::string_view stage() const { return stage_; }

 private:
  Progress progress_;
  std::mutex mutex_;
  std::string_view stage_;
  u64 total_ = 0, done_ = 0;
};

}  // namespace sufsync::detail
