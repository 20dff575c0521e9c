// What the steps of a backward search work on, in every layout.
#pragma once

#include "kernels/base/words.hpp"

namespace sufsync::detail {

/// A search takes codes off the end of what is left, for as long as the text has the string.
struct BackwardTask {
  const u32* codes;
  u64 left;
  u64 begin, end;  // the rows of what has been taken, which is not nothing; at most n
};

}  // namespace sufsync::detail
