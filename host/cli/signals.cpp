#include "host/cli/signals.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <csignal>
#include <cstring>

#include "host/base/parallel.hpp"
#include "host/file/unfinished.hpp"

namespace sufsync::cli {
namespace {

/// A copy, which always ends in a zero. A handler may find it half changed, and then only prints a
/// mix.
std::array<std::atomic<char>, 64> current_stage{};

const char* cause_of(int number) {
  if (number == SIGBUS) return "a mapped index was cut short or could not be read";
  if (number == SIGINT) return "interrupted by SIGINT";
  return number == SIGTERM ? "interrupted by SIGTERM" : "interrupted by SIGHUP";
}

void block_signals() {
  sigset_t all{};
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, nullptr);
}

/// Prints why the process ends. It makes only the calls that a signal handler may make.
void last_words(const char* cause) {
  detail::remove_unfinished_files();
  claim_last_words();
  std::array<char, 256> line{};
  char* end = line.data();
  if (isatty(STDERR_FILENO) != 0) end = stpcpy(end, "\r\x1b[K");
  end = stpcpy(end, "sufsync: ");
  end = std::copy_n(cause, strnlen(cause, 150), end);
  if (current_stage[0] != 0) end = stpcpy(end, " while ");
  for (const char letter : current_stage) {
    if (letter == 0) break;
    *end++ = letter;
  }
  *end++ = '\n';
  [[maybe_unused]] const ssize_t written =
      write(STDERR_FILENO, line.data(), static_cast<std::size_t>(end - line.data()));
}

void end_by(int number) {
  last_words(cause_of(number));
  std::signal(number, SIG_DFL);
  sigset_t own{};
  sigaddset(&own, number);
  pthread_sigmask(SIG_UNBLOCK, &own, nullptr);
  std::raise(number);
}

/// oneTBB's threads start each other, and nothing can catch their failure.
[[noreturn]] void end_by_exception() {
  if (!std::current_exception()) std::abort();
  block_signals();  // Their handler would wait for this thread.
  try {
    throw;
  } catch (const std::bad_alloc&) {
    last_words("out of memory");
  } catch (const std::exception& error) {
    last_words(detail::explained(error));
  }
  _exit(1);
}

}  // namespace

void handle_signals() {
  std::set_terminate(end_by_exception);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGPIPE, SIG_IGN);
  for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGBUS}) {
    struct sigaction action {};
    sigaction(number, nullptr, &action);
    if (action.sa_handler == SIG_IGN) continue;  // as under nohup
    action.sa_handler = end_by;
    sigfillset(&action.sa_mask);
    sigaction(number, &action, nullptr);
  }
}

void claim_last_words() {
  static std::atomic_flag claimed;
  block_signals();
  while (claimed.test_and_set()) pause();
}

void note_stage(std::string_view stage) {
  stage = stage.substr(0, current_stage.size() - 1);
  current_stage[stage.size()] = 0;
  std::ranges::copy(stage, current_stage.begin());
}

}  // namespace sufsync::cli
