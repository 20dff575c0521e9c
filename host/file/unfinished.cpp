#include "host/file/unfinished.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <ctime>
#include <set>

namespace sufsync::detail {
namespace {

constexpr std::array ending_signals{SIGINT, SIGTERM, SIGHUP};

/// The process that holds the lock, or 0. A signal handler cannot take a mutex, and a forked child
/// must not wait for its parent.
std::atomic<pid_t> lock_holder = 0;
// The lock guards this. It is never freed, since a signal may come during the exit.
std::set<std::string>* unfinished_names = nullptr;
std::atomic<int> signal_put_off = 0;

void lock_names() {
  constexpr timespec moment{0, 100'000};
  while (lock_holder.exchange(getpid()) == getpid()) nanosleep(&moment, nullptr);
}

void put_off(int number) { signal_put_off = number; }

void replace_handlers(void (*from)(int), void (*to)(int)) {
  for (const int number : ending_signals) {
    struct sigaction action {};
    if (sigaction(number, nullptr, &action) != 0 || action.sa_handler != from) continue;
    action.sa_handler = to;
    action.sa_flags = SA_RESTART;
    sigaction(number, &action, nullptr);
  }
}

}  // namespace

HeldSignals::HeldSignals() {
  sigset_t all{};
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &blocked_before_);
  lock_names();
  replace_handlers(SIG_DFL, put_off);  // Another thread may take the signal.
}

HeldSignals::~HeldSignals() {
  replace_handlers(put_off, SIG_DFL);
  if (const int number = signal_put_off.exchange(0)) kill(getpid(), number);
  lock_holder = 0;
  pthread_sigmask(SIG_SETMASK, &blocked_before_, nullptr);
}

void add_unfinished(const std::string& name, const HeldSignals& /*held*/) {
  if (unfinished_names == nullptr) unfinished_names = new std::set<std::string>;
  unfinished_names->insert(name);
}

void drop_unfinished(const std::string& name, const HeldSignals& /*held*/) {
  if (unfinished_names != nullptr) unfinished_names->erase(name);
}

void remove_unfinished_files() {
  lock_names();
  if (unfinished_names == nullptr) return;
  for (const std::string& name : *unfinished_names) unlink(name.c_str());
}

}  // namespace sufsync::detail
