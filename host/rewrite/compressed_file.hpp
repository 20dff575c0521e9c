// An output file that may be compressed. Its members are made on all threads.
#pragma once

#include "host/base/parallel.hpp"
#include "host/file/files.hpp"
#include "host/input/compression/decoder.hpp"

namespace sufsync::detail {

class CompressedFile {
 public:
  /// `compression` may be null.
  CompressedFile(const std::filesystem::path& path, const Compression* compression,
                 unsigned threads)
      : file_(path), compression_(compression), threads_(threads) {
    if (compression != nullptr)
      with_threads(threads, [&] { most_held_ = member * thread_count(); });
  }

  void write(std::string_view bytes) {
    held_ += bytes;
    if (held_.size() >= most_held_)
      flush(compression_ == nullptr ? held_.size() : held_.size() / member * member);
  }

  /// Writes what is left. The file appears when it is committed.
  OutputFile& finish() {
    if (compression_ != nullptr && is_empty_ && held_.empty())
      file_.write(compression_->compress(held_));
    flush(held_.size());
    held_.shrink_to_fit();
    return file_;
  }

 private:
  static constexpr u64 member = u64{4} << 20;

  void flush(u64 size) {
    const std::string_view bytes(held_.data(), size);
    if (compression_ == nullptr) {
      file_.write(bytes);
    } else {
      std::vector<std::string> members;
      with_threads(threads_, [&] {
        members = map_chunks(size, member, [&](u64 begin, u64 end) {
          return compression_->compress(bytes.substr(begin, end - begin));
        });
      });
      for (const std::string& one : members) file_.write(one);
    }
    held_.erase(0, size);
    is_empty_ = false;
  }

  OutputFile file_;
  const Compression* compression_;
  unsigned threads_;
  u64 most_held_ = u64{1} << 18;
  std::string held_;
  bool is_empty_ = true;
};

}  // namespace sufsync::detail
