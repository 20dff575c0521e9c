// The GPU kit's `check`: tests and races the device's code, and writes a report.
#include <algorithm>
#include <array>

#include "bench/gpu/check/parts.hpp"

namespace sufsync::kit {
namespace {

namespace fs = std::filesystem;

constexpr const char* usage = R"(usage: check OUT_FOLDER [PART...]

Tests and times sufsync on this machine's GPU, or on the CPU if there is none. It ends within
8 minutes, and writes OUT_FOLDER/report.md as it goes. The parts are:

  tests       every test that reaches a device's kernel
  queries     SA, ISA, LCP, count and locate, over batch sizes
  builds      builds on 1, 2, 4 ... threads, and with the device's sorts
  sanitizer   a few tests under compute-sanitizer, if it is installed

If parts are named, they alone run and share the time, and the report is report-PART.md.
The exit status is 0 if no part failed.
)";

/// Copies what gpu_race prints to the report, between the comments by which ./run gpu-report finds
/// it. The second comment is written only after a success.
Result copy_race(const Setting& setting, const Words& arguments) {
  setting.report.add("<!-- gpu_" + arguments[0] + " -->");
  const Ending ending = run(setting.kit.command("gpu_race", arguments), setting.deadline,
                            [&](const std::string& line) { setting.report.add(line); });
  setting.report.add(ending.failure.empty() ? "<!-- /gpu_" + arguments[0] + " -->"
                                            : "\nThis part " + ending.failure + ".");
  return ending.failure.empty() ? Result::passed : Result::failed;
}

Result race(const Setting& setting, const std::string& mode) {
  return copy_race(setting, {mode, setting.kit.folder() / "data/haplotypes.fa.zst"});
}

struct Part {
  std::string name, title;
  int weight;  // Its share of the time that is left when it starts goes by this.
  std::function<Result(const Setting&)> run;
};

/// Returns the parts that are named, or all if none is, or nothing if a name is unknown.
std::vector<Part> parts_named(const Words& names) {
  std::vector<Part> parts{
      {"tests", "Tests", 7, run_tests},
      {"queries", "Queries", 4, [](const Setting& setting) { return race(setting, "queries"); }},
      {"builds", "Builds", 2, [](const Setting& setting) { return race(setting, "builds"); }},
      {"sanitizer", "compute-sanitizer", 1, run_sanitizer}};
  const auto is_unknown = [&](const std::string& name) {
    return std::ranges::count(parts, name, &Part::name) == 0;
  };
  if (std::ranges::any_of(names, is_unknown)) return {};
  std::erase_if(parts, [&](const Part& part) {
    return !names.empty() && std::ranges::count(names, part.name) == 0;
  });
  return parts;
}

/// The tests' temporary folder, since a bare machine may have none.
class WorkFolder {
 public:
  explicit WorkFolder(const fs::path& out) : path_(fs::absolute(out) / "work-XXXXXX") {
    if (mkdtemp(path_.data()) == nullptr)
      throw std::runtime_error("cannot write in " + out.string());
    setenv("TMPDIR", path_.c_str(), 1);
  }
  WorkFolder(const WorkFolder&) = delete;
  WorkFolder& operator=(const WorkFolder&) = delete;
  ~WorkFolder() {
    std::error_code ignored;
    fs::remove_all(path_, ignored);
  }

 private:
  std::string path_;
};

int check(const Words& words) {
  const Clock::time_point end = Clock::now() + std::chrono::seconds(470);
  const bool wants_help = words.size() == 2 && (words[1] == "--help" || words[1] == "-h");
  const Words names(words.begin() + std::min<long>(2, std::ssize(words)), words.end());
  const std::vector<Part> parts = parts_named(names);
  if (words.size() < 2 || words[1].starts_with('-') || parts.empty()) {
    (wants_help ? std::cout : std::cerr) << usage;
    return wants_help ? 0 : 2;
  }
  const fs::path out = words[1];
  std::error_code error;
  fs::create_directories(out, error);
  if (error)
    throw std::runtime_error("cannot make the folder " + words[1] + ": " + error.message());
  const WorkFolder work(out);
  const Kit kit(words[0]);
  setenv("SUFSYNC_TEST_SAVED", (kit.folder() / "data/saved").c_str(), 1);

  std::string file = "report";
  int weights = 0;
  for (const Part& part : parts) {
    if (!names.empty()) file += "-" + part.name;
    weights += part.weight;
  }
  Report report(out / (file + ".md"));
  report.add("");
  bool has_failed = copy_race({kit, report, out, end}, {"machine"}) == Result::failed;
  std::string summary = "\n## Result\n\n| Part | Result | Seconds |\n|---|---|--:|\n";
  for (const Part& part : parts) {
    report.add("\n## " + part.title + "\n");
    const Clock::time_point start = Clock::now();
    const Result result =
        part.run({kit, report, out, start + (end - start) * part.weight / weights});
    weights -= part.weight;
    has_failed |= result == Result::failed;
    summary += "| " + part.name + " | " +
               std::array{"passed", "FAILED", "skipped"}[static_cast<std::size_t>(result)] + " | " +
               std::to_string((Clock::now() - start) / std::chrono::seconds(1)) + " |\n";
  }
  report.add(summary);
  report.add(has_failed ? "The check FAILED." : "No part failed.");
  return has_failed ? 1 : 0;
}

}  // namespace
}  // namespace sufsync::kit

int main(int argc, char** argv) {
  try {
    return sufsync::kit::check({argv, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "check: " << error.what() << '\n';
    return 1;
  }
}
