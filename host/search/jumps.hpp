// Backward searches that jump over the text.
//
// Let the first and the last suffix of a search's rows start at p and q. If the text before both
// equals the pattern's next d symbols, then its rows d steps later are ISA[p - d] to ISA[q - d]:
// the least suffix stays the least, and the greatest the greatest. So a search takes steps until it
// has matched more than it would by chance, and then compares the text a word at a time.
#pragma once

#include "host/search/finder.hpp"

namespace sufsync::detail {

/// When a search starts to jump.
struct JumpRule {
  u64 lead = 0;  // the symbols that it matches first, or 0 if it never jumps
  /// A search with more rows than this is in a family of repeats, whose members soon differ. It
  /// waits up to four times as long.
  u64 usual_rows = 0;

  /// There are jumps if the structure has its text and both arrays.
  JumpRule(const Structure& structure, const Codes& codes);
};

/// Takes each task as far as it goes. Its final rows are right only as far as its pattern wants
/// them.
void search_by_jumps(const Structure& structure, const Steps& steps, const Routines& routines,
                     const JumpRule& rule, std::span<PatternSearch> patterns,
                     std::span<BackwardTask> tasks);

}  // namespace sufsync::detail
