// A packed text that is joined from parts of others.
#pragma once

#include "host/base/buffer.hpp"
#include "kernels/base/text.hpp"

namespace sufsync::detail {

class GrowingText {
 public:
  GrowingText() = default;
  explicit GrowingText(u64 width) : width_(width) {}

  [[nodiscard]] u64 size() const { return size_; }
  /// The view is valid until the next append.
  [[nodiscard]] TextView view() const {
    return {size_ == 0 ? nullptr : bytes_.data() + TextView::padding, size_, width_};
  }

  /// `from` has this width, and is not this text.
  void append(const TextView& from, u64 begin, u64 count);
  /// Empties the text and keeps its memory. The padding after a later text is then zeros for a few
  /// bytes only.
  void clear(u64 width) {
    size_ = 0;
    width_ = width;
  }

 private:
  Growing<u8> bytes_;
  u64 size_ = 0, width_ = 1;
};

}  // namespace sufsync::detail
