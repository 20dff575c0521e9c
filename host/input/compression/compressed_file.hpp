// An output file that may be compressed.
#pragma once

#include "host/base/parallel.hpp"
#include "host/file/files.hpp"
#include "host/input/compression/table.hpp"

namespace sufsync::detail {

/// Compresses what it is given, if there is a compression, and hands it on in large parts.
class Packer {
 public:
  using Put = std::function<void(std::string_view)>;

  /// `compression` may be null. `can_go_back` is as in Compression::encoder.
  Packer(const Compression* compression, bool can_go_back, unsigned threads, Put put)
      : put_(std::move(put)), threads_(threads) {
    if (compression == nullptr) return;
    encoder_ = compression->encoder(can_go_back);
    with_threads(threads, [&] { most_held_ = Encoder::unit * thread_count(); });
  }

  [[nodiscard]] bool compresses() const { return encoder_ != nullptr; }

  void write(std::string_view bytes) {
    held_ += bytes;
    if (held_.size() >= most_held_)
      hand_on(encoder_ ? held_.size() / Encoder::unit * Encoder::unit : held_.size(), false);
  }

  /// Hands on what is left, and frees its memory. Returns Encoder::final_start.
  std::string finish() {
    hand_on(held_.size(), true);
    held_.shrink_to_fit();
    return encoder_ ? std::exchange(encoder_, {})->final_start() : "";
  }

 private:
  void hand_on(u64 size, bool is_last) {
    const std::string_view bytes(held_.data(), size);
    encoder_ ? with_threads(threads_, [&] { put_(encoder_->encode(bytes, is_last)); })
             : put_(bytes);
    held_.erase(0, size);
  }

  Put put_;
  unsigned threads_;
  std::unique_ptr<Encoder> encoder_;
  u64 most_held_ = u64{1} << 18;
  std::string held_;
};

class CompressedFile {
 public:
  /// `compression` may be null.
  CompressedFile(const std::filesystem::path& path, const Compression* compression,
                 unsigned threads)
      : file_(path),
        packer_(compression, !file_.is_stream(), threads,
                [this](std::string_view bytes) { file_.write(bytes); }) {}
  /// The file's name says whether it is compressed, and how.
  CompressedFile(const std::filesystem::path& path, unsigned threads)
      : CompressedFile(path, compression_named(path.native()), threads) {}

  /// For many small parts. A file takes either this or write_now(), and never both.
  void write(std::string_view bytes) { packer_.write(bytes); }
  /// Holds nothing back, unless the file is compressed.
  void write_now(std::string_view bytes) {
    packer_.compresses() ? write(bytes) : file_.write(bytes);
  }

  /// Whether OutputFile::rewrite_start can change what has been written.
  [[nodiscard]] bool can_go_back() const { return !file_.is_stream() && !packer_.compresses(); }

  /// Writes what is left. The file appears when it is committed.
  OutputFile& finish() {
    if (const std::string start = packer_.finish(); !start.empty()) file_.rewrite_start(start);
    return file_;
  }

 private:
  OutputFile file_;
  Packer packer_;
};

/// Finishes the files, and has them all appear at once.
inline void commit_all(std::span<const std::unique_ptr<CompressedFile>> files) {
  std::vector<OutputFile*> finished;
  finished.reserve(files.size());
  for (const auto& file : files) finished.push_back(&file->finish());
  OutputFile::commit_together(finished);
}

}  // namespace sufsync::detail
