#include "host/file/pipe_pairs.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <climits>
#include <utility>

#include "host/base/message.hpp"

namespace sufsync::detail {
namespace {

bool can_try_again() { return errno == EAGAIN || errno == EINTR; }

/// Opening does not wait for the other end. For writing, it fails until there is a reader.
void open_pipe(PipeQueue& queue, int mode) {
  const int standard = mode == O_RDONLY ? STDIN_FILENO : STDOUT_FILENO;
  queue.file.reset(queue.path == "-" ? fcntl(standard, F_DUPFD_CLOEXEC, 3)
                                     : open(queue.path.c_str(), mode | O_NONBLOCK | O_CLOEXEC));
}

}  // namespace

bool PipePair::are_pipes(std::span<const std::filesystem::path> paths, int standard) {
  return paths.size() == 2 && std::ranges::all_of(paths, [&](const std::filesystem::path& path) {
           struct stat status {};
           return (path == "-" ? fstat(standard, &status) : stat(path.c_str(), &status)) == 0 &&
                  S_ISFIFO(status.st_mode);
         });
}

PipePair::PipePair(std::span<const std::filesystem::path> paths, Notice notice)
    : notice_(std::move(notice)) {
  for (const u64 i : {0U, 1U}) queues_[i].path = paths[i];
}

std::array<bool, 2> PipePair::wait_for(short event, std::array<bool, 2> wanted, int milliseconds) {
  std::array<pollfd, 2> waiting{};
  for (const u64 i : {0U, 1U}) waiting[i] = {wanted[i] ? queues_[i].file.get() : -1, event, 0};
  const bool is_stalled = poll(waiting.data(), waiting.size(), milliseconds) == 0 &&
                          std::max(queues_[0].bytes, queues_[1].bytes) >= most_pipe_lead;
  stalled_milliseconds_ = is_stalled && notice_ ? stalled_milliseconds_ + milliseconds : 0;
  if (stalled_milliseconds_ >= 10'000) {
    std::exchange(notice_, {})(
        "one of the pipes " + shown(queues_[0].path) + " and " + shown(queues_[1].path) + " is " +
        shown_bytes(most_pipe_lead) +
        " ahead of the other; if one program has both, it must keep them closer in step");
  }
  return {waiting[0].revents != 0, waiting[1].revents != 0};
}

InputPipes::InputPipes(std::span<const std::filesystem::path> paths, Notice notice)
    : PipePair(paths, std::move(notice)) {
  for (PipeQueue& queue : queues_) {
    open_pipe(queue, O_RDONLY);
    if (queue.file.get() < 0) throw_errno(input_name(queue.path), "open");
  }
}

/// Linux reports no end of a named pipe before its first writer has come, so this is called only
/// when there are bytes, or a true end.
void InputPipes::take_from(PipeQueue& queue) {
  std::array<char, 1 << 16> bytes;
  const ssize_t count = ::read(queue.file.get(), bytes.data(), bytes.size());
  if (count < 0 && !can_try_again()) throw_errno(input_name(queue.path), "read");
  queue.has_ended = count == 0;
  if (count <= 0) return;
  queue.bytes += queue.parts.emplace_back(bytes.data(), static_cast<u64>(count)).size();
}

std::string InputPipes::read(u64 which) {
  PipeQueue &own = queues_[which], &other = queues_[1 - which];
  while (own.parts.empty() && !own.has_ended) {
    std::array<bool, 2> wanted{true, true};
    wanted[1 - which] = !other.has_ended && other.bytes < most_pipe_lead;
    const std::array<bool, 2> ready = wait_for(POLLIN, wanted, 1000);
    if (ready[0] || ready[1]) take_from(ready[which] ? own : other);
  }
  if (own.parts.empty()) return {};
  std::string part = std::move(own.parts.front());
  own.parts.pop_front();
  own.bytes -= part.size();
  return part;
}

OutputPipes::OutputPipes(std::span<const std::filesystem::path> paths, Notice notice)
    : PipePair(paths, std::move(notice)) {
  serve(0);
}

OutputPipes::~OutputPipes() {
  for (PipeQueue& queue : queues_) {
    if (queue.file.get() < 0 && !queue.has_ended) open_pipe(queue, O_WRONLY);
  }
}

void OutputPipes::serve(int milliseconds) {
  for (PipeQueue& queue : queues_) {
    if (queue.file.get() >= 0 || queue.has_ended) continue;
    open_pipe(queue, O_WRONLY);
    if (queue.file.get() < 0 && errno != ENXIO) throw_errno(output_name(queue.path), "write");
  }
  const std::array<bool, 2> ready =
      wait_for(POLLOUT, {queues_[0].bytes != 0, queues_[1].bytes != 0}, milliseconds);
  for (const u64 i : {0U, 1U}) {
    if (!ready[i]) continue;
    PipeQueue& queue = queues_[i];
    // Standard output may block, but a pipe that is ready has room for PIPE_BUF bytes.
    const std::string_view rest = std::string_view(queue.parts.front())
                                      .substr(written_[i], queue.path == "-" ? PIPE_BUF : ~u64{0});
    const ssize_t count = ::write(queue.file.get(), rest.data(), rest.size());
    if (count < 0 && !can_try_again()) throw_errno(output_name(queue.path), "write");
    if (count <= 0) continue;
    queue.bytes -= static_cast<u64>(count);
    written_[i] += static_cast<u64>(count);
    if (written_[i] != queue.parts.front().size()) continue;
    queue.parts.pop_front();
    written_[i] = 0;
  }
}

/// A reader that waits for an empty queue needs us to go on, so only two that both have bytes hold
/// us up.
void OutputPipes::write(u64 which, std::string_view bytes) {
  PipeQueue& own = queues_[which];
  if (!bytes.empty()) own.bytes += own.parts.emplace_back(bytes).size();
  while (own.bytes >= most_pipe_lead || (own.bytes != 0 && queues_[1 - which].bytes != 0))
    serve(10);
  for (u64 before = 0; own.bytes != 0 && std::exchange(before, own.bytes) != own.bytes;) serve(0);
}

void OutputPipes::finish() {
  for (;; serve(10)) {
    for (PipeQueue& queue : queues_) {
      if (queue.bytes != 0 || queue.file.get() < 0) continue;
      queue.file.reset(-1);
      queue.has_ended = true;
    }
    if (queues_[0].has_ended && queues_[1].has_ended) return;
  }
}

}  // namespace sufsync::detail
