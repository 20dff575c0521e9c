// Room on disk for what does not fit in memory.
#pragma once

#include <vector>

#include "host/base/buffer.hpp"
#include "host/file/files.hpp"

namespace sufsync::detail {

/// A file without a name, which the system removes once it is closed.
class ScratchFile {
 public:
  /// An empty `folder` stands for that of TMPDIR, or else /var/tmp.
  explicit ScratchFile(std::filesystem::path folder = {});

  [[nodiscard]] u64 size() const { return size_; }

  template <class T>
  void append(std::span<T> items) {
    append_bytes({reinterpret_cast<const u8*>(items.data()), items.size_bytes()});
  }
  /// Fills `items` with what was appended at this offset in bytes.
  template <class T>
  void read_at(u64 offset, std::span<T> items) const {
    read_fully(file_, name_, offset, {reinterpret_cast<u8*>(items.data()), items.size_bytes()});
  }

 private:
  void append_bytes(std::span<const u8> bytes);

  std::string name_;
  Descriptor file_;
  u64 size_ = 0;
};

/// Reads stretches of a scratch file, and keeps the last.
template <class T>
class ScratchReader {
 public:
  /// It reads at least `ahead` items at a time, which suits stretches that come in order.
  ScratchReader(const ScratchFile& file, u64 ahead) : file_(file), ahead_(ahead) {}

  /// `first` counts items. The result is valid until the next call.
  std::span<const T> read(u64 first, u64 count) {
    if (first < first_ || first + count > first_ + held_.size()) {
      held_.resize(std::max(count, min_of(ahead_, file_.size() / sizeof(T) - first)));
      file_.read_at((first_ = first) * sizeof(T), std::span(held_));
    }
    return std::span(held_).subspan(first - first_, count);
  }

 private:
  const ScratchFile& file_;
  u64 ahead_, first_ = 0;
  std::vector<T> held_;
};

/// A list of numbers that is written once, and then read in order. It moves to a scratch file if it
/// outgrows its memory.
class Spool {
 public:
  explicit Spool(u64 most_bytes, std::filesystem::path folder = {})
      : most_(most_bytes / sizeof(u64)), folder_(std::move(folder)) {}

  [[nodiscard]] u64 size() const {
    return (file_ ? file_->size() / sizeof(u64) : 0) + held_.size();
  }
  void append(std::span<const u64> numbers);
  void append(std::initializer_list<u64> numbers) {
    append(std::span(numbers.begin(), numbers.end()));
  }

  /// Reads some of the numbers. Nothing may be appended while it lives.
  class Reader {
   public:
    /// It reads the file `most_bytes` at a time.
    Reader(const Spool& spool, u64 begin, u64 end, u64 most_bytes)
        : spool_(&spool),
          at_(begin),
          end_(end),
          most_(std::max<u64>(most_bytes / sizeof(u64), 64)) {}
    explicit Reader(const Spool& spool) : Reader(spool, 0, spool.size(), u64{1} << 16) {}

    [[nodiscard]] bool is_done() const { return ready_.empty() && at_ == end_; }
    /// Returns the next number without taking it, or all ones at the end.
    u64 peek() {
      if (ready_.empty()) fill();
      return ready_.empty() ? ~u64{0} : ready_.front();
    }
    /// Takes the next number. There must be one.
    u64 next() {
      const u64 number = peek();
      SUFSYNC_ASSERT(!ready_.empty());
      ready_ = ready_.subspan(min_of(ready_.size(), 1));
      return number;
    }

   private:
    void fill();

    const Spool* spool_;
    u64 at_, end_, most_;
    Array<u64> buffer_;
    std::span<const u64> ready_;
  };

 private:
  u64 most_;
  std::filesystem::path folder_;
  std::unique_ptr<ScratchFile> file_;
  Growing<u64> held_;  // the numbers after those of the file
};

}  // namespace sufsync::detail
