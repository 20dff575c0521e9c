// The races of the GPU kit, whose `check` runs this program.
#include <cmath>
#include <fstream>

#include "bench/gpu/gpu_race.hpp"
#include "host/device/device.hpp"
#include "simd/dispatch.hpp"

namespace sufsync::bench {
namespace {

constexpr const char* usage =
    R"(usage: gpu_race backend         prints cuda if there is a GPU, and otherwise thrust
       gpu_race machine         describes the CPU and the GPU
       gpu_race queries FASTA   races SA, ISA, LCP, count and locate
       gpu_race builds FASTA    times builds
)";

std::string cpu_name() {
  std::ifstream facts("/proc/cpuinfo");
  for (std::string line; std::getline(facts, line);) {
    if (line.starts_with("model name") && line.find(": ") != std::string::npos)
      return line.substr(line.find(": ") + 2);
  }
  return "not known";
}

void describe_machine() {
  std::cout << "The CPU is " << cpu_name() << ", with " << threads_label(detail::thread_count())
            << " and the backend `" << name(detail::widest_backend()) << "`.\n";
  try {
    const std::string gpu = detail::engine_for(Backend::cuda).device->describe();
    std::cout << "The GPU is " << gpu << ".\n";
  } catch (const Error& error) {
    std::cout << "There is **no GPU**: " << error.what() << ".\nSo `thrust` runs the GPU's code on "
              << raced_device().describe() << ". No figure here is a GPU's.\n";
  }
}

int run_gpu_race(const std::vector<std::string>& words) {
  if (words.size() == 1 && words[0] == "backend") {
    std::cout << name(raced_backend()) << '\n';
  } else if (words.size() == 1 && words[0] == "machine") {
    describe_machine();
  } else if (words.size() == 2 && (words[0] == "queries" || words[0] == "builds")) {
    detail::with_threads(0, [&] {
      words[0] == "queries" ? race_device_queries(words[1]) : race_device_builds(words[1]);
    });
  } else {
    std::cerr << usage;
    return 2;
  }
  return 0;
}

}  // namespace

std::string grouped(u64 number) {
  std::string digits = std::to_string(number);
  for (u64 at = digits.size(); at > 3; at -= 3) digits.insert(at - 3, 1, ',');
  return digits;
}

std::string rounded(double value) {
  if (value >= 100) return grouped(static_cast<u64>(std::llround(value)));
  return detail::fixed(value, value >= 10 ? 1 : (value >= 1 ? 2 : 3));
}

std::string threads_label(unsigned threads) {
  return std::to_string(threads) + (threads == 1 ? " thread" : " threads");
}

void print_row(const std::vector<std::string>& cells) {
  for (const std::string& cell : cells) std::cout << "| " << cell << ' ';
  std::cout << '|' << std::endl;
}

void print_header(const std::vector<std::string>& cells) {
  print_row(cells);
  std::vector<std::string> rule(cells.size(), "--:");
  rule[0] = "---";
  print_row(rule);
}

}  // namespace sufsync::bench

int main(int argc, char** argv) {
  try {
    return sufsync::bench::run_gpu_race({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << "\ngpu_race: " << error.what() << '\n';
    return 1;
  }
}
