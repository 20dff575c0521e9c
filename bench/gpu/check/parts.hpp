// The parts of the check, and the report that they write.
#pragma once

#include <fstream>
#include <iostream>

#include "bench/gpu/check/kit.hpp"

namespace sufsync::kit {

/// Each line goes to the file and to the terminal at once, so a run that is cut short leaves all
/// that it has found.
class Report {
 public:
  explicit Report(const std::filesystem::path& path) : path_(path), file_(path) {
    add("# sufsync's GPU check");
  }

  void add(const std::string& line) {
    if (!(file_ << line << std::endl)) throw std::runtime_error("cannot write " + path_.string());
    std::cout << line << std::endl;
  }

 private:
  std::filesystem::path path_;
  std::ofstream file_;
};

/// What a part works with.
struct Setting {
  const Kit& kit;
  Report& report;
  std::filesystem::path out;
  Clock::time_point deadline;
};

enum class Result { passed, failed, skipped };

/// Runs every test that reaches a device's kernel.
Result run_tests(const Setting& setting);
/// Runs a few of them under compute-sanitizer, if there is a GPU and that tool.
Result run_sanitizer(const Setting& setting);

}  // namespace sufsync::kit
