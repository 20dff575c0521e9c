// The tests that reach a device's kernel, which the GPU kit runs.
#pragma once

#include <string>
#include <vector>

namespace sufsync::test {

/// Returns patterns of their names. `backend` is "thrust" or "cuda".
inline std::vector<std::string> device_tests(const std::string& backend) {
  return {"OnDevice.*/" + backend,
          "Oracle.*/" + backend + "*",
          "Lcp.*",
          "Search.*",
          "Saved.*",
          "Strands.CountAndLocateEqualBruteForce",
          "Mutations.*/index"};
}

}  // namespace sufsync::test
