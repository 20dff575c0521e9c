// Reads the stored text of a structure that has one, for many positions at once.
#pragma once

#include "host/layouts/common/structure.hpp"

namespace sufsync::detail {

/// A comparison of a pattern with the text. It goes backward from just before `codes` and
/// `position`.
struct Comparison {
  const u32* codes;
  u64 position;
  u64 most;      // how many symbols of the pattern there are to compare
  u64 same = 0;  // the result: how many are equal
};

void compare_with_text(const Structure& structure, const Routines& routines,
                       std::span<Comparison> all);

/// A part of the text that is not empty, and where its symbols go.
template <class Symbol>
struct TextCopy {
  u64 begin, size;
  Symbol* to;
};

/// Writes symbol_of[code] for each code, or the code itself if `symbol_of` is empty. It overwrites
/// `copies`.
template <class Symbol>
void copy_text(const Structure& structure, std::span<const Symbol> symbol_of,
               std::span<TextCopy<Symbol>> copies);

}  // namespace sufsync::detail
