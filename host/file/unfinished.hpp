// The temporary names of unfinished outputs, and the signals that could leave them behind.
#pragma once

#include <csignal>
#include <string>

namespace sufsync::detail {

/// While one lives, this thread takes no signal, and remove_unfinished_files() waits on the others.
/// SIGINT, SIGTERM or SIGHUP that has no handler is put off until its end. Keep it short.
class HeldSignals {
 public:
  HeldSignals();
  HeldSignals(const HeldSignals&) = delete;
  HeldSignals& operator=(const HeldSignals&) = delete;
  ~HeldSignals();

 private:
  sigset_t blocked_before_{};
};

/// These two tell remove_unfinished_files() of a temporary name.
void add_unfinished(const std::string& name, const HeldSignals& held);
void drop_unfinished(const std::string& name, const HeldSignals& held);

/// For a signal handler that then ends the process. No output is named or renamed after it.
void remove_unfinished_files();

}  // namespace sufsync::detail
