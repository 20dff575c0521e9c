// What the fuzzers run. A target takes any bytes, and throws if the library misbehaves on them.
#pragma once

#include <cstring>

#include "tests/support/oracle.hpp"

namespace sufsync::test {

struct FuzzTarget {
  const char* name;
  void (*run)(std::string_view input);
  std::vector<std::string> (*seeds)();
};

extern const FuzzTarget index_target, sequences_target, jsonl_target, compression_target,
    npy_target, megatron_target, dedup_target, queries_target, regions_target, build_target,
    manifest_target, primers_target;

inline std::vector<const FuzzTarget*> fuzz_targets() {
  return {&index_target,   &sequences_target, &jsonl_target,    &compression_target,
          &npy_target,     &megatron_target,  &dedup_target,    &queries_target,
          &regions_target, &build_target,     &manifest_target, &primers_target};
}

inline void require(bool holds, const char* property) {
  if (!holds) throw std::logic_error(std::string("it is not so that ") + property);
}

/// Takes a number off the input's front. What is missing is zero.
inline u64 take(std::string_view& input, std::size_t bytes) {
  u64 value = 0;
  bytes = std::min(bytes, input.size());
  if (bytes != 0) std::memcpy(&value, input.data(), bytes);
  input.remove_prefix(bytes);
  return value;
}

/// Runs `action`, which may refuse its input in one line. Returns whether it did not.
template <class Action>
bool accepted(const Action& action) {
  try {
    action();
    return true;
  } catch (const Error& error) {
    const std::string_view message = error.what();
    require(!message.empty() && message.find('\n') == std::string_view::npos,
            "an error is one line");
    return false;
  }
}

}  // namespace sufsync::test
