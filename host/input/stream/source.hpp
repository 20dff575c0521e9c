// Streams of bytes from files as people save them.
#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "kernels/base/words.hpp"

namespace sufsync::detail {

class Source {
 public:
  explicit Source(std::string name) : name_(std::move(name)) {}
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;
  virtual ~Source() = default;

  /// The next bytes, valid until the next call. Empty only at the end.
  std::span<const u8> next();

  /// The first bytes of what is left, without taking them. Fewer than `count` only at the end.
  std::span<const u8> peek(u64 count);
  /// Takes bytes that peek() has shown.
  void skip(u64 count) { peeked_.erase(0, count); }
  /// Passes over bytes, by seeking where that can be done.
  void discard(u64 count);

  bool starts_with(std::string_view prefix);
  /// Takes `prefix` if it comes next.
  bool accept(std::string_view prefix);

  /// How many bytes there are in all, if that is known.
  [[nodiscard]] virtual std::optional<u64> size() const { return std::nullopt; }

  /// From now on, it adds the number of bytes that it produces to `count`.
  void count_into(u64& count) { count_ = &count; }

  /// For messages.
  [[nodiscard]] const std::string& name() const { return name_; }

 protected:
  virtual std::span<const u8> produce() = 0;
  /// Whether it could pass over so many bytes without producing them.
  virtual bool seek(u64 /*count*/) { return false; }

 private:
  std::span<const u8> produce_counted();

  std::string name_;
  u64* count_ = nullptr;
  std::string peeked_, handed_;
};

/// "-" is standard input.
std::unique_ptr<Source> open_source(const std::filesystem::path& path);

/// Returns a source of these bytes, which must outlive it.
std::unique_ptr<Source> source_of(std::string name, std::span<const u8> bytes);

inline std::string_view as_text(std::span<const u8> bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}
inline std::span<const u8> as_bytes(std::string_view text) {
  return {reinterpret_cast<const u8*>(text.data()), text.size()};
}

/// A place between two records, from which a file can be read on. The offset counts what its format
/// reads: bytes of UTF-8, or tokens.
struct Bookmark {
  u64 offset = 0;
  u64 count = 0;  // of the lines before it, or of the records if the format has no lines
};

/// Whole records of a file.
struct Slice {
  Bookmark begin;
  u64 end = ~u64{0};

  [[nodiscard]] bool is_whole() const { return begin.offset == 0 && end == ~u64{0}; }
};

/// Converts UTF-8, or UTF-16 with a byte-order mark, to UTF-8 without a mark.
std::unique_ptr<Source> as_utf8(std::unique_ptr<Source> source);

}  // namespace sufsync::detail
