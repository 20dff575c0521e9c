// Queues of words that share one pool of pages, so that together they take little more than they
// hold.
#pragma once

#include <deque>
#include <vector>

#include "host/base/buffer.hpp"

namespace sufsync::detail {

class PagePool {
 public:
  static constexpr u64 page_words = 1024;

  explicit PagePool(u64 words) : memory_(ceil_div(words, page_words) * page_words) {}

  u64* take() {
    if (returned_.empty()) return &memory_[std::exchange(used_, used_ + page_words)];
    u64* page = returned_.back();
    returned_.pop_back();
    return page;
  }
  void give_back(u64* page) { returned_.push_back(page); }

 private:
  Array<u64> memory_;
  u64 used_ = 0;
  std::vector<u64*> returned_;
};

/// A queue of words. Many threads may read and write its words at once, as long as its size does
/// not change.
class PagedQueue {
 public:
  explicit PagedQueue(PagePool& pool) : pool_(&pool) {}

  [[nodiscard]] u64 size() const { return size_; }
  u64& operator[](u64 at) { return pages_[(front_ + at) / page_words][(front_ + at) % page_words]; }

  /// Calls visit(span) for the parts of begin..end that lie in each page.
  template <class Visit>
  void for_pages(u64 begin, u64 end, const Visit& visit) {
    while (begin < end) {
      const u64 count = min_of(end - begin, page_words - (front_ + begin) % page_words);
      visit(std::span(&(*this)[begin], count));
      begin += count;
    }
  }

  /// Returns where the new words start.
  u64 extend(u64 count) {
    while (pages_.size() * page_words < front_ + size_ + count) pages_.push_back(pool_->take());
    return std::exchange(size_, size_ + count);
  }

  void drop_front(u64 count) {
    size_ -= count;
    for (front_ += count; front_ >= page_words; front_ -= page_words) {
      pool_->give_back(pages_.front());
      pages_.pop_front();
    }
  }

  void drop_back(u64 count) {
    for (size_ -= count; pages_.size() > ceil_div(front_ + size_, page_words); pages_.pop_back())
      pool_->give_back(pages_.back());
  }

 private:
  static constexpr u64 page_words = PagePool::page_words;

  PagePool* pool_;
  std::deque<u64*> pages_;
  u64 front_ = 0, size_ = 0;
};

}  // namespace sufsync::detail
