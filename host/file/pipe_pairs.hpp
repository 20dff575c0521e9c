// Two pipes that may have one program at their other ends, as the mates of paired reads do. That
// program may open them in either order, and may wait on one until we have served the other. So we
// never wait on one alone, and what runs ahead is held in memory.
#pragma once

#include <deque>

#include <sufsync/options.hpp>

#include "host/file/files.hpp"

namespace sufsync::detail {

/// How far one pipe may run ahead of the other. Past that, only the other is served.
inline constexpr u64 most_pipe_lead = u64{256} << 20;

/// Bytes on their way from a pipe, or to one.
struct PipeQueue {
  std::filesystem::path path;
  Descriptor file;
  std::deque<std::string> parts;
  u64 bytes = 0;  // in the parts
  bool has_ended = false;
};

class PipePair {
 public:
  /// Whether both paths are pipes. "-" stands for the descriptor `standard`.
  static bool are_pipes(std::span<const std::filesystem::path> paths, int standard);

 protected:
  PipePair(std::span<const std::filesystem::path> paths, Notice notice);

  /// Waits up to `milliseconds` for the event on the pipes that are wanted, and returns which have
  /// it. A wait that grows long while a pipe's lead is at its limit gets a note.
  std::array<bool, 2> wait_for(short event, std::array<bool, 2> wanted, int milliseconds);

  std::array<PipeQueue, 2> queues_;

 private:
  Notice notice_;
  int stalled_milliseconds_ = 0;
};

/// Only one thread may use it at a time.
class InputPipes : public PipePair {
 public:
  InputPipes(std::span<const std::filesystem::path> paths, Notice notice);

  /// Returns the next bytes of one pipe, or none at its end.
  std::string read(u64 which);

 private:
  static void take_from(PipeQueue& queue);
};

class OutputPipes : public PipePair {
 public:
  OutputPipes(std::span<const std::filesystem::path> paths, Notice notice);
  OutputPipes(const OutputPipes&) = delete;
  OutputPipes& operator=(const OutputPipes&) = delete;
  /// After a failure, this ends the wait of a reader that is opening a pipe.
  ~OutputPipes();

  void write(u64 which, std::string_view bytes);
  /// Writes what is left, and closes each pipe as soon as it has all.
  void finish();

 private:
  /// Opens the pipes that have found a reader, and writes what they take within the time.
  void serve(int milliseconds);

  std::array<u64, 2> written_{};  // of each queue's first part
};

}  // namespace sufsync::detail
