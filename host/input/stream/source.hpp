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
  bool starts_with(std::string_view prefix);
  /// Takes `prefix` if it comes next.
  bool accept(std::string_view prefix);

  /// How many bytes there are in all, if that is known.
  [[nodiscard]] virtual std::optional<u64> size() const { return std::nullopt; }

  /// For messages.
  [[nodiscard]] const std::string& name() const { return name_; }

 protected:
  virtual std::span<const u8> produce() = 0;

 private:
  std::string name_;
  std::string peeked_, handed_;
};

/// "-" is standard input.
std::unique_ptr<Source> open_source(const std::filesystem::path& path);

/// UTF-8 without a byte-order mark, from UTF-8 or marked UTF-16.
std::unique_ptr<Source> as_utf8(std::unique_ptr<Source> source);

}  // namespace sufsync::detail
