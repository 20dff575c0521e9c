// What the steps of a backward search work on, in every layout.
#pragma once

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// A backward search in progress. Each step takes the last of the first `left` codes, for as long
/// as the text has the string that has been taken.
struct BackwardTask {
  const u32* codes;
  u64 left;
  u64 begin, end;  // the rows of the string taken so far, which is never empty; `end` is at most n
};

}  // namespace sufsync::detail
