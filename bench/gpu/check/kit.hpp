// Runs the kit's programs, wherever the kit lies and whatever C library the machine has.
#pragma once

#include <chrono>
#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace sufsync::kit {

using Clock = std::chrono::steady_clock;
using Words = std::vector<std::string>;

/// How a program ended.
struct Ending {
  bool ran_out_of_time = false;
  std::string failure;  // such as "ended with status 1"; empty after a success
};

/// Runs a command, and hands on each line of its output and its errors. At the deadline it kills
/// the command and its children.
Ending run(const Words& command, Clock::time_point deadline,
           const std::function<void(const std::string&)>& on_line);

class Kit {
 public:
  /// `own_name` is argv[0]. Throws if the programs cannot start, or cannot tell whether there is a
  /// GPU.
  explicit Kit(const std::string& own_name);

  [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }
  /// "cuda" if there is a GPU, and otherwise "thrust".
  [[nodiscard]] const std::string& backend() const { return backend_; }
  /// Returns the command that runs one of the kit's programs.
  [[nodiscard]] Words command(const std::string& program, const Words& arguments) const;

 private:
  std::filesystem::path folder_;
  Words loader_;  // empty if the machine's own C library will do
  std::string backend_;
};

}  // namespace sufsync::kit
