// Reads the text of an index: from its stored text if it has one, and else from its
// arrays.
#pragma once

#include "host/index/index_data.hpp"

namespace sufsync::detail {

/// Writes the ranges' symbols one after another, on all threads. A separator is a newline. Symbol
/// is u32, or u8 for an index of bytes.
template <class Symbol>
void read_symbols(const IndexData& index, const Routines& routines,
                  std::span<const Interval> ranges, Symbol* to);

/// Returns the text of each stretch. It takes a file or a folder.
Patterns texts_of(const Index& index, const QueryOptions& how, std::span<const Interval> stretches);

/// Calls visit(first, patterns) with the same, a bounded amount at a time.
void for_texts(const Index& index, const QueryOptions& how, std::span<const Interval> stretches,
               const std::function<void(u64, const Patterns&)>& visit);

/// Returns the whole text of an index that has no ISA, in symbols of `width` bytes. A separator is
/// 0.
Array<u8> text_by_sa(const IndexData& index, u64 width);

/// Reads codes on this thread. The excerpts may be of any number and length.
void read_codes(const IndexData& index, const Routines& routines,
                std::span<const Excerpt> excerpts);

/// Replaces each position by the code there, on this thread.
void read_codes_at(const IndexData& index, const Routines& routines, std::span<u64> positions);

}  // namespace sufsync::detail
