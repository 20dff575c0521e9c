// Writes answers as text, raw or .npy.
#pragma once

#include <cstdio>

#include <sufsync/query_reader.hpp>

#include "host/input/compression/compressed_file.hpp"

namespace sufsync::cli {

class NumberWriter {
 public:
  /// `shape` is that of all the answers, if it is known.
  NumberWriter(detail::CompressedFile& output, NumberFormat format,
               const std::optional<std::vector<std::uint64_t>>& shape);

  void write(std::span<const std::uint64_t> answers);
  void commit();
  [[nodiscard]] std::uint64_t count() const { return count_; }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  void put(std::string_view bytes);

  detail::CompressedFile& output_;
  NumberFormat format_;
  std::uint64_t count_ = 0;
  bool owes_header_;
  std::unique_ptr<std::FILE, Close>
      spool_;  // The answers wait here if their header cannot be changed.
};

}  // namespace sufsync::cli
