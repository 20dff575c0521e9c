// The parts of the check that run the library's tests.
#include <sched.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <future>
#include <map>
#include <mutex>
#include <sstream>
#include <utility>

#include "bench/gpu/check/parts.hpp"
#include "tests/support/device_tests.hpp"

namespace sufsync::kit {
namespace {

std::string filter_of(const Words& patterns) {
  std::string filter = "--gtest_filter=";
  for (const std::string& pattern : patterns) filter += pattern + ':';
  return filter;
}

/// Returns the names of the tests that match.
Words list_tests(const Setting& setting, const Words& patterns) {
  Words names;
  std::string suite;
  const Ending ending =
      run(setting.kit.command("sufsync_tests", {"--gtest_list_tests", filter_of(patterns)}),
          setting.deadline, [&](const std::string& line) {
            std::string word;
            std::istringstream(line) >> word;
            line.starts_with("  ") ? names.push_back(suite + word) : void(suite = word);
          });
  if (names.empty() || !ending.failure.empty())
    throw std::runtime_error("the tests cannot be listed; their program " + ending.failure);
  return names;
}

/// Runs tests in several processes, and keeps what became of each.
class TestRun {
 public:
  /// `wrapper` goes before each command.
  TestRun(const Setting& setting, const std::string& log, Words wrapper, Words names)
      : setting_(setting),
        log_name_(log),
        log_(setting.out / log),
        wrapper_(std::move(wrapper)),
        names_(std::move(names)) {}

  /// An error on a GPU spoils the rest of its process, and starting a process takes a second. So
  /// each process takes a share of the tests.
  Result run_in_shares(std::size_t shares, unsigned at_once) {
    std::atomic<std::size_t> next = 0;
    std::vector<std::future<void>> workers(at_once);
    for (auto& worker : workers) {
      worker = std::async(std::launch::async, [&] {
        for (std::size_t share = 0; (share = next++) < std::min(shares, names_.size());) {
          Words own;
          for (std::size_t i = share; i < names_.size(); i += shares) own.push_back(names_[i]);
          run_share(own);
        }
      });
    }
    for (auto& worker : workers) worker.get();
    return summarize();
  }

 private:
  enum Outcome { passed, failed, skipped, not_finished };

  /// After a crash, a new process takes the tests that are left.
  void run_share(Words left) {
    while (!left.empty() && Clock::now() < setting_.deadline) {
      Words command = wrapper_;
      for (const std::string& word : setting_.kit.command("sufsync_tests", {filter_of(left)}))
        command.push_back(word);
      std::string output, running;
      const std::size_t count = left.size();
      bool has_failure = false;
      const auto settle = [&](Outcome outcome, const std::string& why) {
        has_failure |= outcome == failed;
        std::erase(left, running);
        note(std::exchange(running, {}), outcome, why);
      };
      const Ending ending = run(command, setting_.deadline, [&](const std::string& line) {
        output += line + '\n';
        if (line.starts_with("[ RUN      ] ")) running = line.substr(13);
        if (running.empty()) return;
        if (line.starts_with("[       OK ] " + running))
          settle(passed, "");
        else if (line.starts_with("[  SKIPPED ] " + running))
          settle(skipped, "was skipped");
        else if (line.starts_with("[  FAILED  ] " + running))
          settle(failed, "failed");
      });
      if (!running.empty()) settle(ending.ran_out_of_time ? not_finished : failed, ending.failure);
      const std::lock_guard lock(mutex_);
      log_ << output << std::flush;
      if (!ending.failure.empty() && !ending.ran_out_of_time && !has_failure) {
        has_failed_process_ = true;
        setting_.report.add("- A process " + ending.failure + ", though none of its tests failed.");
      }
      if (left.size() == count) return;
    }
  }

  void note(const std::string& name, Outcome outcome, const std::string& why) {
    const std::lock_guard lock(mutex_);
    outcomes_[name] = outcome;
    if (outcome != passed) setting_.report.add("- `" + name + "` " + why + ".");
  }

  Result summarize() {
    std::map<std::string, std::array<unsigned, 4>> suites;
    bool has_passed = !has_failed_process_;
    for (const std::string& name : names_) {
      const Outcome outcome = outcomes_.contains(name) ? outcomes_[name] : not_finished;
      ++suites[name.substr(0, name.find('.'))][outcome];
      has_passed &= outcome == passed;
    }
    setting_.report.add(
        "\n| Tests | Passed | Failed | Skipped | Not finished |\n|---|--:|--:|--:|--:|");
    for (const auto& [suite, counts] : suites) {
      std::string row = "| " + suite + " |";
      for (const unsigned count : counts) row += " " + std::to_string(count) + " |";
      setting_.report.add(row);
    }
    setting_.report.add("\nTheir output is in " + log_name_ + ".");
    return has_passed ? Result::passed : Result::failed;
  }

  const Setting& setting_;
  std::string log_name_;
  std::ofstream log_;
  Words wrapper_, names_;
  std::mutex mutex_;
  std::map<std::string, Outcome> outcomes_;
  bool has_failed_process_ = false;
};

/// Returns the tool's path, or nothing.
std::string find_sanitizer() {
  const char* path = std::getenv("PATH");
  std::istringstream folders(std::string(path != nullptr ? path : "") + ":/usr/local/cuda/bin");
  for (std::string folder; std::getline(folders, folder, ':');) {
    std::string tool = folder + "/compute-sanitizer";
    if (access(tool.c_str(), X_OK) == 0) return tool;
  }
  return {};
}

}  // namespace

Result run_tests(const Setting& setting) {
  const Words names = list_tests(setting, test::device_tests(setting.kit.backend()));
  setting.report.add(std::to_string(names.size()) + " tests reach a kernel of `" +
                     setting.kit.backend() + "`. Any that does not pass is named here.\n");
  cpu_set_t cores;
  const int count = sched_getaffinity(0, sizeof cores, &cores) == 0 ? CPU_COUNT(&cores) : 1;
  // Processes take turns on a GPU, so more of them would gain nothing.
  return TestRun(setting, "tests.log", {}, names)
      .run_in_shares(23, static_cast<unsigned>(std::min(count, 4)));
}

Result run_sanitizer(const Setting& setting) {
  const std::string tool = find_sanitizer();
  if (setting.kit.backend() != "cuda" || tool.empty()) {
    setting.report.add(setting.kit.backend() != "cuda"
                           ? "This part is skipped, since there is no GPU."
                           : "This part is skipped, since compute-sanitizer is not on the PATH.");
    return Result::skipped;
  }
  // Together these launch every kernel. The last reads forged indexes.
  const Words names =
      list_tests(setting, {"OnDevice.Queries*/cuda", "OnDevice.*AcrossChunks/cuda",
                           "Saved.AnswersBothArrays/v1_runs_sync", "Mutations.*/index"});
  setting.report.add(std::to_string(names.size()) +
                     " tests run under compute-sanitizer's memcheck.\n");
  setenv("SUFSYNC_TEST_SHRINK", "32", 1);
  return TestRun(setting, "sanitizer.log", {tool, "--tool", "memcheck", "--error-exitcode", "99"},
                 names)
      .run_in_shares(2, 2);
}

}  // namespace sufsync::kit
