// What the commands show a person.
#pragma once

#include <chrono>
#include <string>
#include <string_view>

#include <sufsync/index.hpp>

#include "host/base/message.hpp"

namespace sufsync::cli {

/// One line of standard error that rewrites itself, if that is a terminal. It is erased at the end.
class ProgressLine {
 public:
  explicit ProgressLine(bool wanted);
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine() { erase(); }

  void show(std::string_view stage, double done);
  void erase();
  /// It also tells the signal handler of each stage.
  [[nodiscard]] Progress callback();
  /// Prints each note on a line of its own.
  [[nodiscard]] Notice notice();
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(Clock::now() - start_).count();
  }

 private:
  using Clock = std::chrono::steady_clock;
  bool enabled_;
  bool visible_ = false;
  Clock::time_point start_ = Clock::now(), last_ = start_;
};

using detail::fixed;

/// Such as "1 shard" or "2 shards".
inline std::string counted(std::uint64_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

/// Such as "walk layout, stride 8".
std::string describe_layout(const Info& info);

/// Pads on the right, or with a negative width on the left.
std::string padded(std::string_view text, int width);

/// Writes to standard output, and throws if that fails.
void print(std::string_view text);

/// Writes a note to standard error.
void print_note(std::string_view text);

}  // namespace sufsync::cli
