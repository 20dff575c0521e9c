// Assertions of what each stage of a build leaves true. They are checked only if the CMake option
// SUFSYNC_ASSERTIONS is on, as it is for the tests, so a condition may take linear time. They are
// never for what a user or a file can get wrong: that throws Error.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <vector>

#include "kernels/base/words.hpp"

/// The condition is compiled in every build, so that it cannot go stale.
#define SUFSYNC_ASSERT(...)                             \
  (!sufsync::detail::checks_assertions || (__VA_ARGS__) \
       ? void()                                         \
       : sufsync::detail::fail_assertion(#__VA_ARGS__, __FILE__, __LINE__))

namespace sufsync::detail {

#ifdef SUFSYNC_ASSERTIONS
inline constexpr bool checks_assertions = true;
#else
inline constexpr bool checks_assertions = false;
#endif

[[noreturn]] inline void fail_assertion(const char* condition, const char* file, int line) {
  std::fprintf(stderr, "%s:%d: assertion failed: %s\n", file, line, condition);
  std::abort();
}

/// Whether holds(i) is true for every i below `count`.
template <class Condition>
bool holds_for_all(u64 count, const Condition& holds) {
  for (u64 i = 0; i < count; ++i) {
    if (!holds(i)) return false;
  }
  return true;
}

/// Whether each number is larger than the one before.
template <class Numbers>
bool is_increasing(const Numbers& numbers) {
  return holds_for_all(numbers.size(),
                       [&](u64 i) { return i == 0 || u64{numbers[i - 1]} < u64{numbers[i]}; });
}

/// Whether the numbers are 0, 1, ... in some order.
template <class Numbers>
bool is_permutation_of_indexes(const Numbers& numbers) {
  std::vector<bool> seen(numbers.size());
  return holds_for_all(numbers.size(), [&](u64 i) {
    const u64 number = numbers[i];
    if (number >= seen.size() || seen[number]) return false;
    seen[number] = true;
    return true;
  });
}

}  // namespace sufsync::detail
