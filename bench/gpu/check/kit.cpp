#include "bench/gpu/check/kit.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <cstring>
#include <system_error>
#include <thread>
#include <utility>

namespace sufsync::kit {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

/// Starts the command in a process group of its own, with both its outputs on `output`.
pid_t start(const Words& command, int output) {
  std::vector<char*> words;
  for (const std::string& word : command) words.push_back(const_cast<char*>(word.c_str()));
  words.push_back(nullptr);
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "cannot start a process");
  if (child != 0) return child;
  setpgid(0, 0);
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  dup2(output, STDOUT_FILENO);
  dup2(output, STDERR_FILENO);
  execv(words[0], words.data());
  _exit(127);
}

void read_lines(int input, Clock::time_point deadline,
                const std::function<void(const std::string&)>& on_line) {
  std::string line;
  std::array<char, 4096> bytes{};
  while (Clock::now() < deadline) {
    pollfd waiting{input, POLLIN, 0};
    if (poll(&waiting, 1, 100) <= 0) continue;
    const ssize_t count = read(input, bytes.data(), bytes.size());
    if (count <= 0) break;
    for (const char byte : std::string_view(bytes.data(), static_cast<std::size_t>(count)))
      byte == '\n' ? on_line(std::exchange(line, {})) : line.push_back(byte);
  }
  if (!line.empty()) on_line(line);
}

/// Returns whether the child has ended by then. One that is stuck in the driver may never end.
bool wait_until(pid_t child, Clock::time_point deadline, int& status) {
  while (waitpid(child, &status, WNOHANG) != child) {
    if (Clock::now() >= deadline) return false;
    std::this_thread::sleep_for(5ms);
  }
  return true;
}

}  // namespace

Ending run(const Words& command, Clock::time_point deadline,
           const std::function<void(const std::string&)>& on_line) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0)
    throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
  const pid_t child = start(command, ends[1]);
  close(ends[1]);
  read_lines(ends[0], deadline, on_line);
  close(ends[0]);
  int status = 0;
  if (!wait_until(child, deadline, status)) {
    kill(-child, SIGKILL);
    kill(child, SIGKILL);  // It may not have its group yet.
    wait_until(child, Clock::now() + 1s, status);
    return {true, "ran out of time"};
  }
  if (WIFSIGNALED(status)) return {false, "died of signal " + std::to_string(WTERMSIG(status))};
  return {false, status == 0 ? "" : "ended with status " + std::to_string(WEXITSTATUS(status))};
}

Kit::Kit(const std::string& own_name) {
  // A root without /proc tells neither this program nor the loader where a program lies.
  folder_ = fs::canonical(fs::exists("/proc/self/exe") ? "/proc/self/exe" : own_name).parent_path();
  setenv("LD_ORIGIN_PATH", (folder_ / "bin").c_str(), 1);

  // The machine's C library comes first, since its driver and its tools are known to work with it.
  // The kit's own is for a machine whose library is too old. The driver is still found, through
  // the loader's cache or LD_LIBRARY_PATH.
  const char* inherited = std::getenv("LD_LIBRARY_PATH");
  const Words own_loader{
      folder_ / "libc/loader", "--library-path",
      "$ORIGIN/../libc" + (inherited != nullptr ? ":" + std::string(inherited) : "")};
  std::string said;
  for (const Words& loader : {Words{}, own_loader}) {
    loader_ = loader;
    said.clear();
    const Ending ending = run(command("gpu_race", {"backend"}), Clock::now() + 60s,
                              [&](const std::string& line) { said += (backend_ = line) + ' '; });
    // Each program may need a newer C library than the others.
    const auto ignore = [](const std::string& /*line*/) {};
    if (ending.failure.empty() && (backend_ == "cuda" || backend_ == "thrust") &&
        run(command("sufsync_tests", {"--help"}), Clock::now() + 20s, ignore).failure.empty())
      return;
    said += "(" + (ending.failure.empty() ? "the tests do not start" : ending.failure) + ")";
  }
  throw std::runtime_error("the programs in " + (folder_ / "bin").string() +
                           " cannot run: " + said);
}

Words Kit::command(const std::string& program, const Words& arguments) const {
  Words words = loader_;
  words.push_back(folder_ / "bin" / program);
  words.insert(words.end(), arguments.begin(), arguments.end());
  return words;
}

}  // namespace sufsync::kit
