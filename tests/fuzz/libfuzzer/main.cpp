// usage: SUFSYNC_FUZZ=TARGET fuzzer [libFuzzer's flags] CORPUS_FOLDER
#include <iostream>

#include "host/base/parallel.hpp"
#include "tests/fuzz/targets.hpp"

namespace {

const sufsync::test::FuzzTarget* chosen_target = nullptr;

}  // namespace

extern "C" int LLVMFuzzerInitialize(const int* argc, char*** argv) {
  const char* name = std::getenv("SUFSYNC_FUZZ");
  for (const auto* target : sufsync::test::fuzz_targets()) {
    if (name != nullptr && std::string_view(name) == target->name) chosen_target = target;
  }
  if (chosen_target == nullptr) {
    std::cerr << "SUFSYNC_FUZZ must name a target of tests/fuzz/targets.hpp\n";
    std::exit(2);
  }
  const std::filesystem::path corpus = (*argv)[*argc - 1];
  if (!std::filesystem::is_directory(corpus)) return 0;
  int number = 0;
  for (const std::string& seed : chosen_target->seeds())
    sufsync::test::write_file(corpus / ("seed-" + std::to_string(number++)), seed);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  sufsync::detail::with_threads(1, [&] { chosen_target->run({data, size}); });
  return 0;
}
